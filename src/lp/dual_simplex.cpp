#include "lp/dual_simplex.hpp"

#include <algorithm>
#include <cmath>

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
  for (const Variable variable : work_.program.variables()) {
    needed = needed ||
             (work_.attraction(variable) > tolerance::kDual && !is_boxed(work_.bounds[variable]));
  }
  if (!needed) return;

  for (Bounds& bounds : work_.bounds) bounds = phase_one_box(bounds);
  place_by_reduced_costs();
  run();
  work_.bounds = work_.program.bounds();
  place_by_reduced_costs();
}

void DualSimplex::place_by_reduced_costs() {
  for (const Variable variable : work_.program.variables()) {
    if (work_.is_basic(variable)) {
      work_.basics[work_.slots[variable]].bounds = work_.bounds[variable];
    } else {
      work_.place(variable, work_.reduced_costs[variable] < 0);
    }
  }
  work_.compute_values();
}

bool DualSimplex::run() {
  restart();
  Outcome outcome = Outcome::kContinue;
  while (outcome == Outcome::kContinue) {
    control_.check(work_.iterations);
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

  const double norm = std::sqrt(work_.basics[*leaving].weight);
  if (std::abs(work_.row[*entering]) < tolerance::safe_pivot(norm) && !accept_any_pivot_) {
    pricing_.set_aside(*leaving);
    has_set_aside_ = true;
    return Outcome::kContinue;
  }
  work_.compute_column(*entering);
  if (!work_.pivots_agree(*entering, *leaving)) {
    if (work_.factors.updates() > 0) {
      if (work_.factors.updates() < 5) work_.factors.tighten();
      refactorize();
      return Outcome::kContinue;
    }
    if (work_.row[*entering] * work_.column[*leaving] <= 0) {
      throw NumericalError("the basis is too ill-conditioned to pivot on");
    }
  }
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
  if (work_.factors.updates() > 0) {
    refactorize();
    return Outcome::kContinue;
  }
  const double violation = ratio_test_.shortfall();
  if (violation > tolerance::kLoosestPrimal) return Outcome::kInfeasible;
  double magnitude = 0;
  for (const Variable variable : work_.program.variables()) {
    const double value = work_.value(variable);
    if (value == 0) continue;
    for (const auto& [row, entry] : work_.program.column(variable)) {
      magnitude += std::abs(work_.inverse_row[row] * entry * value);
    }
  }
  if (violation > tolerance::kProof * magnitude) return Outcome::kInfeasible;
  work_.primal_tolerance = 2 * violation;
  pricing_.reset();
  return Outcome::kContinue;
}

void DualSimplex::take_step(Variable entering, Slot leaving) {
  const BasicVariable& basic = work_.basics[leaving];
  const bool above = basic.violation() > 0;
  const double pivot = work_.column[leaving];

  // The ratio test may pick a reduced cost of slightly wrong sign. The step must not go backwards.
  const double reduced_cost = work_.reduced_costs[entering];
  if ((above ? reduced_cost : -reduced_cost) * pivot < 0) {
    if (std::abs(reduced_cost) > tolerance::kCancellation) shift_cost(entering, -reduced_cost);
    work_.reduced_costs[entering] = 0;
  }
  const bool degenerate = std::abs(work_.reduced_costs[entering]) < tolerance::kOptimality;

  pricing_.update_weights(leaving);
  flip_passed_variables();
  const double step = (basic.value - (above ? basic.bounds.upper : basic.bounds.lower)) / pivot;
  move_basics(work_.column, step);
  work_.pivot(entering, leaving, step, above);
  pricing_.review(leaving);
  accept_any_pivot_ = false;
  if (stalls_.is_stalled_after(degenerate)) perturb_costs();
}

void DualSimplex::flip_passed_variables() {
  if (ratio_test_.flips().empty()) return;
  work_.row_scratch.clear();
  for (const Variable variable : ratio_test_.flips()) {
    const double old = work_.values[variable];
    work_.place(variable, work_.freedom[variable].rise);
    work_.row_scratch.add_multiple(work_.values[variable] - old, work_.program.column(variable));
  }
  work_.factors.solve(work_.row_scratch, work_.slot_scratch);
  move_basics(work_.slot_scratch, 1);
}

void DualSimplex::move_basics(const SparseVector<Slot>& direction, double step) {
  for (const Slot slot : direction.indices()) {
    work_.basics[slot].value -= step * direction[slot];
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
  work_.nonbasic_rows.members().for_each([&](Variable variable) {
    if (work_.attraction(variable) <= tolerance::kDual) return;
    const auto [rise, fall] = work_.freedom[variable];
    if (is_boxed(work_.bounds[variable])) {
      work_.place(variable, rise);
      flipped = true;
    } else {
      const double margin = rise == fall ? 0 : tolerance::kDual * work_.jitter();
      shift_cost(variable, (rise ? margin : -margin) - work_.reduced_costs[variable]);
    }
  });
  if (flipped) work_.compute_values();
}

// Makes each nonbasic variable a little less attractive, which leaves the duals as they are.
void DualSimplex::perturb_costs() {
  work_.nonbasic_rows.members().for_each([&](Variable variable) {
    const auto [rise, fall] = work_.freedom[variable];
    if (rise == fall) return;
    const double size =
        control_.perturbation * (1 + std::abs(work_.costs[variable])) * work_.jitter();
    shift_cost(variable, rise ? size : -size);
  });
  stalls_.note_perturbation();
}

void DualSimplex::shift_cost(Variable variable, double amount) {
  work_.costs[variable] += amount;
  work_.reduced_costs[variable] += amount;
  work_.costs_shifted = true;
}

}  // namespace sortie::lp
