#include "lp/dual_pricing.hpp"

#include <algorithm>

namespace sortie::lp {
namespace {

// Cancellation in the update could otherwise make a weight zero or negative.
constexpr double kLeastWeight = 1e-4;

// A choice is made again if its weight proves to be this many times what was thought.
constexpr double kWeightError = 4;

}  // namespace

void DualPricing::reset() {
  infeasible_.reset(work_.basis.size());
  for (const Slot slot : work_.basis.indices()) review(slot);
}

std::optional<Slot> DualPricing::choose() {
  while (const std::optional<Slot> slot = steepest()) {
    const double assumed = work_.basics[*slot].weight;
    work_.compute_inverse_row(*slot);
    if (work_.basics[*slot].weight <= kWeightError * assumed) return slot;
  }
  return std::nullopt;
}

std::optional<Slot> DualPricing::steepest() const {
  std::optional<Slot> best;
  double best_merit = 0;
  infeasible_.for_each([&](Slot slot) {
    const BasicVariable& basic = work_.basics[slot];
    const double violation = basic.violation();
    if (violation * violation > best_merit * basic.weight) {
      best_merit = violation * violation / basic.weight;
      best = slot;
    }
  });
  return best;
}

// Row i of B⁻¹ loses `ratio` times the leaving row, so its squared norm follows from the product of
// the two rows, which is entry i of B⁻¹ times the leaving row (Forrest and Goldfarb).
void DualPricing::update_weights(Slot leaving) {
  SparseVector<Slot>& products = work_.slot_scratch;
  work_.factors.solve(work_.inverse_row, products);
  const double leaving_weight = work_.basics[leaving].weight;
  const double inverse_pivot = 1 / work_.column[leaving];
  for (const Slot slot : work_.column.indices()) {
    const double ratio = work_.column[slot] * inverse_pivot;
    double& weight = work_.basics[slot].weight;
    weight = std::max(kLeastWeight, weight + ratio * (ratio * leaving_weight - 2 * products[slot]));
  }
  work_.basics[leaving].weight = leaving_weight;
}

}  // namespace sortie::lp
