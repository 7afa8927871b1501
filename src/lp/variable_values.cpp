#include "lp/variable_values.hpp"

namespace sortie::lp {

bool VariableValues::is_feasible() const {
  return std::ranges::all_of(basics_, [&](const BasicVariable& basic) {
    return std::abs(basic.violation()) <= tolerance_;
  });
}

void VariableValues::reset(const ScaledProgram& program) {
  bounds_ = program.bounds();
  shifted_ = false;
  nonbasic_.resize(program.variable_count());
  freedom_.resize(program.variable_count());
  for (const Variable variable : program.variables()) {
    place(program, variable, is_nearer_upper(0, bounds_[variable]));
  }
}

void VariableValues::add_variable(const ScaledProgram& program, Variable variable, bool is_basic) {
  bounds_.add(program.bounds()[variable]);
  nonbasic_.add(0);
  freedom_.add({});
  if (is_basic) {
    basics_.add({.bounds = bounds_[variable]});
  } else {
    place(program, variable, is_nearer_upper(0, bounds_[variable]));
    stale_ = stale_ || nonbasic_[variable] != 0;
  }
}

void VariableValues::follow_bounds(const ScaledProgram& program, const FactoredBasis& basis,
                                   Variable variable) {
  bounds_[variable] = program.bounds()[variable];
  if (basis.contains(variable)) {
    basics_[basis.slot(variable)].bounds = bounds_[variable];
    return;
  }
  const double old = nonbasic_[variable];
  const auto [rise, fall] = freedom_[variable];
  place(program, variable, rise == fall ? is_nearer_upper(old, bounds_[variable]) : fall);
  stale_ = stale_ || nonbasic_[variable] != old;
}

// A variable that stays basic keeps its weight, which is a better guess than none.
void VariableValues::assign_basis(const FactoredBasis& old, std::span<const Variable> members) {
  IndexedVector<Slot, BasicVariable> assigned;
  assigned.reserve(members.size());
  for (const Variable variable : members) {
    assigned.add(old.contains(variable) ? basics_[old.slot(variable)]
                                        : BasicVariable{.bounds = bounds_[variable]});
    nonbasic_[variable] = 0;
    freedom_[variable] = {};
  }
  basics_ = std::move(assigned);
}

void VariableValues::exchange(const FactoredBasis& basis, Variable entering, Slot leaving,
                              double step) {
  const double pivot = basis.column()[leaving];
  basics_[leaving] = {nonbasic_[entering] + step, bounds_[entering],
                      basics_[leaving].weight / (pivot * pivot)};
  nonbasic_[entering] = 0;
  freedom_[entering] = {};
}

void VariableValues::place(const ScaledProgram& program, Variable variable, bool at_upper) {
  const auto [lower, upper] = bounds_[variable];
  const bool movable = lower < upper && !program.is_fixed(variable);
  if (upper < kInfinity && (at_upper || lower == -kInfinity)) {
    nonbasic_[variable] = upper;
    freedom_[variable] = {.fall = movable};
  } else if (lower > -kInfinity) {
    nonbasic_[variable] = lower;
    freedom_[variable] = {.rise = movable};
  } else {
    nonbasic_[variable] = 0;
    freedom_[variable] = {.rise = true, .fall = true};
  }
  largest_ = std::max(largest_, std::abs(nonbasic_[variable]));
}

void VariableValues::recompute(const ScaledProgram& program, FactoredBasis& basis) {
  const auto negated = [&](Variable variable) { return -nonbasic_[variable]; };
  const auto& values = basis.solve(basis.combine(program, program.variables(), negated));
  for (const Slot slot : basis.slots()) basics_[slot].value = values[slot];
  stale_ = false;
}

}  // namespace sortie::lp
