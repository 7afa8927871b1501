#include <gtest/gtest.h>

#include <array>
#include <map>
#include <vector>

#include "lp/presolve/reducer.hpp"
#include "lp/presolve/solve_once.hpp"
#include "oracle/coin.hpp"
#include "oracle/reformulate.hpp"
#include "random_programs.hpp"
#include "support/trials.hpp"

namespace sortie::lp {
namespace {

// Grows a program around a feasible point, out of the structures that presolve removes.
class ReducibleMaker {
 public:
  explicit ReducibleMaker(std::uint64_t seed) : maker_(seed) {}

  Problem make(std::size_t size, bool may_be_infeasible) {
    for (std::size_t count = 0; count < size; ++count) add_column(maker_.whole(-1, 4));
    for (std::size_t count = 0; count < size; ++count) add_structure();
    if (may_be_infeasible && !rows_.empty()) {
      rows_[maker_.below(rows_.size())].bounds = maker_.bounds_around(maker_.whole(-20, 20));
    }
    Problem problem;
    std::vector<std::vector<Entry>> entries(columns_.size());
    for (const Row& row : rows_) {
      const RowIndex added = problem.add_row(row.bounds);
      for (const auto& [column, value] : row.terms) entries[column].push_back({added, value});
    }
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      problem.add_column(columns_[column].cost, columns_[column].bounds, entries[column]);
    }
    return problem;
  }

 private:
  using Terms = std::map<std::size_t, double>;
  struct Row {
    Terms terms;
    Bounds bounds;
  };
  struct Column {
    double cost = 0;
    double point = 0;
    Bounds bounds;
  };

  double factor() { return std::array{1.0, -1.0, 2.0, -2.0, 0.5, 3.0}[maker_.below(6)]; }

  std::size_t add_column(double cost, double point = 0) {
    Bounds bounds = maker_.bounds_around(point);
    // Most programs should have an optimum.
    if (cost > 0 && maker_.below(8) > 0) bounds.lower = point - maker_.whole(0, 3);
    if (cost < 0 && maker_.below(8) > 0) bounds.upper = point + maker_.whole(0, 3);
    columns_.push_back({cost, point, bounds});
    return columns_.size() - 1;
  }

  Terms terms(int count) {
    Terms result;
    for (; count > 0; --count) result[maker_.below(columns_.size())] = factor();
    return result;
  }

  void add_row(const Terms& terms, bool is_equation) {
    double sum = 0;
    for (const auto& [column, value] : terms) sum += value * columns_[column].point;
    rows_.push_back({terms, is_equation ? exactly(sum) : maker_.bounds_around(sum)});
  }

  void add_structure() {
    const bool is_equation = maker_.below(3) == 0;
    switch (maker_.below(9)) {
      case 0:
        return add_row(terms(1), false);
      case 1:
        return add_row(terms(2), true);
      case 2:
        return add_row_with_slack(is_equation);
      case 3:
        return add_forcing_row();
      case 4:
        return add_parallel_row();
      case 5:
        return add_parallel_column();
      default:
        return add_row(terms(maker_.whole(3, 6)), is_equation);
    }
  }

  void add_row_with_slack(bool is_equation) {
    Terms row = terms(maker_.whole(2, 4));
    row[add_column(maker_.whole(-1, 1), maker_.whole(-2, 2))] = factor();
    add_row(row, is_equation);
  }

  void add_forcing_row() {
    Terms row;
    const double sign = factor() > 0 ? 1 : -1;
    for (const auto& [column, value] : terms(5)) {
      const auto [cost, point, bounds] = columns_[column];
      if (point == (sign * value > 0 ? bounds.lower : bounds.upper)) row[column] = value;
    }
    add_row(row, true);
    rows_.back().bounds = rows_.back().bounds + Bounds{-kInfinity, 0} * sign;
  }

  void add_parallel_row() {
    if (rows_.empty()) return;
    Terms row = rows_[maker_.below(rows_.size())].terms;
    const double multiple = factor();
    for (auto& term : row) term.second *= multiple;
    add_row(row, false);
  }

  void add_parallel_column() {
    const std::size_t model = maker_.below(columns_.size());
    const double multiple = factor();
    const std::size_t copy =
        add_column(multiple * columns_[model].cost + (maker_.below(3) == 0 ? factor() : 0));
    for (Row& row : rows_) {
      if (row.terms.contains(model)) row.terms[copy] = multiple * row.terms[model];
    }
  }

