#include "random_programs.hpp"

#include <cmath>
#include <set>

#include "oracle/coin.hpp"
#include "oracle/netlib.hpp"

namespace sortie::lp {
namespace {

constexpr double kSlack = 1e-6;

// Within the bounds, and at the one that a nonzero price calls for.
bool is_complementary(double value, Bounds bounds, double price) {
  const double slack = kSlack * (1 + std::abs(value));
  if (value < bounds.lower - slack || value > bounds.upper + slack) return false;
  if (price > kSlack) return value <= bounds.lower + slack;
  return price >= -kSlack || value >= bounds.upper - slack;
}

}  // namespace

int ProgramMaker::whole(int least, int most) {
  const int count = most - least + 1;
  return least + static_cast<int>(below(static_cast<std::size_t>(count)));
}

Bounds ProgramMaker::bounds_around(double point) {
  Bounds bounds{point - whole(0, 2), point + whole(0, 2)};
  if (below(4) == 0) bounds.lower = -kInfinity;
  if (below(3) == 0) bounds.upper = kInfinity;
  return bounds;
}

std::vector<Entry> ProgramMaker::entries(std::size_t rows) {
  std::vector<Entry> result;
  for (const RowIndex row : IndexRange<RowIndex>(rows)) {
    if (below(rows + 2) < 4) result.push_back({row, static_cast<double>(whole(-3, 3))});
  }
  return result;
}

Problem ProgramMaker::feasible(std::size_t rows, std::size_t columns) {
  Problem problem;
  problem.set_offset(whole(-5, 5));
  IndexedVector<RowIndex, double> activities(rows);
  for (std::size_t row = 0; row < rows; ++row) problem.add_row({});
  for (std::size_t column = 0; column < columns; ++column) {
    const double point = whole(-2, 3);
    const Bounds bounds = bounds_around(point);
    const std::vector<Entry> nonzeros = entries(rows);
    for (const auto& [row, value] : nonzeros) activities[row] += value * point;
    problem.add_column(whole(-4, 4), bounds, nonzeros);
  }
  for (const RowIndex row : problem.rows()) problem.set_bounds(row, bounds_around(activities[row]));
  return problem;
}

Problem ProgramMaker::partitioning(std::size_t rows, std::size_t columns) {
  Problem problem;
  for (std::size_t row = 0; row < rows; ++row) {
    problem.add_column(100, {}, std::vector<Entry>{{problem.add_row({1, 1}), 1}});
  }
  for (std::size_t column = 0; column < columns; ++column) {
    std::set<std::size_t> covered;
    for (int count = whole(2, 5); count > 0; --count) covered.insert(below(rows));
    std::vector<Entry> nonzeros;
    nonzeros.reserve(covered.size());
    for (const std::size_t row : covered) nonzeros.push_back({RowIndex(row), 1});
    problem.set_integer(problem.add_column(whole(10, 90), {0, 1}, nonzeros));
  }
  return problem;
}

testing::AssertionResult is_certified_optimal(const Problem& problem, const Simplex& simplex) {
  IndexedVector<RowIndex, double> activities(problem.row_count());
  double objective = problem.offset();
  for (const ColumnIndex column : problem.columns()) {
    double reduced_cost = problem.cost(column);
    for (const auto& [row, value] : problem.entries(column)) {
      activities[row] += value * simplex.value(column);
      reduced_cost -= value * simplex.dual(row);
    }
    objective += problem.cost(column) * simplex.value(column);
    if (std::abs(reduced_cost - simplex.reduced_cost(column)) > kSlack ||
        !is_complementary(simplex.value(column), problem.bounds(column), reduced_cost)) {
      return testing::AssertionFailure() << "column " << column.value() << " is not optimal";
    }
  }
  for (const RowIndex row : problem.rows()) {
    if (!test::objectives_agree(simplex.activity(row), activities[row]) ||
        !is_complementary(activities[row], problem.bounds(row), simplex.dual(row))) {
      return testing::AssertionFailure() << "row " << row.value() << " is not optimal";
    }
  }
  if (test::objectives_agree(simplex.objective(), objective)) return testing::AssertionSuccess();
  return testing::AssertionFailure() << simplex.objective() << " is not the values' cost";
}

testing::AssertionResult agrees_with_clp(const Problem& problem, Status status,
                                         const Simplex& simplex) {
  const test::OracleAnswer expected = test::solve_with_clp(problem);
  if (status != expected.status) {
    return testing::AssertionFailure() << "status " << static_cast<int>(status) << ", but Clp's is "
                                       << static_cast<int>(expected.status);
  }
  if (status != Status::kOptimal) return testing::AssertionSuccess();
  if (!test::objectives_agree(simplex.objective(), expected.objective)) {
    return testing::AssertionFailure()
           << "objective " << simplex.objective() << ", but Clp's is " << expected.objective;
  }
  return is_certified_optimal(problem, simplex);
}

testing::AssertionResult solves_like_clp(const Problem& problem, Simplex& simplex) {
  return agrees_with_clp(problem, simplex.solve(), simplex);
}

}  // namespace sortie::lp
