#include "lp/simplex.hpp"

#include <vector>

#include "lp/optimize.hpp"
#include "lp/workspace.hpp"

namespace sortie::lp {
namespace {

// A logical is its row's activity negated, so its bounds are the other way round.
bool is_mirrored(const Workspace& work, Variable variable) {
  return work.program.unit(variable) < 0;
}

Standing standing_of(const Workspace& work, Variable variable) {
  if (work.is_basic(variable)) return Standing::kBasic;
  const auto [rise, fall] = work.freedom[variable];
  if (rise == fall) return Standing::kAtLower;
  return fall != is_mirrored(work, variable) ? Standing::kAtUpper : Standing::kAtLower;
}

}  // namespace

Simplex::Simplex(const Problem& problem) : work_(std::make_unique<Workspace>(problem)) {}
Simplex::Simplex(const Simplex& other) : work_(std::make_unique<Workspace>(*other.work_)) {}
Simplex::Simplex(Simplex&& other) noexcept = default;
Simplex& Simplex::operator=(Simplex&& other) noexcept = default;
Simplex::~Simplex() = default;

Simplex& Simplex::operator=(const Simplex& other) {
  if (this == &other) return *this;
  if (work_) {
    *work_ = *other.work_;  // Reuses the memory.
  } else {
    work_ = std::make_unique<Workspace>(*other.work_);
  }
  return *this;
}

std::size_t Simplex::row_count() const { return work_->program.row_count(); }
std::size_t Simplex::column_count() const { return work_->program.column_count(); }

ColumnIndex Simplex::add_column(double cost, Bounds bounds, std::span<const Entry> entries) {
  work_->admit_column(work_->program.add_column(cost, bounds, entries));
  return ColumnIndex(column_count() - 1);
}

RowIndex Simplex::add_row(Bounds bounds, std::span<const RowEntry> entries) {
  work_->admit_row(work_->program.add_row(bounds, entries));
  return RowIndex(row_count() - 1);
}

void Simplex::set_bounds(RowIndex row, Bounds bounds) {
  const Variable variable = work_->program.variable(row);
  work_->program.set_bounds(variable, bounds);
  work_->admit_bounds(variable);
}

void Simplex::set_bounds(ColumnIndex column, Bounds bounds) {
  const Variable variable = work_->program.variable(column);
  work_->program.set_bounds(variable, bounds);
  work_->admit_bounds(variable);
}

void Simplex::set_cost(ColumnIndex column, double cost) {
  const Variable variable = work_->program.variable(column);
  work_->program.set_cost(variable, cost);
  work_->admit_cost(variable);
}

Status Simplex::solve(const Deadline& deadline) { return optimize(*work_, deadline); }

double Simplex::objective() const {
  double sum = 0;
  for (const Variable variable : work_->program.variables()) {
    sum += work_->costs[variable] * work_->values[variable];
  }
  for (const Slot slot : work_->basis.indices()) {
    sum += work_->costs[work_->basis[slot]] * work_->basics[slot].value;
  }
  return sum * work_->program.cost_unit() + work_->program.offset();
}

double Simplex::value(ColumnIndex column) const {
  const Variable variable = work_->program.variable(column);
  return work_->value(variable) * work_->program.unit(variable);
}

double Simplex::activity(RowIndex row) const {
  const Variable variable = work_->program.variable(row);
  return work_->value(variable) * work_->program.unit(variable);
}

double Simplex::dual(RowIndex row) const {
  const ScaledProgram& program = work_->program;
  return -work_->duals[row] * program.cost_unit() / program.unit(program.variable(row));
}

double Simplex::reduced_cost(ColumnIndex column) const {
  const ScaledProgram& program = work_->program;
  const Variable variable = program.variable(column);
  if (work_->is_basic(variable)) return 0;
  return (work_->costs[variable] - program.dot(variable, work_->duals)) * program.cost_unit() /
         program.unit(variable);
}

std::size_t Simplex::iterations() const { return work_->iterations; }

Basis Simplex::basis() const {
  const ScaledProgram& program = work_->program;
  Basis basis;
  basis.rows.reserve(row_count());
  basis.columns.reserve(column_count());
  for (const RowIndex row : program.rows()) {
    basis.rows.add(standing_of(*work_, program.variable(row)));
  }
  for (const ColumnIndex column : program.columns()) {
    basis.columns.add(standing_of(*work_, program.variable(column)));
  }
  return basis;
}

void Simplex::set_basis(const Basis& basis) {
  const ScaledProgram& program = work_->program;
  std::vector<Variable> members;
  members.reserve(row_count());
  const auto assign = [&](Variable variable, Standing standing) {
    if (standing == Standing::kBasic) {
      members.push_back(variable);
    } else {
      work_->place(variable, (standing == Standing::kAtUpper) != is_mirrored(*work_, variable));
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
  work_->assign_basis(members);
  work_->cold = false;
}

}  // namespace sortie::lp
