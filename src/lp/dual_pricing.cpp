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
  infeasible_.reset(work_.program().row_count());
  for (const Slot slot : work_.basis().slots()) review(slot);
}

std::optional<Slot> DualPricing::choose() {
  while (const std::optional<Slot> slot = steepest()) {
    const double assumed = work_.values().basic(*slot).weight;
    work_.compute_inverse_row(*slot);
    if (work_.values().basic(*slot).weight <= kWeightError * assumed) return slot;
  }
  return std::nullopt;
}

std::optional<Slot> DualPricing::steepest() const {
  std::optional<Slot> best;
  double best_merit = 0;
  infeasible_.for_each([&](Slot slot) {
    const BasicVariable& basic = work_.values().basic(slot);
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
void DualPricing::update_weights(Slot leaving, const SparseVector<Slot>& products) {
  VariableValues& values = work_.values();
  const double leaving_weight = values.basic(leaving).weight;
  const double inverse_pivot = 1 / work_.column()[leaving];
  for (const Slot slot : work_.column().indices()) {
    const double ratio = work_.column()[slot] * inverse_pivot;
    const double change = ratio * (ratio * leaving_weight - 2 * products[slot]);
    values.set_weight(slot, std::max(kLeastWeight, values.basic(slot).weight + change));
  }
  values.set_weight(leaving, leaving_weight);
}

}  // namespace sortie::lp
