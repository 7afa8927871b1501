#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "lp/factored_basis.hpp"

namespace sortie::lp {

// Which ways a nonbasic variable can go from where it stands. A basic or fixed one has neither.
struct Freedom {
  bool rise = false;
  bool fall = false;

  // How fast the objective falls if the variable goes its better way. Not positive if it has none.
  [[nodiscard]] double attraction(double reduced_cost) const {
    return std::max(rise ? -reduced_cost : 0, fall ? reduced_cost : 0);
  }
};

// A member of the basis. Its bounds are repeated here, as the ratio test and pricing go by slot.
struct BasicVariable {
  double value = 0;
  Bounds bounds;
  // The squared norm of this slot's row of B⁻¹: exact in the dual method, and a guess otherwise.
  double weight = 1;

  // Positive above the upper bound, negative below the lower, and otherwise zero.
  [[nodiscard]] double violation() const {
    return value - std::min(std::max(value, bounds.lower), bounds.upper);
  }
};

inline bool is_nearer_upper(double value, Bounds bounds) {
  return bounds.upper - value < value - bounds.lower;
}

// The primal side of a vertex: working bounds, the bound at which each nonbasic variable stands,
// and basic values = -B⁻¹ N nonbasic values.
class VariableValues {
 public:
  [[nodiscard]] const Bounds& bounds(Variable variable) const { return bounds_[variable]; }
  [[nodiscard]] Freedom freedom(Variable variable) const { return freedom_[variable]; }
  // Zero for a basic variable.
  [[nodiscard]] double nonbasic(Variable variable) const { return nonbasic_[variable]; }
  [[nodiscard]] const BasicVariable& basic(Slot slot) const { return basics_[slot]; }
  [[nodiscard]] bool is_stale() const { return stale_; }
  [[nodiscard]] bool is_shifted() const { return shifted_; }
  // The largest magnitude that a nonbasic variable has ever had.
  [[nodiscard]] double largest() const { return largest_; }

  [[nodiscard]] double tolerance() const { return tolerance_; }
  void set_tolerance(double tolerance) { tolerance_ = tolerance; }
  [[nodiscard]] bool is_infeasible(Slot slot) const {
    return std::abs(basics_[slot].violation()) > tolerance_;
  }
  [[nodiscard]] bool is_feasible() const;

  // Takes the program's bounds, and puts each variable at the one nearer zero.
  void reset(const ScaledProgram& program);
  // Follow the program's edits, and the basis.
  void add_variable(const ScaledProgram& program, Variable variable, bool is_basic);
  void follow_bounds(const ScaledProgram& program, const FactoredBasis& basis, Variable variable);
  void assign_basis(const FactoredBasis& old, std::span<const Variable> members);
  // Before the basis makes the exchange, and after the basic values have moved.
  void exchange(const FactoredBasis& basis, Variable entering, Slot leaving, double step);

  // Puts a nonbasic variable at the given bound, or the other if that is infinite, or else at zero.
  // The basic values do not follow until move() or recompute().
  void place(const ScaledProgram& program, Variable variable, bool at_upper);
  void move(Slot slot, double change) { basics_[slot].value += change; }
  void recompute(const ScaledProgram& program, FactoredBasis& basis);
  void set_weight(Slot slot, double weight) { basics_[slot].weight = weight; }

  void shift_bounds(const FactoredBasis& basis, Slot slot, Bounds bounds) {
    basics_[slot].bounds = bounds_[basis[slot]] = bounds;
    shifted_ = true;
  }

  // Makes all bounds anew from the program's, which undoes any shifts, and recomputes the values.
  void rebound(const ScaledProgram& program, FactoredBasis& basis, auto reshape, auto at_upper) {
    for (const Variable variable : program.variables()) {
      bounds_[variable] = reshape(program.bounds()[variable]);
      if (!basis.contains(variable)) place(program, variable, at_upper(variable));
    }
    for (const Slot slot : basis.slots()) basics_[slot].bounds = bounds_[basis[slot]];
    shifted_ = false;
    recompute(program, basis);
  }

 private:
  IndexedVector<Variable, Bounds> bounds_;
  IndexedVector<Variable, Freedom> freedom_;
  IndexedVector<Variable, double> nonbasic_;
  IndexedVector<Slot, BasicVariable> basics_;
  double tolerance_ = tolerance::kPrimal;
  double largest_ = 0;
  bool shifted_ = false;
  bool stale_ = true;
};

}  // namespace sortie::lp
