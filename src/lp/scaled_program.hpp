#pragma once

#include <cstddef>
#include <span>

#include "lp/pivot_sequence.hpp"
#include "lp/problem.hpp"

namespace sortie::lp {

// The program as the simplex sees it: minimise cost · x with A x = 0 and x within bounds. Each row
// has a logical variable, a unit column whose value is minus the row's activity. Variables are
// numbered as they are added, so that neither a new row nor a new column renumbers any.
class ScaledProgram {
 public:
  explicit ScaledProgram(const Problem& problem);

  // These take the user's units.
  Variable add_column(double cost, Bounds bounds, std::span<const Entry> entries);
  Variable add_row(Bounds bounds, std::span<const RowEntry> entries);
  void set_bounds(Variable variable, Bounds bounds);
  void set_cost(Variable variable, double cost);

  // Puts the entries of added rows into their columns, which are incomplete until then. Returns
  // whether there were any.
  bool merge_added_rows();

  [[nodiscard]] std::size_t row_count() const { return logicals_.size(); }
  [[nodiscard]] std::size_t column_count() const { return structurals_.size(); }
  [[nodiscard]] std::size_t variable_count() const { return costs_.size(); }
  [[nodiscard]] std::size_t entry_count() const { return columns_.item_count(); }
  [[nodiscard]] IndexRange<RowIndex> rows() const { return logicals_.indices(); }
  [[nodiscard]] IndexRange<ColumnIndex> columns() const { return structurals_.indices(); }
  [[nodiscard]] IndexRange<Variable> variables() const { return costs_.indices(); }
  [[nodiscard]] std::span<const Variable> logicals() const { return logicals_; }
  [[nodiscard]] Variable variable(RowIndex row) const { return logicals_[row]; }
  [[nodiscard]] Variable variable(ColumnIndex column) const { return structurals_[column]; }

  [[nodiscard]] ColumnView column(Variable variable) const { return columns_[variable]; }
  [[nodiscard]] const IndexedVector<Variable, double>& costs() const { return costs_; }
  [[nodiscard]] const IndexedVector<Variable, Bounds>& bounds() const { return bounds_; }
  [[nodiscard]] bool is_fixed(Variable variable) const {
    return bounds_[variable].lower == bounds_[variable].upper;
  }
  [[nodiscard]] bool has_crossed_bounds() const { return crossed_ > 0; }

  // The product of a column with a vector over the rows.
  template <typename Vector>
  [[nodiscard]] double dot(Variable variable, const Vector& vector) const {
    double sum = 0;
    for (const auto& [row, value] : columns_[variable]) sum += value * vector[row];
    return sum;
  }

  // The user's value or activity for each unit of a variable. It is negative for a logical.
  [[nodiscard]] double unit(Variable variable) const { return units_[variable]; }
  // The user's cost for each unit of scaled cost.
  [[nodiscard]] double cost_unit() const { return cost_unit_; }
  [[nodiscard]] double offset() const { return offset_; }

 private:
  struct AddedEntry {
    Variable variable;
    Nonzero<RowIndex> entry;
  };

  Variable add_logical(Bounds bounds, double row_scale);
  Variable close_variable(double unit, double cost, Bounds bounds);
  void scale_costs();

  PackedLists<Variable, Nonzero<RowIndex>> columns_;
  std::vector<AddedEntry> added_entries_;
  IndexedVector<Variable, double> costs_;
  IndexedVector<Variable, Bounds> bounds_;
  IndexedVector<Variable, double> units_;
  IndexedVector<RowIndex, double> row_scales_;
  IndexedVector<RowIndex, Variable> logicals_;
  IndexedVector<ColumnIndex, Variable> structurals_;
  double cost_unit_ = 1;
  double offset_ = 0;
  std::size_t crossed_ = 0;
};

}  // namespace sortie::lp
