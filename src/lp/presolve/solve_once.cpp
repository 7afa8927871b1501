#include "lp/presolve/solve_once.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "lp/presolve/implied_bounds.hpp"
#include "lp/presolve/reducer.hpp"
#include "lp/sifting.hpp"

namespace sortie::lp {
namespace {

constexpr double kLargestSound = 1e30;

// False if any bounds cross, or if a number is so large that arithmetic on it could overflow.
bool is_sound(const Problem& problem) {
  const auto is_modest = [](double number) { return std::abs(number) < kLargestSound; };
  const auto is_proper = [&](Bounds bounds) {
    return bounds.lower <= bounds.upper &&
           (bounds.lower == -kInfinity || is_modest(bounds.lower)) &&
           (bounds.upper == kInfinity || is_modest(bounds.upper));
  };
  for (const RowIndex row : problem.rows()) {
    if (!is_proper(problem.bounds(row))) return false;
  }
  for (const ColumnIndex column : problem.columns()) {
    if (!is_proper(problem.bounds(column)) || !is_modest(problem.cost(column)) ||
        !std::ranges::all_of(problem.entries(column), is_modest, &Entry::value)) {
      return false;
    }
  }
  return true;
}

// The remainder's solution in the original's numbering, as Postsolve::restore() takes it.
Vertex renumbered_vertex(const Problem& problem, const Remainder& left, const Simplex& simplex) {
  Vertex vertex;
  vertex.basis.rows.assign(problem.row_count(), Standing::kBasic);
  vertex.basis.columns.assign(problem.column_count(), Standing::kAtLower);
  vertex.duals.resize(problem.row_count());
  vertex.values.resize(problem.column_count());
  vertex.reduced_costs.resize(problem.column_count());
  const Basis basis = simplex.basis();
  const auto standing = [&](auto line, Standing found, double price) {
    return found != Standing::kBasic && is_point(left.problem.bounds(line)) ? side_for(price)
                                                                            : found;
  };
  for (const RowIndex row : left.problem.rows()) {
    const double dual = basis.rows[row] == Standing::kBasic ? 0 : simplex.dual(row);
    vertex.duals[left.rows[row]] = dual;
    vertex.basis.rows[left.rows[row]] = standing(row, basis.rows[row], dual);
  }
  for (const ColumnIndex column : left.problem.columns()) {
    const ColumnIndex original = left.columns[column];
    const double price = simplex.reduced_cost(column);
    vertex.values[original] = simplex.value(column);
    vertex.reduced_costs[original] = price;
    vertex.basis.columns[original] = standing(column, basis.columns[column], price);
  }
  return vertex;
}

struct PresolvedStart {
  Basis basis;
  std::size_t iterations = 0;
};

// Empty if presolve does not suit the program, or if the simplex breaks down on what is left.
std::optional<PresolvedStart> presolved_start(const Problem& problem, const Deadline& deadline) {
  // Sifting solves a wide program in fewer passes over its columns than presolve would make.
  if (is_wide(problem.row_count(), problem.column_count()) || !is_sound(problem))
    return std::nullopt;
  Postsolve postsolve;
  Remainder left = Reducer(problem, postsolve, deadline).run();
  if (!is_sound(left.problem)) return std::nullopt;
  add_implied_bounds(left.problem, deadline);
  Simplex simplex(left.problem);
  simplex.expect_long_solve(deadline);
  try {
    simplex.solve(deadline);
  } catch (const NumericalError&) {
    return std::nullopt;
  }
  Vertex vertex = renumbered_vertex(problem, left, simplex);
  postsolve.restore(vertex);
  return PresolvedStart{std::move(vertex.basis), simplex.iterations()};
}

}  // namespace

Solved solve_once(const Problem& problem, const Deadline& deadline) {
  const std::optional<PresolvedStart> start = presolved_start(problem, deadline);
  Solved solved{.simplex = Simplex(problem)};
  if (start) {
    solved.simplex.set_basis(start->basis);
    solved.simplex.expect_long_solve(deadline);
  }
  solved.status = solved.simplex.solve(deadline);
  solved.iterations = solved.simplex.iterations() + (start ? start->iterations : 0);
  return solved;
}

}  // namespace sortie::lp
