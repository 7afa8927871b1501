#include "lp/primal_simplex.hpp"

#include <algorithm>
#include <cmath>

namespace sortie::lp {

bool PrimalSimplex::run() {
  pricing_.reset();
  Outcome outcome = Outcome::kContinue;
  while (outcome == Outcome::kContinue) {
    control_.check(work_.iterations());
    if (work_.wants_fresh_factors()) refactorize();
    outcome = iterate();
  }
  return outcome == Outcome::kOptimal;
}

PrimalSimplex::Outcome PrimalSimplex::iterate() {
  const std::optional<Variable> entering = pricing_.choose();
  if (!entering) return conclude();
  work_.compute_column(*entering);
  const double cost_magnitude = recompute_reduced_cost(*entering);
  if (work_.attraction(*entering) <=
      std::max(tolerance::kOptimality, tolerance::kCancellation * cost_magnitude)) {
    pricing_.set_aside(*entering);
    return Outcome::kContinue;
  }

  const double direction = work_.costs().reduced(*entering) < 0 ? 1 : -1;
  const auto [lower, upper] = work_.values().bounds(*entering);
  const double range = upper - lower;
  const double norm = std::sqrt(work_.column().squared_norm());
  const std::optional<Blocker> blocker =
      find_blocker(work_, direction, tolerance::least_pivot(norm));
  if (blocker && blocker->step < range) {
    if (accept_any_pivot_ ||
        std::abs(work_.column()[blocker->slot]) >= tolerance::safe_pivot(norm)) {
      exchange(*entering, direction, *blocker);
    } else {
      pricing_.set_aside(*entering);
      has_set_aside_ = true;
    }
  } else if (range < kInfinity) {
    flip(*entering, direction * range);
  } else {
    return confirm_unbounded(*entering, cost_magnitude);
  }
  return Outcome::kContinue;
}

PrimalSimplex::Outcome PrimalSimplex::conclude() {
  if (has_set_aside_) {
    refactorize();
    accept_any_pivot_ = true;
  } else if (work_.has_drifted()) {
    work_.refresh(control_.deadline);
    restart();
  } else {
    return Outcome::kOptimal;
  }
  return Outcome::kContinue;
}

// Nothing stops the entering variable, so the program is unbounded, unless the objective falls
// along the ray only by rounding error.
PrimalSimplex::Outcome PrimalSimplex::confirm_unbounded(Variable entering, double cost_magnitude) {
  if (work_.basis().factors().updates() > 0) {
    refactorize();
    return Outcome::kContinue;
  }
  if (work_.attraction(entering) > std::max(tolerance::kDual, tolerance::kProof * cost_magnitude)) {
    return Outcome::kUnbounded;
  }
  pricing_.set_aside(entering);
  return Outcome::kContinue;
}

// The column gives a more accurate reduced cost than the updates did. Returns the sum of the
// magnitudes of its terms.
double PrimalSimplex::recompute_reduced_cost(Variable entering) {
  double sum = work_.costs().cost(entering);
  double magnitude = std::abs(sum);
  for (const Slot slot : work_.column().indices()) {
    const double term = work_.costs().cost(work_.basis()[slot]) * work_.column()[slot];
    sum -= term;
    magnitude += std::abs(term);
  }
  work_.costs().correct(entering, sum);
  return magnitude;
}

void PrimalSimplex::flip(Variable entering, double step) {
  move_basics(step);
  work_.place(entering, step > 0);
  pricing_.review(entering);
  work_.count_flip();
}

void PrimalSimplex::exchange(Variable entering, double direction, const Blocker& blocker) {
  const Slot leaving = blocker.slot;
  work_.compute_inverse_row(leaving);
  work_.compute_row();
  if (!work_.pivots_agree(entering, leaving) && work_.basis().factors().updates() > 0) {
    refactorize();
    return;
  }

  // A variable already past its bound leaves from where it is. The step must not go backwards.
  const BasicVariable& basic = work_.values().basic(leaving);
  if (std::abs(basic.violation()) > tolerance::kCancellation && blocker.step < 0) {
    shift_bounds(leaving, {std::min(basic.bounds.lower, basic.value),
                           std::max(basic.bounds.upper, basic.value)});
  }
  const double step = direction * std::max(blocker.step, 0.0);
  const Variable left = work_.basis()[leaving];
  move_basics(step);
  work_.pivot(entering, leaving, step, blocker.at_upper);
  pricing_.update(entering, left);
  accept_any_pivot_ = false;
  const bool degenerate = std::abs(step) < tolerance::kPivot && !work_.program().is_fixed(left);
  if (stalls_.is_stalled_after(degenerate)) perturb_bounds();
}

void PrimalSimplex::move_basics(double step) {
  if (step == 0) return;
  for (const Slot slot : work_.column().indices()) {
    work_.values().move(slot, -step * work_.column()[slot]);
  }
}

void PrimalSimplex::refactorize() {
  work_.refactorize(control_.deadline);
  restart();
}

void PrimalSimplex::restart() {
  for (const Slot slot : work_.basis().slots()) {
    const BasicVariable& basic = work_.values().basic(slot);
    if (std::abs(basic.violation()) <= work_.values().tolerance()) continue;
    const double margin = tolerance::kPrimal * work_.jitter();
    shift_bounds(slot, {std::min(basic.bounds.lower, basic.value - margin),
                        std::max(basic.bounds.upper, basic.value + margin)});
  }
  pricing_.reset();
  has_set_aside_ = false;
}

// Gives each basic variable a little more room, which leaves the values as they are. A fixed one
// gets none, since it is better out of the basis and never returns.
void PrimalSimplex::perturb_bounds() {
  for (const Slot slot : work_.basis().slots()) {
    if (work_.program().is_fixed(work_.basis()[slot])) continue;
    const auto [lower, upper] = work_.values().basic(slot).bounds;
    const double size = control_.perturbation * work_.jitter();
    shift_bounds(slot,
                 {lower - size * (1 + std::abs(lower)), upper + size * (1 + std::abs(upper))});
  }
  stalls_.note_perturbation();
}

void PrimalSimplex::shift_bounds(Slot slot, Bounds bounds) {
  work_.values().shift_bounds(work_.basis(), slot, bounds);
}

}  // namespace sortie::lp
