#include "lp/workspace.hpp"

#include <algorithm>
#include <cmath>

namespace sortie::lp {
namespace {

// Updated values are trusted for this many iterations, which spares a short warm solve the passes
// over the whole matrix.
constexpr std::size_t kTrustedIterations = 16;
// Unless numbers above this have been in play, whose rounding errors outlast them.
constexpr double kLargestTrusted = 1e6;

bool is_nearer_upper(double value, Bounds bounds) {
  return bounds.upper - value < value - bounds.lower;
}

}  // namespace

Workspace::Workspace(const Problem& problem)
    : program(problem),
      values(program.variable_count()),
      freedom(program.variable_count()),
      duals(program.row_count()) {
  start_over();
}

void Workspace::start_over() {
  costs = program.costs();
  bounds = program.bounds();
  costs_shifted = bounds_shifted = false;
  cold = true;
  reserve.reset(program.variable_count());
  reduced_costs.assign(program.variable_count(), 0);
  slots.assign(program.variable_count(), kNonbasic);
  for (const Variable variable : program.variables()) {
    place(variable, is_nearer_upper(0, bounds[variable]));
  }
  std::vector<Variable> logicals;
  logicals.reserve(program.row_count());
  for (const RowIndex index : program.rows()) logicals.push_back(program.variable(index));
  assign_basis(logicals);
}

bool Workspace::is_primal_feasible() const {
  return std::all_of(basics.begin(), basics.end(), [&](const BasicVariable& basic) {
    return std::abs(basic.violation()) <= primal_tolerance;
  });
}

void Workspace::admit_row(Variable logical) {
  costs.add(0);
  bounds.add(program.bounds()[logical]);
  slots.add(basis.add(logical));
  basics.add({.bounds = bounds[logical]});
  values.add(0);
  freedom.add({});
  reduced_costs.add(0);
  duals.add(0);
  nonbasic_rows.grow(program);
  reserve.grow(program.variable_count());
  factors_stale = true;
}

void Workspace::admit_column(Variable variable) {
  costs.add(program.costs()[variable]);
  bounds.add(program.bounds()[variable]);
  slots.add(kNonbasic);
  values.add(0);
  freedom.add({});
  reduced_costs.add(0);
  nonbasic_rows.grow(program);
  reserve.grow(program.variable_count());
  place(variable, is_nearer_upper(0, bounds[variable]));
  allow_to_enter(variable);
  values_stale = values_stale || values[variable] != 0;
}

void Workspace::admit_bounds(Variable variable) {
  bounds[variable] = program.bounds()[variable];
  if (is_basic(variable)) {
    basics[slots[variable]].bounds = bounds[variable];
    return;
  }
  const double old = values[variable];
  const auto [rise, fall] = freedom[variable];
  place(variable, rise == fall ? is_nearer_upper(old, bounds[variable]) : fall);
  values_stale = values_stale || values[variable] != old;
  if (!program.is_fixed(variable)) {
    allow_to_enter(variable);
  } else if ((rise || fall) && !reserve.contains(variable)) {
    // Taking it out of the rows now would cost more than carrying it for a while.
    ++fixed_since_rebuild_;
  }
}

void Workspace::admit_cost(Variable variable) {
  const double change = program.costs()[variable] - costs[variable];
  costs[variable] = program.costs()[variable];
  if (is_basic(variable)) {
    duals_stale = duals_stale || change != 0;
  } else {
    allow_to_enter(variable);
  }
}

void Workspace::call_up(Variable variable) {
  reserve.erase(variable);
  allow_to_enter(variable);
}

void Workspace::allow_to_enter(Variable variable) {
  if (!is_in_play(variable)) return;
  reduced_costs[variable] = costs[variable] - program.dot(variable, duals);
  if (!rows_stale_ && !nonbasic_rows.members().contains(variable))
    nonbasic_rows.insert(program, variable);
}

void Workspace::assign_basis(const std::vector<Variable>& members) {
  // A variable that stays basic keeps its weight, which is a better guess than none.
  IndexedVector<Slot, BasicVariable> assigned;
  assigned.reserve(members.size());
  for (const Variable variable : members) {
    assigned.add(is_basic(variable) ? basics[slots[variable]]
                                    : BasicVariable{.bounds = bounds[variable]});
  }
  for (const Variable variable : basis) slots[variable] = kNonbasic;
  basis.clear();
  for (const Variable variable : members) {
    slots[variable] = basis.add(variable);
    reserve.erase(variable);
    values[variable] = 0;
    freedom[variable] = {};
  }
  basics = std::move(assigned);
  factors_stale = rows_stale_ = true;
}

void Workspace::place(Variable variable, bool at_upper) {
  const auto [lower, upper] = bounds[variable];
  const bool movable = lower < upper && !program.is_fixed(variable);
  if (upper < kInfinity && (at_upper || lower == -kInfinity)) {
    values[variable] = upper;
    freedom[variable] = {.fall = movable};
  } else if (lower > -kInfinity) {
    values[variable] = lower;
    freedom[variable] = {.rise = movable};
  } else {
    values[variable] = 0;
    freedom[variable] = {.rise = true, .fall = true};
  }
  largest_number_ = std::max(largest_number_, std::abs(values[variable]));
}

void Workspace::prepare(const Deadline& deadline) {
  column.resize(program.row_count());
  inverse_row.resize(program.row_count());
  row.resize(program.variable_count());
  row_scratch.resize(program.row_count());
  slot_scratch.resize(program.row_count());
  primal_tolerance = tolerance::kPrimal;

  if (program.merge_added_rows() || 4 * fixed_since_rebuild_ > nonbasic_rows.column_count()) {
    rows_stale_ = true;
  }
  if (factors_stale) refactorize(deadline);
  if (rows_stale_) rebuild_nonbasic_rows();
  deadline.check();
  if (values_stale) compute_values();
  if (duals_stale) compute_duals();
}

void Workspace::rebuild_nonbasic_rows() {
  IndexSet<Variable> members;
  members.reset(program.variable_count());
  for (const Variable variable : program.variables()) {
    members.set(variable, !is_basic(variable) && is_in_play(variable));
  }
  nonbasic_rows.rebuild(program, std::move(members));
  rows_stale_ = false;
  fixed_since_rebuild_ = 0;
}

void Workspace::refresh(const Deadline& deadline) {
  compute_values();
  compute_duals();
  refreshed_at_ = iterations;
  if (factors.updates() > 0 && residual() > tolerance::kResidual) refactorize(deadline);
}

void Workspace::refactorize(const Deadline& deadline) {
  while (true) {
    basis_columns_.clear();
    for (const Variable variable : basis) basis_columns_.add(program.column(variable));
    const Deficiency deficiency = factors.factorize(basis_columns_, program.row_count(), deadline);
    if (deficiency.empty()) break;
    repair(deficiency);
  }
  factors_stale = false;
  if (rows_stale_) rebuild_nonbasic_rows();
  deadline.check();
  compute_values();
  compute_duals();
  refreshed_at_ = iterations;
}

void Workspace::repair(const Deficiency& deficiency) {
  // Pivots that end in a singular basis were computed too loosely.
  if (!factors_stale) factors.tighten();
  std::vector<Variable> members;
  for (const Slot slot : basis.indices()) {
    if (std::ranges::binary_search(deficiency.dependent, slot)) {
      place(basis[slot], is_nearer_upper(basics[slot].value, basics[slot].bounds));
    } else {
      members.push_back(basis[slot]);
    }
  }
  for (const RowIndex index : deficiency.uncovered) members.push_back(program.variable(index));
  assign_basis(members);
}

void Workspace::compute_values() {
  row_scratch.clear();
  for (const Variable variable : program.variables()) {
    if (values[variable] != 0)
      row_scratch.add_multiple(-values[variable], program.column(variable));
  }
  factors.solve(row_scratch, slot_scratch);
  for (const Slot slot : basis.indices()) basics[slot].value = slot_scratch[slot];
  values_stale = false;
}

void Workspace::compute_duals() {
  slot_scratch.clear();
  for (const Slot slot : basis.indices()) slot_scratch.insert(slot, costs[basis[slot]]);
  factors.solve_transposed(slot_scratch, row_scratch);
  for (const RowIndex index : program.rows()) duals[index] = row_scratch[index];
  nonbasic_rows.members().for_each([&](Variable variable) {
    reduced_costs[variable] = costs[variable] - program.dot(variable, duals);
  });
  duals_stale = false;
}

// The largest error in A x = 0, or relative error in a basic variable's zero reduced cost.
double Workspace::residual() {
  double largest = 0;
  row_scratch.clear();
  for (const Variable variable : program.variables()) {
    const double amount = value(variable);
    if (amount != 0) row_scratch.add_multiple(amount, program.column(variable));
  }
  for (const RowIndex index : row_scratch.indices()) {
    largest = std::max(largest, std::abs(row_scratch[index]));
  }
  for (const Variable variable : basis) {
    const double error = costs[variable] - program.dot(variable, duals);
    largest = std::max(largest, std::abs(error) / (1 + std::abs(costs[variable])));
  }
  return largest;
}

void Workspace::restore_costs() {
  if (!costs_shifted) return;
  costs = program.costs();
  costs_shifted = false;
  compute_duals();
}

void Workspace::restore_bounds() {
  if (!bounds_shifted) return;
  bounds = program.bounds();
  bounds_shifted = false;
  for (const Variable variable : program.variables()) {
    if (is_basic(variable)) {
      basics[slots[variable]].bounds = bounds[variable];
    } else {
      place(variable, freedom[variable].fall);
    }
  }
  compute_values();
}

void Workspace::compute_column(Variable entering) {
  factors.solve_entering(program.column(entering), column);
}

void Workspace::compute_inverse_row(Slot leaving) {
  factors.solve_leaving(leaving, inverse_row);
  basics[leaving].weight = inverse_row.squared_norm();
}

void Workspace::compute_row() { nonbasic_rows.multiply(program, inverse_row, row); }

bool Workspace::pivots_agree(Variable entering, Slot leaving) const {
  return std::abs(row[entering] - column[leaving]) <
         tolerance::kPivotAgreement * std::abs(column[leaving]);
}

void Workspace::pivot(Variable entering, Slot leaving, double step, bool leaves_at_upper) {
  const Variable left = basis[leaving];
  const double dual_step = reduced_costs[entering] / column[leaving];
  largest_number_ = std::max({largest_number_, std::abs(step), std::abs(dual_step)});
  if (dual_step != 0) {
    for (const Variable variable : row.indices())
      reduced_costs[variable] -= dual_step * row[variable];
    for (const RowIndex index : inverse_row.indices())
      duals[index] += dual_step * inverse_row[index];
  }
  reduced_costs[entering] = 0;
  reduced_costs[left] = -dual_step;

  basis[leaving] = entering;
  basics[leaving] = {values[entering] + step, bounds[entering],
                     basics[leaving].weight / (column[leaving] * column[leaving])};
  slots[entering] = leaving;
  values[entering] = 0;
  freedom[entering] = {};
  nonbasic_rows.erase(program, entering);

  slots[left] = kNonbasic;
  place(left, leaves_at_upper);
  if (!program.is_fixed(left)) nonbasic_rows.insert(program, left);

  factors.update(leaving, column[leaving]);
  ++iterations;
}

bool Workspace::wants_fresh_factors() const {
  return factors.is_worn(nonbasic_rows.entry_count() + 4 * program.variable_count());
}

bool Workspace::has_drifted() const {
  return iterations - refreshed_at_ > (largest_number_ > kLargestTrusted ? 0 : kTrustedIterations);
}

double Workspace::jitter() {
  return 1 + static_cast<double>(random_()) / static_cast<double>(std::minstd_rand::max());
}

}  // namespace sortie::lp
