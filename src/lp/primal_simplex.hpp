#pragma once

#include <cstdint>

#include "lp/primal_pricing.hpp"
#include "lp/primal_ratio_test.hpp"
#include "lp/run_control.hpp"
#include "lp/workspace.hpp"

namespace sortie::lp {

// The primal method: from a feasible basis, lowers the objective while keeping the values within
// their bounds. Where one strays it shifts that bound, and the dual method may then have to finish
// with the true bounds.
class PrimalSimplex {
 public:
  PrimalSimplex(Workspace& work, const RunControl& control)
      : work_(work), control_(control), pricing_(work) {}

  // Whether the objective is bounded. If so, the basis is now optimal.
  bool run();

 private:
  enum class Outcome : std::uint8_t { kContinue, kOptimal, kUnbounded };

  Outcome iterate();
  Outcome conclude();
  Outcome confirm_unbounded(Variable entering, double cost_magnitude);
  double recompute_reduced_cost(Variable entering);
  void flip(Variable entering, double step);
  void exchange(Variable entering, double direction, const Blocker& blocker);
  void move_basics(double step);
  void refactorize();
  void restart();
  void perturb_bounds();
  void shift_bounds(Slot slot, Bounds bounds);

  Workspace& work_;
  const RunControl& control_;
  PrimalPricing pricing_;
  StallDetector stalls_;
  bool has_set_aside_ = false;
  bool accept_any_pivot_ = false;
};

}  // namespace sortie::lp
