#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "lp/workspace.hpp"

namespace sortie::lp {

// Chooses the variable that enters in a dual iteration. As the dual step grows, one reduced cost
// after another reaches zero. The step can go past a boxed variable, by flipping it to its other
// bound, as long as the leaving variable stays infeasible. Breakpoints are taken in groups that tie
// within the dual tolerance (Harris), and the largest pivot of a group stands for it.
class DualRatioTest {
 public:
  // Takes the pivot row from `work`. Empty if the variables cannot remove the violation.
  std::optional<Variable> choose(const Workspace& work, Slot leaving);

  // How much of the violation would be left with every helpful variable at its far bound.
  [[nodiscard]] double shortfall() const { return shortfall_; }

  // The variables that the last choice stepped past.
  [[nodiscard]] std::span<const Variable> flips() const { return flips_; }

 private:
  struct Breakpoint {
    Variable variable;
    double pivot = 0;    // In magnitude.
    double step = 0;     // At which the reduced cost is zero.
    double limit = 0;    // At which it is wrong by the tolerance.
    double repairs = 0;  // The part of the violation that a flip removes.
  };
  struct Group {
    std::size_t begin = 0;
    std::size_t best = 0;
  };

  void collect(const Workspace& work, double violation, double least_pivot);
  void discard_distant(double violation);
  void form_groups(double violation);
  [[nodiscard]] Group choose_group() const;

  std::vector<Variable> eligible_;
  std::vector<Breakpoint> breakpoints_;
  std::vector<Group> groups_;
  std::vector<Variable> flips_;
  double shortfall_ = 0;
};

}  // namespace sortie::lp
