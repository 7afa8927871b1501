#include "lp/presolve/shrinking_program.hpp"

namespace sortie::lp {
namespace {

// A longer row is not summed again for each of its columns that changes.
constexpr std::size_t kLongRow = 200;

}  // namespace

ShrinkingProgram::ShrinkingProgram(const Problem& problem)
    : rows_(problem.row_count(), problem.column_count()),
      columns_(problem.column_count(), problem.row_count()),
      costs_(problem.column_count()),
      activities_(problem.row_count()) {
  for (const RowIndex row : rows()) rows_[row].bounds = problem.bounds(row);
  for (const ColumnIndex column : columns()) {
    columns_[column].bounds = problem.bounds(column);
    costs_[column] = problem.cost(column);
    for (const Entry& entry : problem.entries(column)) {
      rows_.expect(entry.row);
      columns_.expect(column);
    }
  }
  rows_.allocate();
  columns_.allocate();
  for (const ColumnIndex column : columns()) {
    for (const auto& [row, value] : problem.entries(column)) {
      if (value == 0) continue;
      rows_.push(row, {column, value});
      columns_.push(column, {row, value});
    }
  }
}

RowTerms ShrinkingProgram::entries(RowIndex row) {
  work_ += length(row);
  return rows_.entries(row, columns_);
}

ColumnTerms ShrinkingProgram::entries(ColumnIndex column) {
  work_ += length(column);
  return columns_.entries(column, rows_);
}

void ShrinkingProgram::touch_columns(RowIndex row) {
  for (const Nonzero<ColumnIndex>& entry : entries(row)) columns_[entry.index].is_changed = true;
}

const IntervalSum& ShrinkingProgram::activity(RowIndex row) {
  std::optional<IntervalSum>& known = activities_[row];
  if (known) return *known;
  IntervalSum sum;
  for (const auto& [column, value] : entries(row)) sum.add(bounds(column) * value);
  return known.emplace(sum);
}

Bounds ShrinkingProgram::implied_bounds(ColumnIndex column, Nonzero<RowIndex> entry) {
  const auto [row, value] = entry;
  if (!activities_[row] && length(row) > kLongRow) return kAnyValue;
  return (bounds(row) - activity(row).without(bounds(column) * value)) / value;
}

void ShrinkingProgram::set_bounds(RowIndex row, Bounds bounds) {
  rows_[row].bounds = bounds;
  rows_[row].is_changed = true;
}

void ShrinkingProgram::set_bounds(ColumnIndex column, Bounds bounds) {
  columns_[column].bounds = bounds;
  columns_[column].is_changed = true;
  forget_activities(column);
}

void ShrinkingProgram::forget_activities(ColumnIndex column) {
  for (const Nonzero<RowIndex>& entry : entries(column)) {
    activities_[entry.index].reset();
    rows_[entry.index].is_changed = true;
  }
}

void ShrinkingProgram::remove(RowIndex row) {
  rows_.remove(row, columns_);
  ++removals_;
}

void ShrinkingProgram::remove(ColumnIndex column) {
  forget_activities(column);
  columns_.remove(column, rows_);
  ++removals_;
}

void ShrinkingProgram::fix(ColumnIndex column, double value) {
  for (const auto& [row, entry] : entries(column)) set_bounds(row, bounds(row) + -entry * value);
  remove(column);
}

void ShrinkingProgram::subtract_from_costs(RowIndex equation, double factor) {
  if (factor == 0) return;
  for (const auto& [column, value] : entries(equation)) {
    costs_[column] = clean_difference(costs_[column], factor * value);
    columns_[column].is_changed = true;
  }
}

void ShrinkingProgram::eliminate(RowIndex equation, ColumnIndex column, double pivot) {
  subtract_from_costs(equation, costs_[column] / pivot);
  // Copies, because fill-in moves the lists.
  pivot_row_.clear();
  for (const Nonzero<ColumnIndex>& entry : entries(equation)) {
    if (entry.index != column) pivot_row_.push_back(entry);
  }
  remove(equation);
  const ColumnTerms others = entries(column);
  pivot_column_.assign(others.begin(), others.end());
  fix(column, bounds(equation).lower / pivot);
  if (pivot_row_.empty() || pivot_column_.empty()) return;
  for (const auto& [row, value] : pivot_column_) {
    rows_.subtract(row, value, pivot_row_, pivot, columns_);
    work_ += length(row);
  }
  for (const auto& [other, value] : pivot_row_) {
    columns_.subtract(other, value, pivot_column_, pivot, rows_);
    work_ += length(other);
  }
}

Remainder ShrinkingProgram::remainder() {
  Remainder left;
  IndexedVector<RowIndex, RowIndex> renumbered(row_count());
  for (const RowIndex row : rows()) {
    if (!is_live(row)) continue;
    renumbered[row] = left.problem.add_row(bounds(row));
    left.rows.add(row);
  }
  std::vector<Entry> nonzeros;
  for (const ColumnIndex column : columns()) {
    if (!is_live(column)) continue;
    nonzeros.clear();
    for (const auto& [row, value] : entries(column)) nonzeros.push_back({renumbered[row], value});
    left.problem.add_column(cost(column), bounds(column), nonzeros);
    left.columns.add(column);
  }
  return left;
}

}  // namespace sortie::lp
