#include "lp/primal_ratio_test.hpp"

#include <algorithm>
#include <cmath>

namespace sortie::lp {
namespace {

// How far a basic variable is from the bound that it approaches when falling at `rate`.
double room(const BasicVariable& basic, double rate) {
  return rate > 0 ? basic.value - basic.bounds.lower : basic.bounds.upper - basic.value;
}

}  // namespace

std::optional<Blocker> find_blocker(const Workspace& work, double direction, double least_pivot) {
  // Half the tolerance, so that rounding does not carry a variable past the whole of it.
  const double allowance = tolerance::kPrimal / 2;
  double limit = kInfinity;
  for (const Slot slot : work.column().indices()) {
    const double rate = direction * work.column()[slot];
    const double relaxed =
        std::max(room(work.values().basic(slot), rate) + allowance, tolerance::kZero);
    if (relaxed < limit * std::abs(rate) && std::abs(rate) > least_pivot) {
      limit = relaxed / std::abs(rate);
    }
  }
  if (limit == kInfinity) return std::nullopt;

  std::optional<Blocker> blocker;
  double largest = least_pivot;
  for (const Slot slot : work.column().indices()) {
    const double rate = direction * work.column()[slot];
    if (std::abs(rate) <= largest) continue;
    const double step = room(work.values().basic(slot), rate) / std::abs(rate);
    if (step > limit) continue;
    largest = std::abs(rate);
    blocker = {slot, rate < 0, step};
  }
  return blocker;
}

}  // namespace sortie::lp
