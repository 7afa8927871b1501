#include "lp/dual_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace sortie::lp {
namespace {

// Phase one's bound on a free variable. Being wide, it gets them into the basis and keeps them.
constexpr double kFreeBox = 1000;

bool is_boxed(Bounds bounds) { return bounds.lower > -kInfinity && bounds.upper < kInfinity; }

// With these bounds the optimum is minus the least possible sum of wrong-signed reduced costs.
Bounds phase_one_box(Bounds bounds) {
  const bool has_lower = bounds.lower > -kInfinity;
  const bool has_upper = bounds.upper < kInfinity;
  if (!has_lower && !has_upper) return {-kFreeBox, kFreeBox};
  return {has_lower ? 0.0 : -1.0, has_upper ? 0.0 : 1.0};
}

}  // namespace

void DualSimplex::run_phase_one() {
  perturb_costs();
  bool needed = false;
  for (const Variable variable : work_.program().variables()) {
    needed = needed || (work_.attraction(variable) > tolerance::kDual &&
                        !is_boxed(work_.values().bounds(variable)));
  }
  if (!needed) return;

  const auto at_upper = [&](Variable variable) { return work_.costs().reduced(variable) < 0; };
  work_.values().rebound(work_.program(), work_.basis(), phase_one_box, at_upper);
  run();
  work_.values().rebound(work_.program(), work_.basis(), std::identity(), at_upper);
}

bool DualSimplex::run() {
  restart();
  Outcome outcome = Outcome::kContinue;
  while (outcome == Outcome::kContinue) {
    control_.check(work_.iterations());
    if (work_.wants_fresh_factors()) refactorize();
    outcome = iterate();
  }
  return outcome == Outcome::kFeasible;
}

DualSimplex::Outcome DualSimplex::iterate() {
  const std::optional<Slot> leaving = pricing_.choose();
  if (!leaving) return conclude();
  work_.compute_row();
  const std::optional<Variable> entering = ratio_test_.choose(work_, *leaving);
  if (!entering) return confirm_infeasible();

  const double norm = std::sqrt(work_.values().basic(*leaving).weight);
  if (std::abs(work_.row()[*entering]) < tolerance::safe_pivot(norm) && !accept_any_pivot_) {
    pricing_.set_aside(*leaving);
    has_set_aside_ = true;
    return Outcome::kContinue;
  }
  const SparseVector<Slot>& products =
      work_.basis().compute_column_and_products(work_.program().column(*entering));
  if (!work_.pivots_agree(*entering, *leaving)) {
    if (work_.basis().factors().updates() > 0) {
      if (work_.basis().factors().updates() < 5) work_.basis().tighten();
      refactorize();
      return Outcome::kContinue;
    }
    if (work_.row()[*entering] * work_.column()[*leaving] <= 0) {
      throw NumericalError("the basis is too ill-conditioned to pivot on");
    }
  }
  pricing_.update_weights(*leaving, products);
  take_step(*entering, *leaving);
  return Outcome::kContinue;
}

DualSimplex::Outcome DualSimplex::conclude() {
  if (has_set_aside_) {
    refactorize();
    accept_any_pivot_ = true;
  } else if (work_.has_drifted()) {
    work_.refresh(control_.deadline);
    pricing_.reset();
  } else {
    return Outcome::kFeasible;
  }
  return Outcome::kContinue;
}

// Nothing can bring the leaving variable to its bound, so its row proves the program
// infeasible, unless the violation is only rounding error.
DualSimplex::Outcome DualSimplex::confirm_infeasible() {
  if (work_.basis().factors().updates() > 0) {
    refactorize();
    return Outcome::kContinue;
  }
  const double violation = ratio_test_.shortfall();
  if (violation > tolerance::kLoosestPrimal) return Outcome::kInfeasible;
  double magnitude = 0;
  for (const Variable variable : work_.program().variables()) {
    const double value = work_.value(variable);
    if (value == 0) continue;
    for (const auto& [row, entry] : work_.program().column(variable)) {
      magnitude += std::abs(work_.basis().inverse_row()[row] * entry * value);
    }
  }
  if (violation > tolerance::kProof * magnitude) return Outcome::kInfeasible;
  work_.values().set_tolerance(2 * violation);
  pricing_.reset();
  return Outcome::kContinue;
}

void DualSimplex::take_step(Variable entering, Slot leaving) {
  const BasicVariable& basic = work_.values().basic(leaving);
  const bool above = basic.violation() > 0;
  const double pivot = work_.column()[leaving];

  // The ratio test may pick a reduced cost of slightly wrong sign. The step must not go backwards.
  const double reduced_cost = work_.costs().reduced(entering);
  if ((above ? reduced_cost : -reduced_cost) * pivot < 0) {
    if (std::abs(reduced_cost) > tolerance::kCancellation)
      work_.costs().shift(entering, -reduced_cost);
    work_.costs().correct(entering, 0);
  }
  const bool degenerate = std::abs(work_.costs().reduced(entering)) < tolerance::kOptimality;

  flip_passed_variables();
  const double step = (basic.value - (above ? basic.bounds.upper : basic.bounds.lower)) / pivot;
  move_basics(work_.column(), step);
  work_.pivot(entering, leaving, step, above);
  pricing_.review(leaving);
  accept_any_pivot_ = false;
  if (stalls_.is_stalled_after(degenerate)) perturb_costs();
}

void DualSimplex::flip_passed_variables() {
  if (ratio_test_.flips().empty()) return;
  const auto flip = [&](Variable variable) {
    const double old = work_.values().nonbasic(variable);
    work_.place(variable, work_.values().freedom(variable).rise);
    return work_.values().nonbasic(variable) - old;
  };
  FactoredBasis& basis = work_.basis();
  move_basics(basis.solve(basis.combine(work_.program(), ratio_test_.flips(), flip)), 1);
}

void DualSimplex::move_basics(const SparseVector<Slot>& direction, double step) {
  for (const Slot slot : direction.indices()) {
    work_.values().move(slot, -step * direction[slot]);
    pricing_.review(slot);
  }
}

void DualSimplex::refactorize() {
  work_.refactorize(control_.deadline);
  restart();
}

void DualSimplex::restart() {
  correct_signs();
  pricing_.reset();
  has_set_aside_ = false;
}

void DualSimplex::correct_signs() {
  bool flipped = false;
  work_.candidates().for_each([&](Variable variable) {
    if (work_.attraction(variable) <= tolerance::kDual) return;
    const auto [rise, fall] = work_.values().freedom(variable);
    if (is_boxed(work_.values().bounds(variable))) {
      work_.place(variable, rise);
      flipped = true;
    } else {
      const double margin = rise == fall ? 0 : tolerance::kDual * work_.jitter();
      work_.costs().shift(variable, (rise ? margin : -margin) - work_.costs().reduced(variable));
    }
  });
  if (flipped) work_.values().recompute(work_.program(), work_.basis());
}

// Makes each nonbasic variable a little less attractive, which leaves the duals as they are.
void DualSimplex::perturb_costs() {
  work_.candidates().for_each([&](Variable variable) {
    const auto [rise, fall] = work_.values().freedom(variable);
    if (rise == fall) return;
    const double size =
        control_.perturbation * (1 + std::abs(work_.costs().cost(variable))) * work_.jitter();
    work_.costs().shift(variable, rise ? size : -size);
  });
  stalls_.note_perturbation();
}

}  // namespace sortie::lp
