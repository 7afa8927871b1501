#pragma once

#include <cstddef>
#include <random>
#include <span>

#include "lp/reduced_costs.hpp"
#include "lp/variable_values.hpp"

namespace sortie::lp {

// The vertex that the primal and the dual method move. Each part owns its state, and whatever
// changes several of them at once is done here. The methods work on copies of the costs and bounds,
// which they may shift and then restore.
class Workspace {
 public:
  explicit Workspace(const Problem& problem) : program_(problem) { start_over(); }

  [[nodiscard]] const ScaledProgram& program() const { return program_; }
  [[nodiscard]] const FactoredBasis& basis() const { return basis_; }
  [[nodiscard]] const VariableValues& values() const { return values_; }
  [[nodiscard]] const ReducedCosts& costs() const { return costs_; }
  FactoredBasis& basis() { return basis_; }
  VariableValues& values() { return values_; }
  ReducedCosts& costs() { return costs_; }
  // The variables that could enter, and the nonbasic ones that neither method looks at.
  [[nodiscard]] const IndexSet<Variable>& candidates() const { return rows_.members(); }
  [[nodiscard]] const IndexSet<Variable>& reserve() const { return reserve_; }
  [[nodiscard]] std::size_t iterations() const { return iterations_; }

  [[nodiscard]] double value(Variable variable) const {
    return basis_.contains(variable) ? values_.basic(basis_.slot(variable)).value
                                     : values_.nonbasic(variable);
  }
  [[nodiscard]] double attraction(Variable variable) const {
    return values_.freedom(variable).attraction(costs_.reduced(variable));
  }

  // Edits, in the user's units.
  void add_row(Bounds bounds, std::span<const RowEntry> entries);
  void add_column(double cost, Bounds bounds, std::span<const Entry> entries);
  void set_bounds(Variable variable, Bounds bounds);
  void set_cost(Variable variable, double cost);

  // Returns to the basis of all logicals, which is cold until the next prepare() or assign_basis().
  void start_over();
  [[nodiscard]] bool is_cold() const { return cold_; }
  // Takes any set of variables as the basis, with the others where they stand.
  void assign_basis(std::span<const Variable> members);
  void place(Variable variable, bool at_upper) { values_.place(program_, variable, at_upper); }

  // Before the first solve: starts from another basis if it is well conditioned, and stays cold.
  void try_start(std::span<const Variable> members, const Deadline& deadline);

  // Only while cold.
  void hold_back(IndexSet<Variable> reserve) { reserve_ = std::move(reserve); }
  void call_up(Variable variable);

  // Brings everything up to date after edits.
  void prepare(const Deadline& deadline);
  // Recomputes the values and duals, from fresh factors if the present ones prove inaccurate.
  void refresh(const Deadline& deadline);
  // The same, from fresh factors in any case. Logicals replace any dependent members of the basis.
  void refactorize(const Deadline& deadline);
  void restore_costs() { costs_.undo_shifts(program_, basis_, rows_); }
  void restore_bounds();

  // The two halves of a pivot: the basis's column, and its inverse row and then that row times N.
  void compute_column(Variable entering) { basis_.compute_column(program_.column(entering)); }
  void compute_inverse_row(Slot leaving);
  void compute_row() { rows_.multiply(program_, basis_.inverse_row(), row_); }
  [[nodiscard]] const SparseVector<Slot>& column() const { return basis_.column(); }
  [[nodiscard]] const SparseVector<Variable>& row() const { return row_; }
  // Whether the two agree on the entry that they share.
  [[nodiscard]] bool pivots_agree(Variable entering, Slot leaving) const;

  // An iteration is an exchange, in which the entering variable has moved by `step`, or a flip to
  // the other bound. The basic values have already moved.
  void pivot(Variable entering, Slot leaving, double step, bool leaves_at_upper);
  void count_flip() { ++iterations_; }

  [[nodiscard]] bool wants_fresh_factors() const;
  // Whether so many updates have passed that a conclusion needs a refresh() first.
  [[nodiscard]] bool has_drifted() const;

  // A repeatable number between 1 and 2.
  double jitter();

 private:
  [[nodiscard]] bool is_in_play(Variable variable) const {
    return !basis_.contains(variable) && !program_.is_fixed(variable) &&
           !reserve_.contains(variable);
  }
  void admit(Variable variable, bool is_basic);
  void allow_to_enter(Variable variable);
  void repair(const Deficiency& deficiency);
  void rebuild_rows();
  void recompute();
  [[nodiscard]] double residual();

  ScaledProgram program_;
  FactoredBasis basis_;
  VariableValues values_;
  ReducedCosts costs_;
  NonbasicRows rows_;
  IndexSet<Variable> reserve_;
  SparseVector<Variable> row_;

  bool cold_ = true;
  bool rows_stale_ = true;
  std::size_t fixed_since_rebuild_ = 0;
  std::size_t iterations_ = 0;
  std::size_t refreshed_at_ = 0;
  double largest_step_ = 0;
  std::minstd_rand random_;
};

}  // namespace sortie::lp
