#include "lp/presolve/implied_bounds.hpp"

#include <cmath>

#include "lp/presolve/intervals.hpp"

namespace sortie::lp {
namespace {

constexpr int kBoundingPasses = 4;
constexpr double kBoundMargin = 0.1;
// A variable that stood at a larger bound would cost the others their accuracy.
constexpr double kLargestImpliedBound = 1e7;

double loosened_upper(double upper) {
  if (std::abs(upper) > kLargestImpliedBound) return kInfinity;
  return upper + kBoundMargin * (1 + std::abs(upper));
}

// Whether any bound changed.
bool narrow_columns(Problem& problem) {
  IndexedVector<RowIndex, IntervalSum> activities(problem.row_count());
  for (const ColumnIndex column : problem.columns()) {
    for (const auto& [row, value] : problem.entries(column)) {
      activities[row].add(problem.bounds(column) * value);
    }
  }
  bool changed = false;
  for (const ColumnIndex column : problem.columns()) {
    const Bounds bounds = problem.bounds(column);
    Bounds implied = kAnyValue;
    for (const auto& [row, value] : problem.entries(column)) {
      implied = intersection(
          implied, (problem.bounds(row) - activities[row].without(bounds * value)) / value);
    }
    const Bounds narrowed =
        intersection(bounds, {-loosened_upper(-implied.lower), loosened_upper(implied.upper)});
    if (narrowed.lower >= narrowed.upper || is_within(bounds, narrowed)) continue;
    problem.set_bounds(column, narrowed);
    changed = true;
  }
  return changed;
}

}  // namespace

void add_implied_bounds(Problem& problem, const Deadline& deadline) {
  for (int pass = 0; pass < kBoundingPasses && narrow_columns(problem); ++pass) deadline.check();
}

}  // namespace sortie::lp
