#include "lp/branch_and_bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "lp/branching.hpp"
#include "lp/simplex.hpp"

namespace sortie::lp {
namespace {

constexpr double kRelativeGap = 1e-7;
constexpr double kWholeBoundSlack = 1e-9;

class TreeSearch {
 public:
  TreeSearch(const Problem& problem, double cutoff, const Deadline& deadline)
      : problem_(problem),
        deadline_(deadline),
        simplex_(problem),
        brancher_(problem),
        values_(problem.column_count()) {
    set_target(cutoff);
    for (const ColumnIndex column : problem.columns()) bounds_.add(problem.bounds(column));
  }

  IntegerSolution run() && {
    for (const ColumnIndex column : problem_.columns()) round_bounds(column);
    const double root = relax();
    if (root == -kInfinity) best_.status = Status::kUnbounded;
    if (root > -kInfinity) expand(root);
    while (!open_.empty()) {
      const Node node = open_.back();
      open_.pop_back();
      if (node.parent_bound >= target_) continue;
      backtrack(node.trail_size);
      expand(descend(node.split, node.side, node.parent_bound));
    }
    return std::move(best_);
  }

 private:
  struct Node {
    Split split;
    std::size_t side = 0;
    std::size_t trail_size = 0;  // Its parent's.
    double parent_bound = 0;
  };

  void set_target(double cost) {
    target_ = std::isinf(cost) ? cost : cost - kRelativeGap * std::max(1.0, std::abs(cost));
  }

  void round_bounds(ColumnIndex column) {
    if (!problem_.is_integer(column)) return;
    restrict({column,
              {std::ceil(bounds_[column].lower - kWholeBoundSlack),
               std::floor(bounds_[column].upper + kWholeBoundSlack)}});
  }

  // The optimum of the present relaxation: infinite if infeasible, and minus that if unbounded.
  double relax() {
    ++best_.nodes;
    const Status status = simplex_.solve(deadline_);
    if (status == Status::kOptimal) return simplex_.objective();
    return status == Status::kInfeasible ? kInfinity : -kInfinity;
  }

  double descend(const Split& split, std::size_t side, double parent_bound) {
    for (const Restriction& restriction : brancher_.restrictions(split, side))
      restrict(restriction);
    const double bound = relax();
    if (bound == -kInfinity) throw NumericalError("part of a bounded program seems unbounded");
    const double gain = std::min(bound, target_) - parent_bound;
    if (gain < kInfinity) pseudo_costs_.record(split, side, gain);
    return bound;
  }

  // Closes the node just solved, or opens its children.
  void expand(double bound) {
    if (bound >= target_) return;
    for (const ColumnIndex column : problem_.columns()) {
      const auto [lower, upper] = bounds_[column];
      values_[column] = lower == upper ? lower : simplex_.value(column);
    }
    deadline_.check();
    const std::vector<Split> splits = brancher_.splits(values_, bounds_);
    if (splits.empty()) {
      accept();
      return;
    }
    if (target_ < kInfinity) fix_by_reduced_cost(target_ - bound);
    const Split& chosen = *std::ranges::max_element(
        splits, {}, [&](const Split& split) { return pseudo_costs_.score(split); });
    // Side 0 goes first: it commits to more, and so reaches an integer point sooner.
    open_.push_back({chosen, 1, trail_.size(), bound});
    open_.push_back({chosen, 0, trail_.size(), bound});
  }

  void accept() {
    best_.status = Status::kOptimal;
    best_.values = values_;
    best_.objective = problem_.offset();
    for (const ColumnIndex column : problem_.columns()) {
      if (problem_.is_integer(column)) best_.values[column] = std::round(values_[column]);
      best_.objective += problem_.cost(column) * best_.values[column];
    }
    set_target(best_.objective);
  }

  // Below this node, an integer column stays put if one step would use up the whole gap.
  void fix_by_reduced_cost(double gap) {
    std::vector<Restriction> fixings;
    for (const ColumnIndex column : problem_.columns()) {
      if (bounds_[column].lower == bounds_[column].upper || !problem_.is_integer(column)) continue;
      if (std::abs(simplex_.reduced_cost(column)) > gap) {
        fixings.push_back({column, {values_[column], values_[column]}});
      }
    }
    deadline_.check();
    for (const Restriction& fixing : fixings) restrict(fixing);
  }

  void restrict(const Restriction& restriction) {
    const Bounds old = bounds_[restriction.column];
    const Bounds both{std::max(old.lower, restriction.bounds.lower),
                      std::min(old.upper, restriction.bounds.upper)};
    if (both.lower == old.lower && both.upper == old.upper) return;
    trail_.push_back({restriction.column, old});
    apply(restriction.column, both);
  }

  void backtrack(std::size_t trail_size) {
    for (; trail_.size() > trail_size; trail_.pop_back()) {
      apply(trail_.back().column, trail_.back().bounds);
    }
  }

  void apply(ColumnIndex column, Bounds bounds) {
    bounds_[column] = bounds;
    simplex_.set_bounds(column, bounds);
  }

  const Problem& problem_;
  const Deadline& deadline_;
  Simplex simplex_;
  Brancher brancher_;
  PseudoCosts pseudo_costs_;
  IndexedVector<ColumnIndex, double> values_;
  IndexedVector<ColumnIndex, Bounds> bounds_;
  std::vector<Restriction> trail_;  // The bounds that the path to the present node replaced.
  std::vector<Node> open_;
  double target_ = kInfinity;  // Only nodes that could cost less are explored.
  IntegerSolution best_;
};

}  // namespace

IntegerSolution solve_integer(const Problem& problem, double cutoff, const Deadline& deadline) {
  return TreeSearch(problem, cutoff, deadline).run();
}

}  // namespace sortie::lp
