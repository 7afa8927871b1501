#include <cmath>
#include <utility>

#include "lp/presolve/reducer.hpp"

namespace sortie::lp {
namespace {

// An equation of two entries is solved for the shorter column, unless its entry is less than this
// share of the other.
constexpr double kLeastDoubletonRatio = 1e-3;

// Narrows a line's bounds. Empty, and changes nothing, if no value would be left.
template <typename I>
std::optional<Postsolve::Tightened> tighten(ShrinkingProgram& program, I line, Bounds limits) {
  Bounds bounds = program.bounds(line);
  const Postsolve::Tightened tightened{!is_at_most(limits.lower, bounds.lower),
                                       !is_at_most(bounds.upper, limits.upper)};
  if (!tightened.lower && !tightened.upper) return tightened;
  if (tightened.lower) bounds.lower = limits.lower;
  if (tightened.upper) bounds.upper = limits.upper;
  if (!is_at_most(bounds.lower, bounds.upper)) return std::nullopt;
  if (is_at_most(bounds.upper, bounds.lower)) {
    bounds.lower = bounds.upper = tightened.lower ? bounds.upper : bounds.lower;
  }
  program.set_bounds(line, bounds);
  return tightened;
}

}  // namespace

void Reducer::reduce(RowIndex row) {
  const Bounds bounds = program_.bounds(row);
  const Bounds activity = program_.activity(row).total();
  if (!is_at_most(activity.lower, bounds.upper) || !is_at_most(bounds.lower, activity.upper))
    return;
  if (is_within(activity, bounds)) {
    program_.remove(row);
  } else if (program_.length(row) == 1) {
    remove_singleton(row);
  } else if (is_at_most(activity.upper, bounds.lower)) {
    remove_forcing(row, Standing::kAtLower);
  } else if (is_at_most(bounds.upper, activity.lower)) {
    remove_forcing(row, Standing::kAtUpper);
  } else if (program_.length(row) == 2 && is_point(bounds)) {
    remove_doubleton(row);
  } else {
    // The row may now imply its columns' bounds.
    program_.touch_columns(row);
  }
}

void Reducer::remove_singleton(RowIndex row) {
  const Nonzero<ColumnIndex> entry = program_.entries(row).front();
  const auto tightened = tighten(program_, entry.index, program_.bounds(row) / entry.value);
  if (!tightened) return;
  postsolve_.record(Postsolve::SingletonRow{row, entry, *tightened});
  program_.remove(row);
}

void Reducer::remove_forcing(RowIndex row, Standing side) {
  const RowTerms entries = program_.entries(row);
  postsolve_.record(Postsolve::ForcingRow{row, postsolve_.save(entries), side});
  program_.remove(row);
  for (const auto& [column, value] : entries) fix(column, side_times(side, -value));
}

void Reducer::remove_doubleton(RowIndex row) {
  const RowTerms entries = program_.entries(row);
  Nonzero<ColumnIndex> kept = entries[0];
  Nonzero<ColumnIndex> removed = entries[1];
  if (program_.length(kept.index) < program_.length(removed.index)) std::swap(kept, removed);
  if (std::abs(removed.value) < kLeastDoubletonRatio * std::abs(kept.value))
    std::swap(kept, removed);
  const Bounds limits =
      (program_.bounds(row) - program_.bounds(removed.index) * removed.value) / kept.value;
  const auto tightened = tighten(program_, kept.index, limits);
  if (!tightened) return;
  postsolve_.record(Postsolve::Doubleton{row, kept, removed, *tightened});
  substitute(row, removed);
}

void Reducer::merge(RowIndex kept, RowIndex removed, double factor) {
  const auto tightened = tighten(program_, kept, program_.bounds(removed) / factor);
  if (!tightened) return;
  postsolve_.record(Postsolve::ParallelRows{kept, removed, factor, *tightened});
  program_.remove(removed);
}

}  // namespace sortie::lp
