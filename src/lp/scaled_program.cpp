#include "lp/scaled_program.hpp"

#include <algorithm>
#include <cmath>

#include "lp/scaling.hpp"
#include "lp/tolerances.hpp"

namespace sortie::lp {
namespace {

// The tolerances suit costs whose typical size is between 1 and this.
constexpr double kLargestTypicalCost = 1024;

bool is_crossed(Bounds bounds) {
  return bounds.lower > bounds.upper || bounds.lower == kInfinity || bounds.upper == -kInfinity;
}

}  // namespace

ScaledProgram::ScaledProgram(const Problem& problem) : offset_(problem.offset()) {
  const std::size_t variables = problem.row_count() + problem.column_count();
  columns_.reserve(variables, problem.entry_count() + problem.row_count());
  costs_.reserve(variables);
  bounds_.reserve(variables);
  units_.reserve(variables);
  structurals_.reserve(problem.column_count());
  const IndexedVector<RowIndex, double> scales = choose_row_scales(problem);
  for (const RowIndex row : problem.rows()) add_logical(problem.bounds(row), scales[row]);
  for (const ColumnIndex column : problem.columns()) {
    add_column(problem.cost(column), problem.bounds(column), problem.entries(column));
  }
  scale_costs();
}

Variable ScaledProgram::add_column(double cost, Bounds bounds, std::span<const Entry> entries) {
  double largest = 0;
  for (const auto& [row, value] : entries) {
    largest = std::max(largest, std::abs(value) * row_scales_[row]);
  }
  const double unit = largest == 0 ? 1 : 1 / nearest_power_of_two(largest);
  for (const auto& [row, value] : entries) {
    if (value != 0) columns_.push({row, value * row_scales_[row] * unit});
  }
  const Variable variable = close_variable(unit, cost, bounds);
  structurals_.add(variable);
  return variable;
}

Variable ScaledProgram::add_row(Bounds bounds, std::span<const RowEntry> entries) {
  double largest = 0;
  for (const auto& [column, value] : entries) {
    largest = std::max(largest, std::abs(value) * units_[variable(column)]);
  }
  const double scale = largest == 0 ? 1 : 1 / nearest_power_of_two(largest);
  const RowIndex row(row_count());
  for (const auto& [column, value] : entries) {
    if (value == 0) continue;
    added_entries_.push_back({variable(column), {row, value * scale * units_[variable(column)]}});
  }
  return add_logical(bounds, scale);
}

Variable ScaledProgram::add_logical(Bounds bounds, double row_scale) {
  columns_.push({row_scales_.add(row_scale), 1});
  const Variable variable = close_variable(-1 / row_scale, 0, bounds);
  logicals_.add(variable);
  return variable;
}

Variable ScaledProgram::close_variable(double unit, double cost, Bounds bounds) {
  columns_.close();
  const Variable variable = units_.add(unit);
  costs_.add(cost * unit / cost_unit_);
  bounds_.add({});
  set_bounds(variable, bounds);
  return variable;
}

void ScaledProgram::set_bounds(Variable variable, Bounds bounds) {
  const double unit = units_[variable];
  Bounds scaled{bounds.lower / unit, bounds.upper / unit};
  if (unit < 0) std::swap(scaled.lower, scaled.upper);
  // Bounds that cross by a rounding error mean one value.
  if (scaled.lower > scaled.upper && scaled.lower - scaled.upper <= tolerance::kPrimal) {
    scaled.upper = scaled.lower;
  }
  if (is_crossed(bounds_[variable])) --crossed_;
  if (is_crossed(scaled)) ++crossed_;
  bounds_[variable] = scaled;
}

void ScaledProgram::set_cost(Variable variable, double cost) {
  costs_[variable] = cost * units_[variable] / cost_unit_;
}

bool ScaledProgram::merge_added_rows() {
  if (added_entries_.empty()) return false;
  std::ranges::stable_sort(added_entries_, {}, &AddedEntry::variable);
  PackedLists<Variable, Nonzero<RowIndex>> merged;
  merged.reserve(variable_count(), entry_count() + added_entries_.size());
  auto added = added_entries_.begin();
  for (const Variable variable : variables()) {
    for (const Nonzero<RowIndex>& entry : columns_[variable]) merged.push(entry);
    for (; added != added_entries_.end() && added->variable == variable; ++added) {
      merged.push(added->entry);
    }
    merged.close();
  }
  columns_ = std::move(merged);
  added_entries_.clear();
  return true;
}

// The typical cost is the geometric mean, which a few huge penalties do not sway.
void ScaledProgram::scale_costs() {
  double exponents = 0;
  double count = 0;
  for (const double cost : costs_) {
    if (cost == 0) continue;
    exponents += std::ilogb(cost);
    ++count;
  }
  if (count == 0) return;
  const double typical = std::ldexp(1.0, static_cast<int>(std::lround(exponents / count)));
  cost_unit_ = typical / std::clamp(typical, 1.0, kLargestTypicalCost);
  for (double& cost : costs_) cost /= cost_unit_;
}

}  // namespace sortie::lp
