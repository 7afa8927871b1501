#include "solve/itinerary/stage.hpp"

#include <gtest/gtest.h>

#include "instance.hpp"
#include "model/diversion.hpp"
#include "oracle/coin.hpp"
#include "solve/stage/recall_stage.hpp"
#include "support/trials.hpp"

namespace sortie::test {
namespace {

constexpr std::size_t kMostColumns = 6000;

struct Posed {
  Posed(const Instance& instance, const itinerary::Options& options)
      : stage(make_itinerary_stage(instance.town.system, options)),
        problem(stage(instance.town.state, instance.question, instance.scenario, {})),
        bounds(problem->bound({})) {}

  SecondStage stage;
  std::unique_ptr<ScenarioProblem> problem;
  std::vector<Score> bounds;
};

// The default policy's, or the paper's.
itinerary::Options options_for(const Instance& instance, bool is_default) {
  return {.limit_hindsight = is_default,
          .guards = is_default ? Guards::usual(instance.town.system) : Guards{}};
}

double slack(double value) { return 1e-7 * (1 + std::abs(value)); }

TEST(ItineraryStage, ReachesClpsOptimumOverAllItineraries) {
  std::size_t checked = 0;
  for (std::uint64_t seed = 0; seed < trials(500U); ++seed) {
    const Instance instance = random_instance(seed);
    const Posed posed(instance, options_for(instance, seed % 2 == 0));
    const std::size_t alternative = seed % posed.bounds.size();
    const double cost = posed.problem->solve(alternative, {}).value();
    const auto program = posed.problem->full_program(alternative, kMostColumns);
    if (!program) continue;
    ASSERT_NEAR(cost, solve_with_clp(*program).objective, slack(cost)) << "seed " << seed;
    ++checked;
  }
  EXPECT_GE(checked, trials(300U));
}

TEST(ItineraryStage, BoundsBorrowedFromOtherAlternativesNeverPassTheExactCost) {
  std::size_t borrowed = 0;
  for (std::uint64_t seed = 0; seed < 160; ++seed) {
    const Instance instance = random_instance(seed);
    const Posed stepping(instance, options_for(instance, seed % 2 == 0));
    const Posed direct(instance, options_for(instance, seed % 2 == 0));
    for (std::size_t alternative = 0; alternative < stepping.bounds.size(); ++alternative) {
      const double cost = direct.problem->solve(alternative, {}).value();
      Score score = stepping.bounds[alternative];
      while (!score.exact) {
        borrowed += stepping.problem->next_step(alternative) == Step::kBorrow ? 1U : 0U;
        score = stepping.problem->tighten(alternative, {});
        ASSERT_LE(score.cost.value(), cost + slack(cost)) << "seed " << seed;
      }
      ASSERT_NEAR(score.cost.value(), cost, slack(cost)) << "seed " << seed;
    }
  }
  EXPECT_GE(borrowed, 80U);
}

// The lesson is from another question's model, whose itineraries need not be allowed here.
TEST(ItineraryStage, ALessonNeverChangesTheOptimum) {
  std::size_t taught = 0;
  for (std::uint64_t seed = 0; seed < trials(200U); ++seed) {
    Instance instance = seed % 2 == 0 ? random_instance_with_crews(seed, kHour)
                                      : random_instance_with_needs(seed, kHour);
    const Lesson lesson = Posed(instance, options_for(instance, false)).problem->teach();
    instance.question.open_calls.clear();
    const Posed plain(instance, options_for(instance, true));
    const auto pupil = plain.stage(instance.town.state, instance.question, instance.scenario, {});
    pupil->learn(lesson);
    pupil->bound({});
    const double cost = plain.problem->solve(0, {}).value();
    ASSERT_NEAR(pupil->solve(0, {}).value(), cost, slack(cost)) << "seed " << seed;
    taught += lesson.stops.empty() ? 0U : 1U;
  }
  EXPECT_GE(taught, trials(120U));
}

// With one hospital and many calls for each unit, the prices are guessed first.
TEST(ItineraryStage, ReachesClpsOptimumInACrowdedTown) {
  std::size_t checked = 0;
  for (std::uint64_t seed = 0; seed < trials(32U); ++seed) {
    Instance instance;
    Town& town = instance.town;
    town.add_hospital(at(3, 2));
    const UnitIndex unit = town.add_unit(Town::kBls, town.add_station(at(0)));
    town.add_unit(Town::kAls, town.add_station(at(6)));
    town.add_demand(at(1, 4), Town::kLow, 4);
    town.add_demand(at(7, 1), Town::kUrgent, 4);
    instance.question.alternatives = {
        DispatchOrder{unit, town.add_call(Town::kLow, at(2)), HospitalIndex(0)}};
    instance.scenario = draw_scenario(town.system, town.state, kHour, {seed, Purpose::kTest}, 1);
    const Posed posed(instance, {});
    const double cost = posed.problem->solve(0, {}).value();
    const auto program = posed.problem->full_program(0, kMostColumns);
    if (!program) continue;
    ASSERT_NEAR(cost, solve_with_clp(*program).objective, slack(cost)) << "seed " << seed;
    ++checked;
  }
  EXPECT_GE(checked, trials(16U));
}

TEST(ItineraryStage, OptimumAndBoundsHoldOnRoadsThatBreakTheTriangleInequality) {
  std::size_t checked = 0;
  for (std::uint64_t seed = 0; seed < trials(600U); ++seed) {
    const Instance instance = random_road_instance(seed);
    const Posed posed(instance, options_for(instance, seed % 2 == 0));
    const std::size_t alternative = seed % posed.bounds.size();
    const double cost = posed.problem->solve(alternative, {}).value();
    ASSERT_LE(posed.bounds[alternative].cost.value(), cost + slack(cost)) << "seed " << seed;
    const auto program = posed.problem->full_program(alternative, kMostColumns);
    if (!program) continue;
    ASSERT_NEAR(cost, solve_with_clp(*program).objective, slack(cost)) << "seed " << seed;
    ++checked;
  }
  EXPECT_GE(checked, trials(360U));
}

// The parameters say whether hindsight is limited, as it is by default, and whether there are
// roads.
class Definition : public testing::TestWithParam<std::tuple<bool, bool>> {};
INSTANTIATE_TEST_SUITE_P(ItineraryStage, Definition,
                         testing::Combine(testing::Bool(), testing::Bool()));

TEST_P(Definition, GivesTheSameItinerariesAndOptimumByBruteForce) {
  const auto [limit_hindsight, has_roads] = GetParam();
  std::size_t checked = 0;
  for (std::uint64_t seed = 1000; seed < 1000 + trials(200U); ++seed) {
    Instance instance =
        has_roads ? random_road_instance(seed, kHour) : random_instance(seed, kHour);
    if (seed % 4 == 0) instance.town.system.call_types[Town::kLow].max_hold = kDay;
    const Posed posed(instance, options_for(instance, limit_hindsight));
    const std::size_t alternative = seed % posed.bounds.size();
    const auto program = posed.problem->full_program(alternative, 1500);
    if (!program) continue;
    const lp::Problem expected = brute_force_program(instance, alternative, limit_hindsight);
    ASSERT_EQ(program->column_count(), expected.column_count()) << "seed " << seed;
    const double cost = posed.problem->solve(alternative, {}).value();
    ASSERT_NEAR(cost, solve_with_clp(expected).objective, 1e-5 * (1 + cost)) << "seed " << seed;
    ++checked;
  }
  EXPECT_GE(checked, trials(120U));
}

TEST(ItineraryStage, OptimumAndBoundsHoldWithStepsAndCurves) {
  std::size_t checked = 0;
  for (std::uint64_t seed = 0; seed < trials(200U); ++seed) {
    const Instance instance = random_instance_with_objectives(seed, kHour);
    const bool is_default = seed % 4 != 0;
    const Posed posed(instance, options_for(instance, is_default));
    const std::size_t alternative = seed % posed.bounds.size();
    const double cost = posed.problem->solve(alternative, {}).value();
    ASSERT_LE(posed.bounds[alternative].cost.value(), cost + slack(cost)) << "seed " << seed;
    if (!posed.problem->full_program(alternative, 1500)) continue;
    const lp::Problem expected = brute_force_program(instance, alternative, is_default);
    ASSERT_NEAR(cost, solve_with_clp(expected).objective, 1e-5 * (1 + cost)) << "seed " << seed;
    ++checked;
  }
  EXPECT_GE(checked, trials(120U));
}

TEST(ItineraryStage, LetsNoUnitFillTwoNeedsOfACall) {
  std::size_t checked = 0;
  for (std::uint64_t seed = 0; seed < trials(300U); ++seed) {
    const Instance instance = random_instance_with_needs(seed, kHour);
    const bool is_default = seed % 2 == 0;
    const Posed posed(instance, options_for(instance, is_default));
    const std::size_t alternative = seed % posed.bounds.size();
    const auto program = posed.problem->full_program(alternative, 2500);
    if (!program) continue;
    const lp::Problem expected = brute_force_program(instance, alternative, is_default);
    ASSERT_EQ(program->column_count(), expected.column_count()) << "seed " << seed;
    const double cost = posed.problem->solve(alternative, {}).value();
    ASSERT_LE(posed.bounds[alternative].cost.value(), cost + slack(cost)) << "seed " << seed;
    ASSERT_NEAR(cost, solve_with_clp(expected).objective, 1e-5 * (1 + cost)) << "seed " << seed;
    ++checked;
  }
  EXPECT_GE(checked, trials(120U));
}

TEST(ItineraryStage, ReachesClpsOptimumWithCrews) {
  std::size_t checked = 0;
  std::size_t priced = 0;
  for (std::uint64_t seed = 0; seed < trials(400U); ++seed) {
    Instance instance = random_instance_with_crews(seed, Seconds(4800));
    const auto options = options_for(instance, seed % 2 == 0);
    const Posed posed(instance, options);
    const std::size_t alternative = seed % posed.bounds.size();
    const double cost = posed.problem->solve(alternative, {}).value();
    ASSERT_LE(posed.bounds[alternative].cost.value(), cost + slack(cost)) << "seed " << seed;
    const auto program = posed.problem->full_program(alternative, kMostColumns);
    if (!program) continue;
    ASSERT_NEAR(cost, solve_with_clp(*program).objective, slack(cost)) << "seed " << seed;
    ++checked;
    instance.town.system.crews = {0, 0};
    const double unpriced = Posed(instance, options).problem->solve(alternative, {}).value();
    ASSERT_LE(unpriced, cost + slack(cost)) << "seed " << seed;
    priced += unpriced < cost - 1 ? 1U : 0U;
  }
  EXPECT_GE(checked, trials(240U));
  EXPECT_GE(priced, trials(120U));
}

// At 1 km a minute: 5 min to the call, 10 on scene and 15 home, from 10 min before the shift ends.
TEST(ItineraryStage, AnItineraryPaysForEndingLateAndFarFromHome) {
  Instance instance;
  Town& town = instance.town;
  town.system.crews.overtime_cost = 0.5;
  const UnitIndex unit = town.add_busy_unit(Town::kBls, at(10), 10 * kMinute);
  town.state.units[unit].home = town.add_station(at(0));
  town.state.units[unit].duty.shift_end = town.state.now + 10 * kMinute;
  instance.question.alternatives = {QueueOrder{town.add_call(Town::kUrgent, at(15))}};
  instance.scenario =
      draw_scenario(town.system, town.state, kHour, RandomStream(1, Purpose::kTest));
  EXPECT_NEAR(Posed(instance, {}).problem->solve(0, {}).value(), 4 * 300 + 0.5 * 1200, 2);

  town.state.units[unit].duty = {
      .meal = Break{town.state.now, town.state.now + 20 * kMinute, 30 * kMinute}};
  town.system.crews.late_break_cost = 2;
  EXPECT_NEAR(Posed(instance, {}).problem->solve(0, {}).value(), 4 * 300 + 2 * 600, 4);

  town.state.units[unit].duty = {.shift_end = town.state.now - kMinute};
  EXPECT_GT(Posed(instance, {}).problem->solve(0, {}).value(), 4 * 3600);
}

// The expected program is that of a state which is changed by hand.
TEST(ItineraryStage, ValuesADiversionAsADispatchThatLeavesACallWaiting) {
  std::size_t checked = 0;
  for (std::uint64_t seed = 0; seed < trials(300U); ++seed) {
    Instance instance = random_instance_with_needs(seed, Seconds(2400));
    const System& system = instance.town.system;
    State& state = instance.town.state;
    add_random_diversion(instance.town, seed);
    instance.scenario =
        draw_scenario(system, state, Seconds(2400), RandomStream(seed, Purpose::kScenario));
    const UnitIndex unit(state.units.size() - 1);
    const CallIndex call(state.calls.size() - 1);
    if (!may_divert({}, Plan(system, state), unit, call)) continue;
    DispatchOrder order = diversion(Plan(system, state), unit, call);
    instance.question = {{order, QueueOrder{call}}};
    const SecondStage stage = with_recalls(system, make_itinerary_stage(system));
    const auto problem = stage(state, instance.question, instance.scenario, {});
    const double bound = problem->bound({}).front().cost.value();
    if (!problem->full_program(0, 2500)) continue;
    const double cost = problem->solve(0, {}).value();
    ASSERT_LE(bound, cost + slack(cost)) << "seed " << seed;

    Instance changed = instance;
    changed.town.state.units[unit].status = UnitStatus::kFree;
    changed.scenario.calls.add(changed.scenario.units[unit]);
    order.recalls.reset();
    changed.question = {{order},
                        {changed.town.state.calls.add(state.units[unit].job.call.value())}};
    ASSERT_NEAR(cost, solve_with_clp(brute_force_program(changed, 0)).objective, 1e-5 * (1 + cost))
        << "seed " << seed;
    ++checked;
  }
  EXPECT_GE(checked, trials(20U));
}

TEST(ItineraryStage, ReachesClpsOptimumAfterASwap) {
  std::size_t checked = 0;
  for (std::uint64_t seed = 0; seed < trials(200U); ++seed) {
    Town town = random_town(seed);
    add_random_diversion(town, seed);
    const Plan plan(town.system, town.state);
    Question question;
    for (const UnitIndex unit : town.state.units.indices()) {
      if (!plan.is_idle(unit)) continue;
      for (const Swap& swap : swaps_for({}, plan, unit, recallable_units(plan)))
        question.alternatives.emplace_back(swap.order);
    }
    if (question.alternatives.empty()) continue;
    const SecondStage stage = with_recalls(town.system, make_itinerary_stage(town.system));
    const auto problem = stage(
        town.state, question,
        draw_scenario(town.system, town.state, kHour, RandomStream(seed, Purpose::kScenario)), {});
    const std::size_t alternative = seed % problem->bound({}).size();
    const double cost = problem->solve(alternative, {}).value();
    const auto program = problem->full_program(alternative, kMostColumns);
    if (!program) continue;
    ASSERT_NEAR(cost, solve_with_clp(*program).objective, slack(cost)) << "seed " << seed;
    ++checked;
  }
  EXPECT_GE(checked, trials(50U));
}

TEST(ItineraryStage, RootBoundsHoldAndAreRightWhereTheyClaimToBeExact) {
  for (std::uint64_t seed = 0; seed < trials(400U); ++seed) {
    const Instance instance = random_instance(seed, 2 * kHour);
    const Posed posed(instance, {});
    for (std::size_t a = 0; a < posed.bounds.size(); ++a) {
      const double cost = posed.problem->solve(a, {}).value();
      const double bound = posed.bounds[a].cost.value();
      ASSERT_LE(bound, cost + slack(cost)) << "seed " << seed;
      ASSERT_TRUE(!posed.bounds[a].exact || bound >= cost - slack(cost)) << "seed " << seed;
    }
  }
}

TEST(ItineraryStage, CostsDependNeitherOnTheMasterNorOnOrderNorOnShrinking) {
  for (std::uint64_t seed = 0; seed < trials(100U); ++seed) {
    const Instance instance = random_instance(seed, 2 * kHour);
    const Posed dense(instance, {});
    const Posed sparse(instance, {.make_master = lp::make_sparse_partition_solver});
    std::vector<double> costs;
    for (std::size_t a = 0; a < dense.bounds.size(); ++a) {
      dense.problem->shrink();
      costs.push_back(dense.problem->solve(a, {}).value());
    }
    for (std::size_t a = costs.size(); a-- > 0;) {
      ASSERT_NEAR(sparse.problem->solve(a, {}).value(), costs[a], slack(costs[a])) << seed;
    }
  }
}

TEST(ItineraryStage, IntegerOptimumIsCbcs) {
  std::size_t with_gap = 0;
  for (std::uint64_t seed = 0; seed < 2500 && with_gap < trials(12U); ++seed) {
    const Instance instance = random_instance(seed);
    const Posed integer(instance, {.integer = true});
    const std::size_t alternative = seed % integer.bounds.size();
    const double cost = integer.problem->solve(alternative, {}).value();
    const double relaxed = Posed(instance, {}).problem->solve(alternative, {}).value();
    ASSERT_LE(integer.bounds[alternative].cost.value(), cost + slack(cost)) << "seed " << seed;
    const bool has_gap = cost > relaxed + 100 * slack(cost);
    if (!has_gap && seed >= 30) continue;
    const auto program = integer.problem->full_program(alternative, 3000);
    if (!program) continue;
    ASSERT_NEAR(cost, solve_with_cbc(*program).objective, 10 * slack(cost)) << "seed " << seed;
    with_gap += has_gap ? 1U : 0U;
  }
  EXPECT_EQ(with_gap, trials(12U));
}

// Jobs far shorter than a bucket of the completion bound, and so long itineraries.
TEST(ItineraryStage, StaysExactWhenJobsAreVeryShort) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Instance instance;
    Town& town = instance.town;
    RandomStream random(seed, Purpose::kTest);
    town.add_station(at(0));
    town.system.call_types[Town::kLow].scene = {Seconds(0), Seconds(20)};
    town.add_busy_unit(Town::kBls, at(0));
    for (int i = 0; i < 6; ++i) {
      const double east = random.uniform();
      town.add_call(Town::kLow, at(east, random.uniform()), kMinute);
    }
    instance.question.alternatives = {QueueOrder{}};
    instance.scenario = draw_scenario(town.system, town.state, kHour, random.branch(0));
    const double expected = solve_with_clp(brute_force_program(instance, 0)).objective;
    EXPECT_NEAR(Posed(instance, {}).problem->solve(0, {}).value(), expected, 1e-5 * expected);
  }
}

TEST(ItineraryStage, RefusesToListMoreColumnsThanAsked) {
  const Instance instance = random_instance(1);
  EXPECT_FALSE(Posed(instance, {}).problem->full_program(0, 1).has_value());
}

TEST(ItineraryStage, StopsAtTheDeadline) {
  const Instance instance = random_instance(1);
  const auto stage = make_itinerary_stage(instance.town.system);
  const auto problem = stage(instance.town.state, instance.question, instance.scenario, {});
  EXPECT_THROW(problem->bound(Deadline::after({})), DeadlineExpired);
}

}  // namespace
}  // namespace sortie::test
