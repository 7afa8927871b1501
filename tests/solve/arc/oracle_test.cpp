#include <gtest/gtest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "oracle/coin.hpp"
#include "solve/arc/instance.hpp"
#include "solve/arc/paper_model.hpp"
#include "support/objectives.hpp"
#include "support/trials.hpp"

namespace sortie::test {
namespace {

constexpr std::uint64_t kInstances = 300;
constexpr std::size_t kAnySize = std::numeric_limits<std::size_t>::max();
constexpr double kSolverError = 1e-4;

double clp_optimum(const lp::Problem& problem) {
  const OracleAnswer answer = solve_with_clp(problem);
  EXPECT_EQ(answer.status, lp::Status::kOptimal);
  return answer.objective;
}

std::vector<Cost> solve_all(const ArcInstance& instance, bool shrinking = false) {
  const auto problem = instance.pose();
  problem->bound({});
  std::vector<Cost> costs;
  for (std::size_t i = 0; i < instance.question.alternatives.size(); ++i) {
    if (shrinking) problem->shrink();
    costs.push_back(problem->solve(i, {}));
  }
  return costs;
}

Cost total_cost(const ArcInstance& instance, std::size_t alternative, Cost second_stage) {
  const Order& order = instance.question.alternatives[alternative];
  return first_stage_cost(instance.town.system, instance.town.state, order) + second_stage;
}

TEST(ArcOracle, OptimumIsThatOfThePapersModelWithACommodityForEachUnit) {
  // The paper's model here places moving units on the sphere, and ours in the plane of a triangle.
  constexpr double kGeometryError = 0.02;
  for (std::uint64_t seed = 0; seed < trials(kInstances); ++seed) {
    const ArcInstance instance = random_arc_instance(seed, 4);
    const std::vector<Cost> costs = solve_all(instance);
    const std::size_t alternative = (seed / 2) % costs.size();
    EXPECT_NEAR(costs[alternative].value(), clp_optimum(write_paper_model(instance, alternative)),
                kGeometryError)
        << "seed " << seed;
  }
}

// So many periods make too many rows for the dense simplex.
TEST(ArcOracle, OptimumIsThatOfTheFullProgramWithShortPeriods) {
  for (std::uint64_t seed = 0; seed < trials(16U); ++seed) {
    ArcInstance instance = random_arc_instance(seed, 6);
    instance.step = Seconds(40);
    const auto problem = instance.pose();
    problem->bound({});
    const lp::Problem program = problem->full_program(0, kAnySize).value_or(lp::Problem{});
    EXPECT_NEAR(problem->solve(0, {}).value(), clp_optimum(program), kSolverError)
        << "seed " << seed;
  }
}

TEST(ArcOracle, OptimumIsThatOfTheFullProgram) {
  for (std::uint64_t seed = 0; seed < trials(kInstances); ++seed) {
    const ArcInstance instance = random_arc_instance(seed);
    const auto problem = instance.pose();
    problem->bound({});
    for (std::size_t i = 0; i < instance.question.alternatives.size(); ++i) {
      const lp::Problem program = problem->full_program(i, kAnySize).value_or(lp::Problem{});
      EXPECT_EQ(program.offset(), 0);
      EXPECT_NEAR(problem->solve(i, {}).value(), clp_optimum(program), kSolverError)
          << "seed " << seed << ", alternative " << i;
    }
  }
}

TEST(ArcOracle, OptimumAndBoundsHoldOnRoadsThatBreakTheTriangleInequality) {
  for (std::uint64_t seed = 0; seed < trials(kInstances); ++seed) {
    const ArcInstance instance = random_road_arc_instance(seed);
    const auto problem = instance.pose();
    const std::vector<Score> scores = problem->bound({});
    for (std::size_t i = 0; i < scores.size(); ++i) {
      const double optimum =
          clp_optimum(problem->full_program(i, kAnySize).value_or(lp::Problem{}));
      ASSERT_NEAR(problem->solve(i, {}).value(), optimum, kSolverError) << "seed " << seed;
      ASSERT_LE(scores[i].cost.value(), optimum + kSolverError) << "seed " << seed;
    }
  }
}

TEST(ArcOracle, OptimumAndBoundsAreThoseOfThePapersModelWithStepsAndCurves) {
  for (std::uint64_t seed = 0; seed < trials(24U); ++seed) {
    ArcInstance instance = random_arc_instance(seed, 4);
    add_random_objectives(instance.town, seed);
    const auto problem = instance.pose();
    const std::vector<Score> scores = problem->bound({});
    const std::size_t alternative = (seed / 2) % scores.size();
    const double optimum = clp_optimum(write_paper_model(instance, alternative));
    const double cost = problem->solve(alternative, {}).value();
    EXPECT_NEAR(cost, optimum, 1e-5 * (1 + optimum)) << "seed " << seed;
    EXPECT_LE(scores[alternative].cost.value(), cost + kSolverError) << "seed " << seed;
  }
}

TEST(ArcOracle, CapacitiesMatterInManyOfTheInstances) {
  std::size_t constrained = 0;
  for (std::uint64_t seed = 0; seed < trials(kInstances); ++seed) {
    ArcInstance instance = random_arc_instance(seed);
    const Cost limited = solve_all(instance).front();
    for (Station& station : instance.town.system.stations) station.capacity.reset();
    const Cost unlimited = solve_all(instance).front();
    EXPECT_GE(limited.value(), unlimited.value() - kSolverError) << "seed " << seed;
    if (limited > unlimited + Cost(1)) ++constrained;
  }
  EXPECT_GT(constrained, trials(kInstances / 10));
}

TEST(ArcBounds, NeverExceedTheCostAndMeetItAtTheBestAlternative) {
  std::size_t proved = 0;
  for (std::uint64_t seed = 0; seed < trials(3 * kInstances); ++seed) {
    SCOPED_TRACE(seed);
    const ArcInstance instance = random_arc_instance(seed);
    const std::vector<Score> scores = instance.pose()->bound({});
    const std::vector<Cost> costs = solve_all(instance);
    ASSERT_EQ(scores.size(), costs.size());
    Cost least_bound = Cost::infinite();
    for (std::size_t i = 0; i < costs.size(); ++i) {
      EXPECT_LE(scores[i].cost.value(), costs[i].value() + kSolverError);
      least_bound = std::min(least_bound, total_cost(instance, i, scores[i].cost));
    }
    const auto exact = std::ranges::find(scores, true, &Score::exact);
    if (exact == scores.end()) continue;
    ++proved;
    const auto best = static_cast<std::size_t>(exact - scores.begin());
    EXPECT_NEAR(total_cost(instance, best, exact->cost).value(), least_bound.value(), kSolverError);
  }
  EXPECT_GT(proved, trials(2 * kInstances));
}

TEST(ArcSolve, GivesTheSameBitsAgainEvenAfterShrinking) {
  for (std::uint64_t seed = 0; seed < trials(kInstances); ++seed) {
    const ArcInstance instance = random_arc_instance(seed);
    EXPECT_EQ(solve_all(instance), solve_all(instance, true)) << "seed " << seed;
  }
}

}  // namespace
}  // namespace sortie::test
