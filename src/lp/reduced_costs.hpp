#pragma once

#include <utility>

#include "lp/factored_basis.hpp"
#include "lp/nonbasic_rows.hpp"

namespace sortie::lp {

// The dual side of a vertex: working costs, duals = B⁻ᵀ basic costs, and reduced costs =
// costs - Aᵀ duals. The last are kept up only for variables that could enter.
class ReducedCosts {
 public:
  [[nodiscard]] double cost(Variable variable) const { return costs_[variable]; }
  [[nodiscard]] double dual(RowIndex row) const { return duals_[row]; }
  [[nodiscard]] double reduced(Variable variable) const { return reduced_[variable]; }
  // The reduced cost of any variable, from the duals.
  [[nodiscard]] double price(const ScaledProgram& program, Variable variable) const {
    return costs_[variable] - program.dot(variable, duals_);
  }
  [[nodiscard]] bool is_stale() const { return stale_; }

  void reset(const ScaledProgram& program) {
    costs_ = program.costs();
    shifted_ = false;
    reduced_.assign(program.variable_count(), 0);
    duals_.resize(program.row_count());
  }

  void add_variable(const ScaledProgram& program, Variable variable) {
    costs_.add(program.costs()[variable]);
    reduced_.add(0);
    duals_.resize(program.row_count());
  }

  void follow_cost(const ScaledProgram& program, Variable variable, bool is_basic) {
    stale_ = stale_ || (is_basic && costs_[variable] != program.costs()[variable]);
    costs_[variable] = program.costs()[variable];
  }

  // Replaces a reduced cost with a more accurate figure.
  void correct(Variable variable, double reduced_cost) { reduced_[variable] = reduced_cost; }

  void shift(Variable nonbasic, double amount) {
    costs_[nonbasic] += amount;
    reduced_[nonbasic] += amount;
    shifted_ = true;
  }

  void undo_shifts(const ScaledProgram& program, FactoredBasis& basis, const NonbasicRows& rows) {
    if (!std::exchange(shifted_, false)) return;
    costs_ = program.costs();
    recompute(program, basis, rows);
  }

  void recompute(const ScaledProgram& program, FactoredBasis& basis, const NonbasicRows& rows) {
    const SparseVector<RowIndex>& duals = basis.solve_transposed(costs_);
    for (const RowIndex row : program.rows()) duals_[row] = duals[row];
    rows.members().for_each([&](Variable member) { reduced_[member] = price(program, member); });
    stale_ = false;
  }

  // Before the basis makes the exchange. Returns the dual step.
  double exchange(const FactoredBasis& basis, const SparseVector<Variable>& pivot_row,
                  Variable entering, Slot leaving) {
    const double step = reduced_[entering] / basis.column()[leaving];
    if (step != 0) {
      const SparseVector<RowIndex>& inverse_row = basis.inverse_row();
      for (const Variable other : pivot_row.indices()) reduced_[other] -= step * pivot_row[other];
      for (const RowIndex row : inverse_row.indices()) duals_[row] += step * inverse_row[row];
    }
    reduced_[entering] = 0;
    reduced_[basis[leaving]] = -step;
    return step;
  }

 private:
  IndexedVector<Variable, double> costs_;
  IndexedVector<RowIndex, double> duals_;
  IndexedVector<Variable, double> reduced_;
  bool shifted_ = false;
  bool stale_ = true;
};

}  // namespace sortie::lp
