#pragma once

#include <cstddef>

#include "lp/index_set.hpp"
#include "lp/scaled_program.hpp"

namespace sortie::lp {

// A row-wise copy of the columns that could enter the basis, for computing pivot rows.
class NonbasicRows {
 public:
  // Starts again with the given columns.
  void rebuild(const ScaledProgram& program, IndexSet<Variable> members);

  // Makes room for the rows and variables that the program has gained.
  void grow(const ScaledProgram& program);

  [[nodiscard]] const IndexSet<Variable>& members() const { return members_; }
  [[nodiscard]] std::size_t column_count() const { return column_count_; }
  [[nodiscard]] std::size_t entry_count() const { return entry_count_; }
  void insert(const ScaledProgram& program, Variable variable);
  void erase(const ScaledProgram& program, Variable variable);

  // The product of `weights` with each member's column, by row or by column as is cheaper.
  void multiply(const ScaledProgram& program, const SparseVector<RowIndex>& weights,
                SparseVector<Variable>& product) const;

 private:
  ListPool<RowIndex, Nonzero<Variable>> rows_;
  IndexSet<Variable> members_;
  std::size_t column_count_ = 0;
  std::size_t entry_count_ = 0;
};

}  // namespace sortie::lp