  ProgramMaker maker_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
};

Problem reducible_program(std::uint64_t seed) {
  return ReducibleMaker(seed).make(seed % 10 == 0 ? 60 : 2 + seed % 13, seed % 3 == 0);
}

std::size_t basic_count(const Basis& basis) {
  return static_cast<std::size_t>(std::ranges::count(basis.rows, Standing::kBasic) +
                                  std::ranges::count(basis.columns, Standing::kBasic));
}

TEST(Presolve, AgreesWithClpOnReducibleProgramsOfEveryStatus) {
  std::map<Status, int> seen;
  int cleaned_up = 0;
  for (std::uint64_t seed = 0; seed < test::trials(1600U); ++seed) {
    const Problem problem = reducible_program(seed);
    const Solved solved = solve_once(problem);
    ASSERT_TRUE(agrees_with_clp(problem, solved.status, solved.simplex)) << "seed " << seed;
    ASSERT_EQ(basic_count(solved.simplex.basis()), problem.row_count()) << "seed " << seed;
    ++seen[solved.status];
    if (solved.status == Status::kOptimal && solved.simplex.iterations() > 0) ++cleaned_up;
  }
  EXPECT_GT(seen[Status::kOptimal], test::trials(600));
  EXPECT_GT(seen[Status::kInfeasible], test::trials(100));
  EXPECT_GT(seen[Status::kUnbounded], test::trials(50));
  // The simplex would mend a wrong reduction, so only its idleness shows that they are right.
  EXPECT_EQ(cleaned_up, 0);
}

TEST(Presolve, RemovesMostOfAReducibleProgram) {
  std::size_t before = 0;
  std::size_t after = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Problem problem = reducible_program(seed);
    Postsolve postsolve;
    const Problem left = Reducer(problem, postsolve, {}).run().problem;
    before += problem.row_count() + problem.column_count();
    after += left.row_count() + left.column_count();
  }
  EXPECT_LT(2 * after, before);
}

TEST(Presolve, TheUnitsOfRowsAndColumnsDoNotChangeTheAnswer) {
  for (std::uint64_t seed = 0; seed < test::trials(800U); ++seed) {
    const Problem problem = reducible_program(seed);
    Simplex plain(problem);
    const Solved rescaled = solve_once(test::disguised(problem, seed, 3));
    ASSERT_EQ(rescaled.status, plain.solve()) << "seed " << seed;
    if (rescaled.status != Status::kOptimal) continue;
    EXPECT_NEAR(rescaled.simplex.objective(), plain.objective(), 1e-6) << "seed " << seed;
  }
}

TEST(Presolve, CrossedBoundsAreInfeasible) {
  Problem problem = reducible_program(1);
  problem.set_bounds(ColumnIndex(0), {2, 1});
  EXPECT_EQ(solve_once(problem).status, Status::kInfeasible);
}

TEST(Presolve, StopsAtItsDeadline) {
  const Problem problem = reducible_program(10);
  Postsolve postsolve;
  Reducer reducer(problem, postsolve, Deadline(Deadline::Clock::now()));
  EXPECT_THROW(reducer.run(), DeadlineExpired);
}

// The least last x, with x[0] >= 1 and each x = `ratio` times the one before.
Problem geometric_chain(std::size_t length, double ratio) {
  Problem problem;
  for (std::size_t link = 0; link < length; ++link) problem.add_row({0, 0});
  for (std::size_t link = 0; link <= length; ++link) {
    std::vector<Entry> entries;
    if (link > 0) entries.push_back({RowIndex(link - 1), -1});
    if (link < length) entries.push_back({RowIndex(link), ratio});
    problem.add_column(link == length ? 1 : 0, {link == 0 ? 1.0 : 0.0, kInfinity}, entries);
  }
  return problem;
}

TEST(Presolve, SolvesAChainOfEquationsWithNoPivot) {
  const Solved solved = solve_once(geometric_chain(10, 2));
  ASSERT_EQ(solved.status, Status::kOptimal);
  EXPECT_EQ(solved.simplex.objective(), 1024);
  EXPECT_EQ(solved.iterations, 0U);
}

TEST(Crash, SparesThePivotsThatWouldTakeEquationsOutOfTheBasis) {
  const Problem problem = geometric_chain(50, 1);
  Simplex plain(problem);
  Simplex crashed(problem);
  crashed.expect_long_solve();
  ASSERT_TRUE(solves_like_clp(problem, plain));
  ASSERT_TRUE(solves_like_clp(problem, crashed));
  EXPECT_LT(crashed.iterations(), plain.iterations() / 2);
}

}  // namespace
}  // namespace sortie::lp
