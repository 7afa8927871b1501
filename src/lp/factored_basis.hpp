#pragma once

#include <cstdint>
#include <span>

#include "lp/factorization.hpp"
#include "lp/scaled_program.hpp"

namespace sortie::lp {

// Which variable is in each slot, the factors of their columns B, and the solves with them.
class FactoredBasis {
 public:
  [[nodiscard]] bool contains(Variable variable) const { return slots_[variable] != kNonbasic; }
  [[nodiscard]] Slot slot(Variable variable) const { return slots_[variable]; }
  [[nodiscard]] Variable operator[](Slot slot) const { return members_[slot]; }
  [[nodiscard]] IndexRange<Slot> slots() const { return members_.indices(); }

  // Whether the members have changed other than by exchange(), so that nothing can be solved.
  [[nodiscard]] bool is_stale() const { return stale_; }
  [[nodiscard]] const Factorization& factors() const { return factors_; }
  void tighten() { factors_.tighten(); }
  void allow_dense_block() { factors_.allow_dense_block(); }

  void add_variable(bool is_member) {
    slots_.add(is_member ? members_.add(Variable(slots_.size())) : kNonbasic);
    stale_ = stale_ || is_member;
  }

  void assign(const ScaledProgram& program, std::span<const Variable> members) {
    slots_.assign(program.variable_count(), kNonbasic);
    members_.clear();
    for (const Variable variable : members) slots_[variable] = members_.add(variable);
    stale_ = true;
  }

  Deficiency factorize(const ScaledProgram& program, const Deadline& deadline) {
    for (auto* vector : {&column_, &by_slot_}) vector->resize(program.row_count());
    for (auto* vector : {&inverse_row_, &by_row_}) vector->resize(program.row_count());
    columns_.clear();
    for (const Variable variable : members_) columns_.add(program.column(variable));
    Deficiency deficiency = factors_.factorize(columns_, program.row_count(), deadline);
    if (deficiency.empty()) stale_ = false;
    return deficiency;
  }

  // An exchange needs both B⁻¹ times the entering column and the leaving slot's row of B⁻¹.
  void compute_column(ColumnView entering) { factors_.solve_entering(entering, column_); }
  // The column, and the result: the product of each row of B⁻¹ with the leaving one.
  const SparseVector<Slot>& compute_column_and_products(ColumnView entering) {
    factors_.solve_entering(entering, column_, inverse_row_, by_slot_);
    return by_slot_;
  }
  void compute_inverse_row(Slot leaving) { factors_.solve_leaving(leaving, inverse_row_); }
  [[nodiscard]] const SparseVector<Slot>& column() const { return column_; }
  [[nodiscard]] const SparseVector<RowIndex>& inverse_row() const { return inverse_row_; }
  void exchange(Variable entering, Slot leaving) {
    slots_[members_[leaving]] = kNonbasic;
    slots_[entering] = leaving;
    members_[leaving] = entering;
    factors_.update(leaving, column_[leaving]);
  }

  // The sum of the columns times their amounts, B⁻¹ b, and B⁻ᵀ times the members' costs. A result
  // lasts until the next of its type.
  const SparseVector<RowIndex>& combine(const ScaledProgram& program, const auto& variables,
                                        auto amount_of) {
    by_row_.clear();
    for (const Variable variable : variables) {
      const double amount = amount_of(variable);
      if (amount != 0) by_row_.add_multiple(amount, program.column(variable));
    }
    return by_row_;
  }
  const SparseVector<Slot>& solve(const SparseVector<RowIndex>& b) {
    factors_.solve(b, by_slot_);
    return by_slot_;
  }
  const SparseVector<RowIndex>& solve_transposed(const IndexedVector<Variable, double>& costs) {
    by_slot_.clear();
    for (const Slot slot : slots()) by_slot_.insert(slot, costs[members_[slot]]);
    factors_.solve_transposed(by_slot_, by_row_);
    return by_row_;
  }

 private:
  static constexpr Slot kNonbasic{UINT32_MAX};

  IndexedVector<Slot, Variable> members_;
  IndexedVector<Variable, Slot> slots_;
  BasisColumns columns_;
  Factorization factors_;
  bool stale_ = true;
  SparseVector<Slot> column_;
  SparseVector<RowIndex> inverse_row_;
  SparseVector<Slot> by_slot_;
  SparseVector<RowIndex> by_row_;
};

}  // namespace sortie::lp
