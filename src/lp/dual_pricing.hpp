#pragma once

#include <optional>

#include "lp/index_set.hpp"
#include "lp/workspace.hpp"

namespace sortie::lp {

// Dual steepest edge: the variable to leave is the one whose violation is largest relative to the
// norm of its row of B⁻¹. Only infeasible slots are looked at.
class DualPricing {
 public:
  explicit DualPricing(Workspace& work) : work_(work) {}

  // Finds the infeasible slots afresh, those set aside included.
  void reset();

  // Leaves the chosen slot's inverse row in the workspace. Empty if none is infeasible.
  std::optional<Slot> choose();

  // Passes over a slot until its value changes.
  void set_aside(Slot slot) { infeasible_.erase(slot); }

  // To be called whenever a basic value has changed.
  void review(Slot slot) { infeasible_.set(slot, work_.values().is_infeasible(slot)); }

  // Brings the other slots' weights to what they will be after the workspace's pivot, given the
  // product of each row of B⁻¹ with the leaving one.
  void update_weights(Slot leaving, const SparseVector<Slot>& products);

 private:
  [[nodiscard]] std::optional<Slot> steepest() const;

  Workspace& work_;
  IndexSet<Slot> infeasible_;
};

}  // namespace sortie::lp
