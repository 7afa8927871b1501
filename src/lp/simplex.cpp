#include "lp/simplex.hpp"

#include <vector>

#include "lp/crash.hpp"
#include "lp/optimize.hpp"

namespace sortie::lp {
namespace {

// A logical is its row's activity negated, so its bounds are the other way round.
bool is_mirrored(const Workspace& work, Variable variable) {
  return work.program().unit(variable) < 0;
}

Standing standing_of(const Workspace& work, Variable variable) {
  if (work.basis().contains(variable)) return Standing::kBasic;
  const auto [rise, fall] = work.values().freedom(variable);
  if (rise == fall) return Standing::kAtLower;
  return fall != is_mirrored(work, variable) ? Standing::kAtUpper : Standing::kAtLower;
}

}  // namespace

ColumnIndex Simplex::add_column(double cost, Bounds bounds, std::span<const Entry> entries) {
  work_.add_column(cost, bounds, entries);
  return ColumnIndex(column_count() - 1);
}

RowIndex Simplex::add_row(Bounds bounds, std::span<const RowEntry> entries) {
  work_.add_row(bounds, entries);
  return RowIndex(row_count() - 1);
}

void Simplex::set_bounds(RowIndex row, Bounds bounds) {
  work_.set_bounds(work_.program().variable(row), bounds);
}

void Simplex::set_bounds(ColumnIndex column, Bounds bounds) {
  work_.set_bounds(work_.program().variable(column), bounds);
}

void Simplex::set_cost(ColumnIndex column, double cost) {
  work_.set_cost(work_.program().variable(column), cost);
}

void Simplex::expect_long_solve(const Deadline& deadline) {
  work_.basis().allow_dense_block();
  if (work_.is_cold()) work_.try_start(crash_basis(work_.program()), deadline);
}

Status Simplex::solve(const Deadline& deadline) { return optimize(work_, deadline); }

double Simplex::objective() const {
  double sum = 0;
  for (const Variable variable : work_.program().variables()) {
    sum += work_.costs().cost(variable) * work_.values().nonbasic(variable);
  }
  for (const Slot slot : work_.basis().slots()) {
    sum += work_.costs().cost(work_.basis()[slot]) * work_.values().basic(slot).value;
  }
  return sum * work_.program().cost_unit() + work_.program().offset();
}

double Simplex::value(ColumnIndex column) const {
  const Variable variable = work_.program().variable(column);
  return work_.value(variable) * work_.program().unit(variable);
}

double Simplex::activity(RowIndex row) const {
  const Variable variable = work_.program().variable(row);
  return work_.value(variable) * work_.program().unit(variable);
}

double Simplex::dual(RowIndex row) const {
  const ScaledProgram& program = work_.program();
  return -work_.costs().dual(row) * program.cost_unit() / program.unit(program.variable(row));
}

double Simplex::reduced_cost(ColumnIndex column) const {
  const ScaledProgram& program = work_.program();
  const Variable variable = program.variable(column);
  if (work_.basis().contains(variable)) return 0;
  return work_.costs().price(program, variable) * program.cost_unit() / program.unit(variable);
}

Basis Simplex::basis() const {
  const ScaledProgram& program = work_.program();
  Basis basis;
  basis.rows.reserve(row_count());
  basis.columns.reserve(column_count());
  for (const RowIndex row : program.rows()) {
    basis.rows.add(standing_of(work_, program.variable(row)));
  }
  for (const ColumnIndex column : program.columns()) {
    basis.columns.add(standing_of(work_, program.variable(column)));
  }
  return basis;
}

void Simplex::set_basis(const Basis& basis) {
  const ScaledProgram& program = work_.program();
  std::vector<Variable> members;
  members.reserve(row_count());
  const auto assign = [&](Variable variable, Standing standing) {
    if (standing == Standing::kBasic) {
      members.push_back(variable);
    } else {
      work_.place(variable, (standing == Standing::kAtUpper) != is_mirrored(work_, variable));
    }
  };
  for (const RowIndex row : program.rows()) {
    assign(program.variable(row),
           row.value() < basis.rows.size() ? basis.rows[row] : Standing::kBasic);
  }
  for (const ColumnIndex column : program.columns()) {
    assign(program.variable(column),
           column.value() < basis.columns.size() ? basis.columns[column] : Standing::kAtLower);
  }
  work_.assign_basis(members);
}

}  // namespace sortie::lp
