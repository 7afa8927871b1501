#include <algorithm>
#include <cmath>

#include "lp/presolve/reducer.hpp"

namespace sortie::lp {
namespace {

// A substitution's pivot is at least this share of the largest entry in its column.
constexpr double kLeastPivotShare = 0.01;
// It may add this many entries more than it removes.
constexpr std::ptrdiff_t kMostGrowth = 4;
// One that could add many more is not looked into.
constexpr std::size_t kMostFill = 200;

// Each slack that is removed saves its row, so a longer one gives up only its first.
constexpr std::size_t kLongestRowOfSlacks = 100;

// A price must be this far from zero for its sign to be relied on.
constexpr double kClearPrice = 1e-7;
constexpr int kDualPasses = 2;

// The signs that the dual of a row, or the reduced cost of a column, can have at an optimum.
Bounds price_signs(Bounds bounds) {
  return {bounds.upper < kInfinity ? -kInfinity : 0, bounds.lower > -kInfinity ? kInfinity : 0};
}

// The bound at which a line stands in every optimum, if its price is known to lie within `price`.
std::optional<Standing> forced_side(Bounds bounds, Bounds price) {
  if (price.lower > kClearPrice && bounds.lower > -kInfinity) return Standing::kAtLower;
  if (price.upper < -kClearPrice && bounds.upper < kInfinity) return Standing::kAtUpper;
  return std::nullopt;
}

// What a column's entries times their rows' duals can add up to.
IntervalSum charges(ColumnTerms entries, const IndexedVector<RowIndex, Bounds>& duals) {
  IntervalSum sum;
  for (const auto& [row, value] : entries) sum.add(duals[row] * value);
  return sum;
}

}  // namespace

void Reducer::reduce(ColumnIndex column) {
  if (is_point(program_.bounds(column))) {
    fix(column, Standing::kAtLower);
    return;
  }
  if (fix_if_unopposed(column)) return;
  if (program_.length(column) == 1) {
    remove_singleton(column);
  } else {
    substitute_if_free(column);
  }
}

void Reducer::fix(ColumnIndex column, Standing side) {
  const Bounds bounds = program_.bounds(column);
  postsolve_.record(Postsolve::FixedColumn{column, postsolve_.save(program_.entries(column)),
                                           bounds, program_.cost(column), side});
  program_.fix(column, value_at(bounds, side));
}

bool Reducer::fix_if_dominated(ColumnIndex column, Bounds reduced_cost) {
  const std::optional<Standing> side = forced_side(program_.bounds(column), reduced_cost);
  if (side) fix(column, *side);
  return side.has_value();
}

// A column goes to a bound if neither its cost nor any row is against that.
bool Reducer::fix_if_unopposed(ColumnIndex column) {
  const Bounds bounds = program_.bounds(column);
  bool may_fall = program_.cost(column) >= 0 && bounds.lower > -kInfinity;
  bool may_rise = program_.cost(column) <= 0 && bounds.upper < kInfinity;
  for (const auto& [row, value] : program_.entries(column)) {
    const Bounds limits = program_.bounds(row) * value;
    may_fall = may_fall && limits.lower == -kInfinity;
    may_rise = may_rise && limits.upper == kInfinity;
    if (!may_fall && !may_rise) return false;
  }
  if (may_fall || may_rise) fix(column, may_fall ? Standing::kAtLower : Standing::kAtUpper);
  return may_fall || may_rise;
}

void Reducer::remove_singleton(ColumnIndex column) {
  const auto [row, value] = program_.entries(column).front();
  const double cost = program_.cost(column);
  const Bounds bounds = program_.bounds(row);
  const bool is_free = is_implied_free(column);
  if (is_free && is_point(bounds)) {
    substitute(row, {column, value});
  } else if (is_point(bounds) || (cost == 0 && program_.length(row) <= kLongestRowOfSlacks)) {
    postsolve_.record(Postsolve::Slack{row,
                                       {column, value},
                                       postsolve_.save(program_.entries(row)),
                                       bounds,
                                       program_.bounds(column),
                                       cost});
    program_.subtract_from_costs(row, cost / value);
    program_.set_bounds(row, bounds - program_.bounds(column) * value);
    program_.remove(column);
  } else if (const auto side = forced_side(bounds, exactly(cost / value)); side && is_free) {
    program_.set_bounds(row, exactly(value_at(bounds, *side)));
    substitute(row, {column, value});
  }
}

bool Reducer::is_implied_free(ColumnIndex column) {
  Bounds implied = kAnyValue;
  for (const Nonzero<RowIndex>& entry : program_.entries(column)) {
    implied = intersection(implied, program_.implied_bounds(column, entry));
  }
  return is_within(implied, program_.bounds(column));
}

void Reducer::substitute_if_free(ColumnIndex column) {
  if (!is_implied_free(column)) return;
  const ColumnTerms entries = program_.entries(column);
  double largest = 0;
  for (const Nonzero<RowIndex>& entry : entries) largest = std::max(largest, std::abs(entry.value));
  std::optional<Nonzero<RowIndex>> best;
  for (const Nonzero<RowIndex>& entry : entries) {
    if (is_point(program_.bounds(entry.index)) &&
        std::abs(entry.value) >= kLeastPivotShare * largest &&
        (!best || program_.length(entry.index) < program_.length(best->index))) {
      best = entry;
    }
  }
  if (!best) return;
  const std::size_t most_fill = (entries.size() - 1) * (program_.length(best->index) - 1);
  if (entries.size() <= 2 ||
      (most_fill <= kMostFill && growth(best->index, column) <= kMostGrowth)) {
    substitute(best->index, {column, best->value});
  }
}

// How many entries the matrix would gain by solving the equation for the column.
std::ptrdiff_t Reducer::growth(RowIndex equation, ColumnIndex column) {
  ++mark_;
  for (const Nonzero<RowIndex>& entry : program_.entries(column)) marks_[entry.index] = mark_;
  const auto height = static_cast<std::ptrdiff_t>(program_.length(column));
  std::ptrdiff_t gained = 1 - height;
  for (const Nonzero<ColumnIndex>& other : program_.entries(equation)) {
    gained += height - 1;
    for (const Nonzero<RowIndex>& entry : program_.entries(other.index)) {
      if (marks_[entry.index] == mark_) --gained;
    }
  }
  return gained;
}

void Reducer::substitute(RowIndex equation, Nonzero<ColumnIndex> pivot) {
  postsolve_.record(
      Postsolve::Substitution{equation, pivot, postsolve_.save(program_.entries(equation)),
                              postsolve_.save(program_.entries(pivot.index)),
                              program_.bounds(equation).lower, program_.cost(pivot.index)});
  program_.eliminate(equation, pivot.index, pivot.value);
}

// Whatever the duals, the reduced cost of `removed` is `excess` plus `factor` times that of `kept`.
void Reducer::merge(ColumnIndex kept, ColumnIndex removed, double factor) {
  const Bounds kept_bounds = program_.bounds(kept);
  const Bounds removed_bounds = program_.bounds(removed);
  const double excess = clean_difference(program_.cost(removed), factor * program_.cost(kept));
  if (excess == 0) {
    postsolve_.record(
        Postsolve::ParallelColumns{kept, removed, factor, kept_bounds, removed_bounds});
    program_.set_bounds(kept, kept_bounds + removed_bounds * factor);
    program_.remove(removed);
  } else if (!fix_if_dominated(removed, price_signs(kept_bounds) * factor + excess)) {
    fix_if_dominated(kept, (price_signs(removed_bounds) + -excess) / factor);
  }
}

// A column with an infinite bound limits its rows' duals. Empty if no duals keep to all the limits,
// so that there is no optimum to reason about.
std::optional<IndexedVector<RowIndex, Bounds>> Reducer::bound_duals() {
  IndexedVector<RowIndex, Bounds> duals(program_.row_count());
  for (const RowIndex row : program_.rows()) duals[row] = price_signs(program_.bounds(row));
  for (int pass = 0; pass < kDualPasses; ++pass) {
    for (const ColumnIndex column : program_.columns()) {
      const Bounds allowed = exactly(program_.cost(column)) - price_signs(program_.bounds(column));
      if (!program_.is_live(column) || is_within(kAnyValue, allowed) || !may_go_on()) continue;
      const ColumnTerms entries = program_.entries(column);
      const IntervalSum sum = charges(entries, duals);
      for (const auto& [row, value] : entries) {
        duals[row] = intersection(duals[row], (allowed - sum.without(duals[row] * value)) / value);
        if (!is_at_most(duals[row].lower, duals[row].upper)) return std::nullopt;
      }
    }
  }
  return duals;
}

// A column or a row whose price can have only one sign is at a bound.
void Reducer::use_dual_bounds() {
  const auto duals = bound_duals();
  if (!duals) return;
  for (const ColumnIndex column : program_.columns()) {
    if (!program_.is_live(column) || !may_go_on()) continue;
    const Bounds charged = charges(program_.entries(column), *duals).total();
    fix_if_dominated(column, exactly(program_.cost(column)) - charged);
  }
  for (const RowIndex row : program_.rows()) {
    const Bounds bounds = program_.bounds(row);
    if (!program_.is_live(row) || is_point(bounds)) continue;
    if (const std::optional<Standing> side = forced_side(bounds, (*duals)[row])) {
      program_.set_bounds(row, exactly(value_at(bounds, *side)));
    }
  }
}

}  // namespace sortie::lp
