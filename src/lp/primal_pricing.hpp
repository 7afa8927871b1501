#pragma once

#include <optional>

#include "lp/index_set.hpp"
#include "lp/workspace.hpp"

namespace sortie::lp {

// Devex: the variable to enter is the one whose reduced cost is largest relative to an estimate of
// its edge's length, measured in the variables that were nonbasic when the estimates began. Only
// attractive variables are looked at.
class PrimalPricing {
 public:
  explicit PrimalPricing(const Workspace& work) : work_(work) {}

  // Finds the attractive variables afresh, those set aside included.
  void reset();

  // Empty if no variable is attractive.
  std::optional<Variable> choose();

  // Passes over a variable until its reduced cost changes.
  void set_aside(Variable variable) { attractive_.erase(variable); }

  // To be called whenever a variable's reduced cost or place has changed.
  void review(Variable variable) {
    attractive_.set(variable, work_.attraction(variable) > tolerance::kOptimality);
  }

  // To be called after the workspace's pivot, in which `left` gave up its slot.
  void update(Variable entered, Variable left);

 private:
  void begin_estimates();

  const Workspace& work_;
  IndexSet<Variable> attractive_;
  IndexSet<Variable> reference_;
  IndexedVector<Variable, double> weights_;  // Squared lengths. Empty until one is needed.
  std::size_t poor_estimates_ = 0;
};

}  // namespace sortie::lp
