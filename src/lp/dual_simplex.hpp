#pragma once

#include <cstdint>

#include "lp/dual_pricing.hpp"
#include "lp/dual_ratio_test.hpp"
#include "lp/run_control.hpp"
#include "lp/workspace.hpp"

namespace sortie::lp {

// The dual method: drives the basic values within their bounds while keeping the reduced costs'
// signs right. Where one is wrong it shifts that cost, so it can start from any basis, and the
// primal method then has to finish with the true costs.
class DualSimplex {
 public:
  DualSimplex(Workspace& work, const RunControl& control)
      : work_(work), control_(control), pricing_(work) {}

  // For a start far from the optimum: perturbs the costs, and pivots to a basis with as few wrong
  // signs as can be, so that little has to be shifted.
  void run_phase_one();

  // Whether the program is feasible. If so, the basis now is.
  bool run();

 private:
  enum class Outcome : std::uint8_t { kContinue, kFeasible, kInfeasible };

  Outcome iterate();
  Outcome conclude();
  Outcome confirm_infeasible();
  void take_step(Variable entering, Slot leaving);
  void flip_passed_variables();
  void move_basics(const SparseVector<Slot>& direction, double step);
  void refactorize();
  void restart();
  void correct_signs();
  void perturb_costs();

  Workspace& work_;
  const RunControl& control_;
  DualPricing pricing_;
  DualRatioTest ratio_test_;
  StallDetector stalls_;
  bool has_set_aside_ = false;
  bool accept_any_pivot_ = false;
};

}  // namespace sortie::lp
