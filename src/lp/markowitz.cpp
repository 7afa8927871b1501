#include "lp/markowitz.hpp"

#include <algorithm>
#include <cmath>

#include "lp/tolerances.hpp"

namespace sortie::lp {
namespace {

constexpr std::size_t kLinesSearched = 4;
constexpr std::uint32_t kRoomForFill = 4;

// The dense block starts where a pivot would change this share of all that is left.
constexpr double kDenseReach = 0.25;
constexpr std::size_t kLeastDenseBlock = 16;

}  // namespace

void MarkowitzElimination::load(const BasisColumns& columns, std::size_t row_count,
                                const SingletonElimination& singletons) {
  columns_.reset(0);
  rows_.reset(row_count);
  largest_.assign(columns.size(), 0);
  columns_left_ = 0;
  for (const Slot slot : columns.indices()) {
    const bool active = singletons.in_nucleus(slot);
    columns_.add_list(active ? columns[slot].size() + kRoomForFill : 0);
    if (!active) continue;
    ++columns_left_;
    for (const Nonzero<RowIndex>& entry : columns[slot]) {
      if (!singletons.in_nucleus(entry.index)) continue;
      columns_.push(slot, entry);
      rows_.push(entry.index, slot);
      largest_[slot] = std::max(largest_[slot], std::abs(entry.value));
    }
  }

  std::size_t rows_left = 0;
  for (const RowIndex row : IndexRange<RowIndex>(row_count)) {
    if (!rows_[row].empty()) ++rows_left;
  }
  longest_line_ = std::max(rows_left, columns_left_);
  column_buckets_.reset(columns.size(), longest_line_);
  row_buckets_.reset(row_count, longest_line_);
  for (const Slot slot : columns.indices()) {
    if (!columns_[slot].empty()) column_buckets_.file(slot, columns_[slot].size());
  }
  for (const RowIndex row : IndexRange<RowIndex>(row_count)) {
    if (!rows_[row].empty()) row_buckets_.file(row, rows_[row].size());
  }
  multipliers_.resize(row_count);
  last_seen_.resize(row_count);
}

void MarkowitzElimination::run(double threshold, PivotSequence& sequence,
                               const Deadline& deadline) {
  threshold_ = threshold;
  for (; columns_left_ > 0; --columns_left_) {
    deadline.check();
    const std::optional<PivotSequence::Pivot> pivot = find_pivot();
    if (!pivot) return;
    if (may_go_dense_ && is_dense(*pivot)) {
      finish_dense(sequence, deadline);
      return;
    }
    eliminate(*pivot, sequence);
  }
}

// The best pivot's lines are about the shortest, so the others are at least as full.
bool MarkowitzElimination::is_dense(const PivotSequence::Pivot& next) const {
  const auto reach = static_cast<double>(columns_[next.slot].size() * rows_[next.row].size());
  return columns_left_ >= kLeastDenseBlock &&
         reach >= kDenseReach * static_cast<double>(columns_left_ * columns_left_);
}

void MarkowitzElimination::finish_dense(PivotSequence& sequence, const Deadline& deadline) {
  std::vector<RowIndex> rows;
  for (std::size_t count = 1; count <= longest_line_; ++count) {
    for (auto row = row_buckets_.first(count); row; row = row_buckets_.after(*row)) {
      rows.push_back(*row);
    }
  }
  dense_.reset(rows, rows_.size());
  for (std::size_t count = 1; count <= longest_line_; ++count) {
    for (auto slot = column_buckets_.first(count); slot; slot = column_buckets_.after(*slot)) {
      dense_.add_column(*slot, columns_[*slot]);
    }
  }
  dense_.run(sequence, deadline);
}

// Looks at the shortest lines first, and stops after a few or once no longer line could do better.
std::optional<PivotSequence::Pivot> MarkowitzElimination::find_pivot() const {
  Search search;
  for (std::size_t count = 1; count <= longest_line_; ++count) {
    const auto done = [&] {
      return search.best &&
             (++search.lines >= kLinesSearched || search.merit <= (count - 1) * (count - 1));
    };
    for (auto slot = column_buckets_.first(count); slot; slot = column_buckets_.after(*slot)) {
      search_column(*slot, search);
      if (done()) return search.best;
    }
    for (auto row = row_buckets_.first(count); row; row = row_buckets_.after(*row)) {
      search_row(*row, search);
      if (done()) return search.best;
    }
  }
  return search.best;
}

bool MarkowitzElimination::is_stable(Slot slot, double value) const {
  return std::abs(value) >= std::max(threshold_ * largest_[slot], tolerance::kSingular);
}

void MarkowitzElimination::search_column(Slot slot, Search& search) const {
  for (const auto& [row, value] : columns_[slot]) {
    const std::size_t merit = (columns_[slot].size() - 1) * (rows_[row].size() - 1);
    if (merit >= search.merit || !is_stable(slot, value)) continue;
    search.best = {row, slot, value};
    search.merit = merit;
  }
}

void MarkowitzElimination::search_row(RowIndex row, Search& search) const {
  for (const Slot slot : rows_[row]) {
    const std::size_t merit = (columns_[slot].size() - 1) * (rows_[row].size() - 1);
    if (merit >= search.merit) continue;
    const double value = std::ranges::find(columns_[slot], row, &Nonzero<RowIndex>::index)->value;
    if (!is_stable(slot, value)) continue;
    search.best = {row, slot, value};
    search.merit = merit;
  }
}

void MarkowitzElimination::eliminate(const PivotSequence::Pivot& pivot, PivotSequence& sequence) {
  column_buckets_.remove(pivot.slot);
  row_buckets_.remove(pivot.row);
  pivot_column_.clear();
  for (const auto& [row, value] : columns_[pivot.slot]) {
    rows_.extract(row, [&](Slot slot) { return slot == pivot.slot; });
    if (row == pivot.row) continue;
    if (std::abs(value) < tolerance::kZero) {
      row_buckets_.file(row, rows_[row].size());
      continue;
    }
    multipliers_[row] = value / pivot.value;
    pivot_column_.push_back(row);
    sequence.lower.push({row, multipliers_[row]});
  }

  // A copy, because fill-in moves the lists.
  pivot_row_.assign(rows_[pivot.row].begin(), rows_[pivot.row].end());
  for (const Slot slot : pivot_row_) {
    const double value =
        columns_.extract(slot, [&](const auto& entry) { return entry.index == pivot.row; }).value;
    if (std::abs(value) >= tolerance::kZero) {
      sequence.upper.push({slot, value});
      update_column(slot, value);
    }
    sequence.operations += columns_[slot].size();
    column_buckets_.file(slot, columns_[slot].size());
  }

  for (const RowIndex row : pivot_column_) {
    multipliers_[row] = 0;
    row_buckets_.file(row, rows_[row].size());
  }
  sequence.close(pivot);
}

// Subtracts `factor` times the multipliers from a column.
void MarkowitzElimination::update_column(Slot slot, double factor) {
  const std::size_t visit = ++visit_;
  double largest = 0;
  for (auto& [row, value] : columns_[slot]) {
    value -= factor * multipliers_[row];
    last_seen_[row] = visit;
    largest = std::max(largest, std::abs(value));
  }
  for (const RowIndex row : pivot_column_) {
    if (last_seen_[row] == visit) continue;
    const double fill = -factor * multipliers_[row];
    columns_.push(slot, {row, fill});
    rows_.push(row, slot);
    largest = std::max(largest, std::abs(fill));
  }
  largest_[slot] = largest;
}

}  // namespace sortie::lp
