#include "lp/optimize.hpp"

#include <algorithm>

#include "lp/dual_simplex.hpp"
#include "lp/primal_simplex.hpp"
#include "lp/sifting.hpp"

namespace sortie::lp {
namespace {

constexpr int kAttempts = 3;
constexpr int kMostRounds = 20;
// After this many rounds the two methods are taken to be chasing each other's rounding errors.
constexpr int kStrictRounds = 5;

// Many times what any solve that is making progress needs.
std::size_t iteration_allowance(const ScaledProgram& program) {
  return 10'000 + 50 * program.row_count() + 10 * program.column_count();
}

bool reach_feasibility(Workspace& work, const RunControl& control, bool cold) {
  DualSimplex dual(work, control);
  if (cold) dual.run_phase_one();
  const bool feasible = dual.run();
  work.restore_costs();
  return feasible;
}

Status alternate(Workspace& work, const Deadline& deadline) {
  const bool cold = work.is_cold();
  work.prepare(deadline);
  VariableValues& values = work.values();
  RunControl control{deadline, work.iterations() + iteration_allowance(work.program()),
                     tolerance::kPerturbation};
  // From the default basis the dual method is the faster even if that basis is feasible.
  bool feasible = !cold && values.is_feasible();
  for (int round = 0; round < kMostRounds; ++round) {
    if (!feasible && !reach_feasibility(work, control, cold && round == 0)) {
      return Status::kInfeasible;
    }
    const bool bounded = PrimalSimplex(work, control).run();
    work.restore_bounds();
    if (!bounded) return Status::kUnbounded;
    if (round >= kStrictRounds) {
      values.set_tolerance(std::min(2 * values.tolerance(), tolerance::kLoosestPrimal));
    }
    feasible = values.is_feasible();
    if (feasible) return Status::kOptimal;
    control.perturbation /= 2;
  }
  throw NumericalError("the primal and dual methods do not agree on an optimum");
}

Status sift(Workspace& work, const Deadline& deadline) {
  if (work.is_cold()) hold_back_columns(work);
  while (true) {
    const Status status = alternate(work, deadline);
    if (status == Status::kUnbounded || work.reserve().empty()) return status;
    if (status == Status::kInfeasible) {
      call_up_all(work);
    } else if (!call_up_attractive(work, deadline)) {
      return status;
    }
  }
}

}  // namespace

Status optimize(Workspace& work, const Deadline& deadline) {
  if (work.program().has_crossed_bounds()) return Status::kInfeasible;
  for (int attempt = 1;; ++attempt) {
    try {
      return sift(work, deadline);
    } catch (const NumericalError&) {
      if (attempt == kAttempts) throw;
    }
    // New perturbations and stricter pivots lead along another path.
    work.start_over();
    work.basis().tighten();
  }
}

}  // namespace sortie::lp
