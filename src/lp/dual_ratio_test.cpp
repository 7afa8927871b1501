#include "lp/dual_ratio_test.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace sortie::lp {
namespace {

// A shorter step is preferred to a pivot below this share of the best on the way.
constexpr double kAcceptablePivotShare = 0.1;

// Up to this many breakpoints are grouped without being thinned first.
constexpr std::size_t kFewBreakpoints = 16;

}  // namespace

std::optional<Variable> DualRatioTest::choose(const Workspace& work, Slot leaving) {
  const double violation = work.values().basic(leaving).violation();
  collect(work, violation, tolerance::least_pivot(std::sqrt(work.values().basic(leaving).weight)));
  if (breakpoints_.size() > kFewBreakpoints) discard_distant(std::abs(violation));
  form_groups(std::abs(violation));
  if (shortfall_ > work.values().tolerance()) return std::nullopt;
  const Group group = choose_group();
  flips_.clear();
  for (std::size_t passed = 0; passed < group.begin; ++passed) {
    flips_.push_back(breakpoints_[passed].variable);
  }
  return breakpoints_[group.best].variable;
}

void DualRatioTest::collect(const Workspace& work, double violation, double least_pivot) {
  // The signs are as good as random, so this first pass has no branches to mispredict.
  const double direction = violation > 0 ? 1 : -1;
  if (eligible_.size() < work.row().indices().size()) eligible_.resize(work.row().indices().size());
  std::size_t count = 0;
  for (const Variable variable : work.row().indices()) {
    const double entry = direction * work.row()[variable];
    const Freedom freedom = work.values().freedom(variable);
    eligible_[count] = variable;
    count += static_cast<std::size_t>(entry > least_pivot) * freedom.rise +
             static_cast<std::size_t>(entry < -least_pivot) * freedom.fall;
  }

  breakpoints_.clear();
  double farthest = kInfinity;  // No step gets past a variable that repairs the whole violation.
  for (const Variable variable : std::span(eligible_).first(count)) {
    const double entry = direction * work.row()[variable];
    const double pivot = std::abs(entry);
    const double slack = std::copysign(1.0, entry) * work.costs().reduced(variable);
    if (slack > farthest * pivot) continue;
    const double limit = std::max(slack + tolerance::kDual, tolerance::kZero) / pivot;
    const double repairs =
        pivot * (work.values().bounds(variable).upper - work.values().bounds(variable).lower);
    if (repairs >= std::abs(violation)) farthest = std::min(farthest, limit);
    breakpoints_.push_back({variable, pivot, slack / pivot, limit, repairs});
  }
  std::erase_if(breakpoints_, [&](const Breakpoint& point) { return point.step > farthest; });
}

// Keeps the breakpoints within a reach that grows fourfold until they repair the violation.
void DualRatioTest::discard_distant(double violation) {
  auto rest = breakpoints_.begin();
  double reach = 0;
  while (violation > 0 && rest != breakpoints_.end()) {
    double nearest = kInfinity;
    for (auto point = rest; point != breakpoints_.end(); ++point) {
      nearest = std::min(nearest, point->limit);
    }
    reach = 4 * std::max(reach, nearest);
    for (auto point = rest; point != breakpoints_.end(); ++point) {
      if (point->step > reach) continue;
      violation -= point->repairs;
      std::iter_swap(point, rest++);
    }
  }
  breakpoints_.erase(rest, breakpoints_.end());
}

void DualRatioTest::form_groups(double violation) {
  groups_.clear();
  std::size_t rest = 0;
  while (violation > 0 && rest < breakpoints_.size()) {
    double limit = kInfinity;
    for (const Breakpoint& point : std::span(breakpoints_).subspan(rest)) {
      limit = std::min(limit, point.limit);
    }
    Group group{rest, rest};
    for (std::size_t next = rest; next < breakpoints_.size(); ++next) {
      if (breakpoints_[next].step > limit) continue;
      std::swap(breakpoints_[next], breakpoints_[rest]);
      violation -= breakpoints_[rest].repairs;
      if (breakpoints_[rest].pivot > breakpoints_[group.best].pivot) group.best = rest;
      ++rest;
    }
    groups_.push_back(group);
  }
  shortfall_ = violation;
}

DualRatioTest::Group DualRatioTest::choose_group() const {
  double largest = 0;
  for (const Group& group : groups_) largest = std::max(largest, breakpoints_[group.best].pivot);
  const double acceptable = std::min(kAcceptablePivotShare * largest, 1.0);
  return *std::find_if(groups_.rbegin(), groups_.rend(), [&](const Group& group) {
    return breakpoints_[group.best].pivot >= acceptable;
  });
}

}  // namespace sortie::lp
