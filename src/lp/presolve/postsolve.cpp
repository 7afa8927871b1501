#include "lp/presolve/postsolve.hpp"

#include <cmath>
#include <optional>
#include <utility>

namespace sortie::lp {
namespace {

using enum Standing;

bool is_on(Postsolve::Tightened tightened, Standing standing) {
  return standing == kAtLower ? tightened.lower : standing == kAtUpper && tightened.upper;
}

// Leaves out the column that is being restored, whose value is still zero.
double activity_of(RowTerms entries, const Vertex& vertex) {
  double sum = 0;
  for (const auto& [column, value] : entries) sum += value * vertex.values[column];
  return sum;
}

// Likewise for a row that is being restored.
double price_of(ColumnTerms entries, double cost, const Vertex& vertex) {
  for (const auto& [row, value] : entries) cost -= value * vertex.duals[row];
  return cost;
}

// Gives a row the dual that makes a column's reduced cost zero, and makes that column basic.
double make_basic(Nonzero<ColumnIndex> entry, RowIndex row, Vertex& vertex) {
  const double change = std::exchange(vertex.reduced_costs[entry.index], 0) / entry.value;
  vertex.duals[row] += change;
  vertex.basis.columns[entry.index] = kBasic;
  return change;
}

struct SumParts {
  Standing first = kBasic;
  Standing second = kBasic;
  double second_value = 0;
};

// Takes apart a variable that stood for first + factor × second. One of the two is basic if it was.
SumParts split_sum(double sum, Standing standing, Bounds first, double factor, Bounds second) {
  if (standing != kBasic) {
    const Standing side = side_times(standing, factor);
    return {standing, side, value_at(second, side)};
  }
  const Standing first_side = first.lower > -kInfinity ? kAtLower : kAtUpper;
  const double value = (sum - value_at(first, first_side)) / factor;
  if (is_point(first) || is_within(exactly(value), second)) return {first_side, kBasic, value};
  const Standing side = value < second.lower ? kAtLower : kAtUpper;
  return {kBasic, side, value_at(second, side)};
}

}  // namespace

double value_at(Bounds bounds, Standing side) {
  if (bounds.upper < kInfinity && (side == kAtUpper || bounds.lower == -kInfinity)) {
    return bounds.upper;
  }
  return bounds.lower > -kInfinity ? bounds.lower : 0;
}

Standing side_times(Standing side, double factor) {
  return (side == kAtLower) == (factor > 0) ? kAtLower : kAtUpper;
}

Postsolve::SavedRow Postsolve::save(RowTerms entries) {
  for (const Nonzero<ColumnIndex>& entry : entries) rows_.push(entry);
  rows_.close();
  return SavedRow(rows_.size() - 1);
}

Postsolve::SavedColumn Postsolve::save(ColumnTerms entries) {
  for (const Nonzero<RowIndex>& entry : entries) columns_.push(entry);
  columns_.close();
  return SavedColumn(columns_.size() - 1);
}

void Postsolve::restore(Vertex& vertex) const {
  for (std::size_t count = reductions_.size(); count-- > 0;) {
    std::visit([&](const auto& step) { this->undo(step, vertex); }, reductions_[count]);
  }
}

void Postsolve::undo(const FixedColumn& step, Vertex& vertex) const {
  const double price = price_of(columns_[step.entries], step.cost, vertex);
  vertex.values[step.column] = value_at(step.bounds, step.side);
  vertex.reduced_costs[step.column] = price;
  vertex.basis.columns[step.column] = is_point(step.bounds) ? side_for(price) : step.side;
}

void Postsolve::undo(const SingletonRow& step, Vertex& vertex) {
  const Standing standing = vertex.basis.columns[step.entry.index];
  if (!is_on(step.tightened, standing)) return;
  make_basic(step.entry, step.row, vertex);
  vertex.basis.rows[step.row] = side_times(standing, step.entry.value);
}

// The row takes the least dual that gives all its columns' reduced costs the right sign.
void Postsolve::undo(const ForcingRow& step, Vertex& vertex) const {
  const double sign = step.side == kAtLower ? 1 : -1;
  std::optional<Nonzero<ColumnIndex>> worst;
  double dual = 0;
  for (const Nonzero<ColumnIndex>& entry : rows_[step.entries]) {
    const double needed = vertex.reduced_costs[entry.index] / entry.value;
    if (sign * needed <= sign * dual) continue;
    dual = needed;
    worst = entry;
  }
  if (worst) {
    make_basic(*worst, step.row, vertex);
    vertex.basis.rows[step.row] = step.side;
  }
  for (const auto& [column, value] : rows_[step.entries]) {
    if (worst && column == worst->index) continue;
    vertex.reduced_costs[column] -= dual * value;
    vertex.basis.columns[column] = side_times(step.side, -value);
  }
}

void Postsolve::undo(const Doubleton& step, Vertex& vertex) {
  const Standing standing = vertex.basis.columns[step.kept.index];
  if (!is_on(step.tightened, standing)) return;
  vertex.reduced_costs[step.removed.index] =
      -step.removed.value * make_basic(step.kept, step.row, vertex);
  vertex.basis.columns[step.removed.index] =
      side_times(standing, -step.kept.value / step.removed.value);
  vertex.basis.rows[step.row] = side_for(vertex.duals[step.row]);
}

void Postsolve::undo(const Substitution& step, Vertex& vertex) const {
  const auto [column, pivot] = step.pivot;
  vertex.values[column] = (step.right_side - activity_of(rows_[step.row_entries], vertex)) / pivot;
  vertex.reduced_costs[column] = price_of(columns_[step.column_entries], step.cost, vertex);
  make_basic(step.pivot, step.row, vertex);
  vertex.basis.rows[step.row] = side_for(vertex.duals[step.row]);
}

void Postsolve::undo(const Slack& step, Vertex& vertex) const {
  const auto [column, entry] = step.entry;
  const SumParts parts =
      split_sum(activity_of(rows_[step.entries], vertex), vertex.basis.rows[step.row],
                step.row_bounds, -entry, step.column_bounds);
  vertex.values[column] = parts.second_value;
  vertex.basis.columns[column] = parts.second;
  vertex.reduced_costs[column] = -entry * vertex.duals[step.row];
  vertex.duals[step.row] += step.cost / entry;
  vertex.basis.rows[step.row] =
      is_point(step.row_bounds) ? side_for(vertex.duals[step.row]) : parts.first;
}

void Postsolve::undo(const ParallelRows& step, Vertex& vertex) {
  const Standing standing = vertex.basis.rows[step.kept];
  if (!is_on(step.tightened, standing)) return;
  vertex.duals[step.removed] = std::exchange(vertex.duals[step.kept], 0) / step.factor;
  vertex.basis.rows[step.removed] = side_times(standing, step.factor);
  vertex.basis.rows[step.kept] = kBasic;
}

void Postsolve::undo(const ParallelColumns& step, Vertex& vertex) {
  const SumParts parts = split_sum(vertex.values[step.kept], vertex.basis.columns[step.kept],
                                   step.kept_bounds, step.factor, step.removed_bounds);
  vertex.values[step.removed] = parts.second_value;
  vertex.values[step.kept] -= step.factor * parts.second_value;
  vertex.reduced_costs[step.removed] = step.factor * vertex.reduced_costs[step.kept];
  vertex.basis.columns[step.kept] = parts.first;
  vertex.basis.columns[step.removed] = parts.second;
}

}  // namespace sortie::lp
