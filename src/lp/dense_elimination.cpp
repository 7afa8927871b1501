#include "lp/dense_elimination.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/simd.hpp"
#include "lp/tolerances.hpp"

namespace sortie::lp {
namespace {

// So many entries of a dense column cost as much as one of a sparse column.
constexpr std::size_t kDenseEntriesPerOperation = 8;

SORTIE_VECTORISED void subtract_multipliers(double* __restrict target, double factor,
                                            const double* __restrict multipliers,
                                            std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) target[i] -= factor * multipliers[i];
}

}  // namespace

void DenseElimination::reset(std::span<const RowIndex> rows, std::size_t row_count) {
  rows_.assign(rows.begin(), rows.end());
  place_of_row_.resize(row_count);
  for (std::size_t place = 0; place < rows.size(); ++place) place_of_row_[rows[place]] = place;
  slots_.clear();
  block_.clear();
}

void DenseElimination::add_column(Slot slot, ColumnView entries) {
  block_.resize(block_.size() + rows_.size());
  for (const auto& [row, value] : entries) column(slots_.size())[place_of_row_[row]] = value;
  slots_.push_back(slot);
}

void DenseElimination::run(PivotSequence& sequence, const Deadline& deadline) {
  std::size_t height = rows_.size();
  for (std::size_t place = 0; place < slots_.size() && height > 0; ++place) {
    deadline.check();
    const std::span<double> entries(column(place), height);
    const auto largest =
        std::ranges::max_element(entries, {}, [](double value) { return std::abs(value); });
    if (std::abs(*largest) < tolerance::kSingular) continue;
    const auto chosen = static_cast<std::size_t>(largest - entries.begin());
    --height;
    std::swap(rows_[chosen], rows_[height]);
    for (std::size_t other = place; other < slots_.size(); ++other) {
      std::swap(column(other)[chosen], column(other)[height]);
    }
    eliminate(place, height, sequence);
  }
}

// The pivot is just past the `height` rows that are left.
void DenseElimination::eliminate(std::size_t place, std::size_t height, PivotSequence& sequence) {
  double* const multipliers = column(place);
  const double pivot = multipliers[height];
  for (std::size_t row = 0; row < height; ++row) {
    multipliers[row] = std::abs(multipliers[row]) < tolerance::kZero ? 0 : multipliers[row] / pivot;
    if (multipliers[row] != 0) sequence.lower.push({rows_[row], multipliers[row]});
  }
  for (std::size_t other = place + 1; other < slots_.size(); ++other) {
    const double value = column(other)[height];
    if (std::abs(value) < tolerance::kZero) continue;
    sequence.upper.push({slots_[other], value});
    subtract_multipliers(column(other), value, multipliers, height);
    sequence.operations += height / kDenseEntriesPerOperation;
  }
  sequence.close({rows_[height], slots_[place], pivot});
}

}  // namespace sortie::lp
