#include "lp/primal_pricing.hpp"

#include <algorithm>

namespace sortie::lp {
namespace {

// The estimates begin again once several have proved this many times too large.
constexpr double kPoorEstimate = 9;
constexpr std::size_t kMostPoorEstimates = 3;

}  // namespace

void PrimalPricing::reset() {
  attractive_.reset(work_.program().variable_count());
  work_.candidates().for_each([&](Variable variable) {
    if (work_.attraction(variable) > tolerance::kOptimality) attractive_.insert(variable);
  });
}

void PrimalPricing::begin_estimates() {
  weights_.assign(work_.program().variable_count(), 1);
  reference_ = work_.candidates();
  poor_estimates_ = 0;
}

std::optional<Variable> PrimalPricing::choose() {
  if (attractive_.empty()) return std::nullopt;
  if (weights_.empty() || poor_estimates_ > kMostPoorEstimates) begin_estimates();
  std::optional<Variable> best;
  double best_merit = 0;
  attractive_.for_each([&](Variable variable) {
    const double square = work_.costs().reduced(variable) * work_.costs().reduced(variable);
    if (square > best_merit * weights_[variable]) {
      best_merit = square / weights_[variable];
      best = variable;
    }
  });
  return best;
}

void PrimalPricing::update(Variable entered, Variable left) {
  const Slot pivot_slot = work_.basis().slot(entered);
  double length = reference_.contains(entered) ? 1 : 0;
  for (const Slot slot : work_.column().indices()) {
    const bool counts = reference_.contains(slot == pivot_slot ? left : work_.basis()[slot]);
    length += static_cast<double>(counts) * work_.column()[slot] * work_.column()[slot];
  }
  length = std::max(length, 1.0);
  if (weights_[entered] > kPoorEstimate * length) ++poor_estimates_;

  const double per_pivot = length / (work_.column()[pivot_slot] * work_.column()[pivot_slot]);
  for (const Variable variable : work_.row().indices()) {
    const double entry = work_.row()[variable];
    weights_[variable] = std::max(weights_[variable], per_pivot * entry * entry);
    review(variable);
  }
  weights_[left] = std::max(per_pivot, 1.0);
  review(left);
}

}  // namespace sortie::lp
