#include "lp/singletons.hpp"

#include <algorithm>
#include <cmath>

#include "lp/tolerances.hpp"

namespace sortie::lp {

void SingletonElimination::run(const BasisColumns& columns, std::size_t row_count,
                               PivotSequence& sequence) {
  load(columns, row_count);
  // Neither kind of pivot makes new singletons of the other kind, so one pass of each is enough.
  take_column_singletons(columns, sequence);
  take_row_singletons(columns, sequence);
}

void SingletonElimination::load(const BasisColumns& columns, std::size_t row_count) {
  rows_.reset(row_count);
  for (const ColumnView column : columns) {
    for (const auto& entry : column) rows_.expect(entry.index);
  }
  rows_.allocate(0);
  column_counts_.resize(columns.size());
  column_queue_.clear();
  for (const Slot slot : columns.indices()) {
    for (const auto& [row, value] : columns[slot]) rows_.push(row, {slot, value});
    column_counts_[slot] = static_cast<std::uint32_t>(columns[slot].size());
    if (column_counts_[slot] == 1) column_queue_.push_back(slot);
  }
  row_counts_.resize(row_count);
  for (const RowIndex row : row_counts_.indices()) {
    row_counts_[row] = static_cast<std::uint32_t>(rows_[row].size());
  }
}

void SingletonElimination::take_column_singletons(const BasisColumns& columns,
                                                  PivotSequence& sequence) {
  for (std::size_t next = 0; next < column_queue_.size(); ++next) {
    const Slot slot = column_queue_[next];
    if (!in_nucleus(slot)) continue;
    const auto [row, pivot] = *std::ranges::find_if(
        columns[slot], [&](const auto& entry) { return in_nucleus(entry.index); });
    if (std::abs(pivot) < tolerance::kSingular) continue;
    row_counts_[row] = 0;
    column_counts_[slot] = 0;
    for (const Nonzero<Slot>& entry : rows_[row]) {
      if (entry.index == slot) continue;
      sequence.upper.push(entry);
      if (--column_counts_[entry.index] == 1) column_queue_.push_back(entry.index);
    }
    sequence.close({row, slot, pivot});
  }
}

void SingletonElimination::take_row_singletons(const BasisColumns& columns,
                                               PivotSequence& sequence) {
  row_queue_.clear();
  for (const RowIndex row : row_counts_.indices()) {
    if (row_counts_[row] == 1) row_queue_.push_back(row);
  }
  for (std::size_t next = 0; next < row_queue_.size(); ++next) {
    const RowIndex row = row_queue_[next];
    if (!in_nucleus(row)) continue;
    const auto [slot, pivot] = *std::ranges::find_if(
        rows_[row], [&](const auto& entry) { return in_nucleus(entry.index); });
    if (std::abs(pivot) < tolerance::kSingular) continue;
    row_counts_[row] = 0;
    column_counts_[slot] = 0;
    for (const auto& [other, value] : columns[slot]) {
      if (!in_nucleus(other)) continue;
      sequence.lower.push({other, value / pivot});
      if (--row_counts_[other] == 1) row_queue_.push_back(other);
    }
    sequence.close({row, slot, pivot});
  }
}

}  // namespace sortie::lp
