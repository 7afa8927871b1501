#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

#include "base/deadline.hpp"
#include "lp/factorization.hpp"
#include "lp/nonbasic_rows.hpp"
#include "lp/scaled_program.hpp"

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

// The vertex that the primal and the dual method move, and the operations that they share. With N
// the nonbasic columns:
//
//   basic values = -B⁻¹ N values,   duals = B⁻ᵀ basic costs,   reduced costs = costs - Aᵀ duals.
//
// Both methods work on copies of the costs and bounds, which they may shift and then restore.
// Nothing outside this folder sees it.
struct Workspace {
  static constexpr Slot kNonbasic{UINT32_MAX};

  explicit Workspace(const Problem& problem);

  // Returns to the first basis, that of all logicals.
  void start_over();

  [[nodiscard]] bool is_basic(Variable variable) const { return slots[variable] != kNonbasic; }
  [[nodiscard]] double value(Variable variable) const {
    return is_basic(variable) ? basics[slots[variable]].value : values[variable];
  }
  [[nodiscard]] double attraction(Variable variable) const {
    return freedom[variable].attraction(reduced_costs[variable]);
  }
  [[nodiscard]] bool is_primal_feasible() const;

  // Follow the program after it has gained a variable, or one's bounds or cost have changed.
  void admit_row(Variable logical);
  void admit_column(Variable variable);
  void admit_bounds(Variable variable);
  void admit_cost(Variable variable);

  // Takes a variable out of the reserve.
  void call_up(Variable variable);

  // Takes any set of variables as the basis, with the others where they stand.
  void assign_basis(const std::vector<Variable>& members);

  // Puts a nonbasic variable at the given bound, or the other if that is infinite, or else at zero.
  // The basic values do not follow.
  void place(Variable variable, bool at_upper);

  // Brings everything up to date after edits.
  void prepare(const Deadline& deadline);
  // Recomputes the values and duals, from fresh factors if the present ones prove inaccurate.
  void refresh(const Deadline& deadline);
  // The same, from fresh factors in any case. Logicals replace any dependent members of the basis.
  void refactorize(const Deadline& deadline);
  void compute_values();
  void compute_duals();

  // Undo all shifts, and recompute what depends on them.
  void restore_costs();
  void restore_bounds();

  // The two halves of a pivot: fill `column`, and fill `inverse_row` and then `row`.
  void compute_column(Variable entering);
  void compute_inverse_row(Slot leaving);
  void compute_row();
  // Whether `row` and `column` agree on the entry that they share.
  [[nodiscard]] bool pivots_agree(Variable entering, Slot leaving) const;

  // Makes the exchange and updates the duals. The basic values have already moved with the
  // entering variable, which has moved by `step`.
  void pivot(Variable entering, Slot leaving, double step, bool leaves_at_upper);

  [[nodiscard]] bool wants_fresh_factors() const;
  // Whether so many updates have passed that a conclusion needs a refresh() first.
  [[nodiscard]] bool has_drifted() const;

  // A repeatable number between 1 and 2.
  double jitter();

  ScaledProgram program;
  Factorization factors;
  NonbasicRows nonbasic_rows;
  IndexSet<Variable> reserve;  // Nonbasic variables that neither method looks at.

  IndexedVector<Variable, double> costs;
  IndexedVector<Variable, Bounds> bounds;
  bool costs_shifted = false;
  bool bounds_shifted = false;

  IndexedVector<Slot, Variable> basis;
  IndexedVector<Slot, BasicVariable> basics;
  IndexedVector<Variable, Slot> slots;
  IndexedVector<Variable, double> values;  // Zero for basic variables.
  IndexedVector<Variable, Freedom> freedom;
  IndexedVector<RowIndex, double> duals;
  IndexedVector<Variable, double> reduced_costs;  // Not kept up if fixed or in reserve.

  SparseVector<Slot> column;           // B⁻¹ times the entering column.
  SparseVector<RowIndex> inverse_row;  // The leaving slot's row of B⁻¹.
  SparseVector<Variable> row;          // That row times N.
  SparseVector<RowIndex> row_scratch;
  SparseVector<Slot> slot_scratch;

  // What edits have made out of date.
  bool factors_stale = true;
  bool values_stale = true;
  bool duals_stale = true;

  double primal_tolerance = tolerance::kPrimal;
  std::size_t iterations = 0;
  bool cold = true;  // Neither a solve nor the caller has chosen the basis.

 private:
  [[nodiscard]] bool is_in_play(Variable variable) const {
    return !program.is_fixed(variable) && !reserve.contains(variable);
  }
  void repair(const Deficiency& deficiency);
  void rebuild_nonbasic_rows();
  void allow_to_enter(Variable variable);
  [[nodiscard]] double residual();

  bool rows_stale_ = true;
  std::size_t fixed_since_rebuild_ = 0;
  std::size_t refreshed_at_ = 0;
  double largest_number_ = 0;
  BasisColumns basis_columns_;
  std::minstd_rand random_;
};

}  // namespace sortie::lp
