#include "study/study.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "rules/rule.hpp"
#include "sortie/error.hpp"
#include "study/comparison.hpp"
#include "study/percentile.hpp"
#include "study/policy_label.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

TEST(Statistics, StudentsTMatchesThePrintedTable) {
  EXPECT_NEAR(student_t_975(1), 12.706, 1e-3);
  EXPECT_NEAR(student_t_975(6), 2.447, 1e-3);
  EXPECT_NEAR(student_t_975(29), 2.045, 1e-3);
  EXPECT_NEAR(student_t_975(120), 1.980, 1e-3);
}

// The differences are 1, 2 and 6: a mean of 3 and a variance of 7.
TEST(Statistics, APairedDifferenceIgnoresWhatThePairsShare) {
  const Contrast contrast{
      estimate_difference(std::vector<double>{11, 502, 9006}, std::vector<double>{10, 500, 9000})};
  EXPECT_DOUBLE_EQ(contrast.difference.value, 3);
  EXPECT_NEAR(contrast.difference.high, 3 + 4.303 * std::sqrt(7.0 / 3), 1e-9);
  EXPECT_NEAR(contrast.sdiff(), -3 / std::sqrt(7.0 / 3), 1e-9);
}

TEST(Statistics, OneObservationGivesNoInterval) {
  const Estimate ratio = estimate_ratio(std::vector<double>{3}, std::vector<double>{4});
  EXPECT_EQ(ratio.value, 0.75);
  EXPECT_TRUE(std::isnan(ratio.low));
}

TEST(Statistics, TheRatiosIntervalHoldsTheTruthNineteenTimesInTwenty) {
  RandomStream random(1, Purpose::kTest);
  int held = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<double> values(60);
    std::vector<double> references(60);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double shared = 2 * random.exponential();
      references[i] = shared + 4 * random.uniform();
      values[i] = shared + 2 * random.uniform();
    }
    const Estimate ratio = estimate_ratio(values, references);
    held += ratio.low <= 0.75 && 0.75 <= ratio.high ? 1 : 0;
  }
  EXPECT_NEAR(held, 1900, 35);
}

// Runs of 30 calls that share a run's luck. In pairs of them, one policy takes `factor` as long.
std::vector<CallFigures> lucky_runs(RandomStream luck, RandomStream& random, double factor) {
  std::vector<CallFigures> runs(20, {.calls = 30, .longest = 1e9});
  for (CallFigures& run : runs) {
    const double mean = luck.uniform() < 0.5 ? 200 : 400;
    for (std::size_t i = 0; i < run.calls; ++i)
      run.responses.add(factor * mean * random.exponential());
  }
  return runs;
}

std::vector<const CallFigures*> addresses(const std::vector<CallFigures>& runs) {
  std::vector<const CallFigures*> all;
  all.reserve(runs.size());
  for (const CallFigures& run : runs) all.push_back(&run);
  return all;
}

// With x = exp(-t / 400), a share (x + x²) / 2 of the calls takes longer than t.
TEST(Statistics, ThePercentilesIntervalsHoldTheTruthNineteenTimesInTwenty) {
  const double truth = -400 * std::log((std::sqrt(1.8) - 1) / 2);
  RandomStream random(1, Purpose::kTest);
  int held = 0;
  int held_difference = 0;
  for (std::size_t trial = 0; trial < 400; ++trial) {
    const RandomStream luck = RandomStream(2, Purpose::kTest).branch(trial);
    const std::vector<CallFigures> slow = lucky_runs(luck, random, 1);
    const std::vector<CallFigures> fast = lucky_runs(luck, random, 0.8);
    const Estimate alone = estimate_ninetieth(addresses(slow));
    const Estimate gain = contrast_ninetieths(addresses(slow), addresses(fast)).difference;
    held += alone.low <= truth && truth <= alone.high ? 1 : 0;
    held_difference += gain.low <= 0.2 * truth && 0.2 * truth <= gain.high ? 1 : 0;
  }
  EXPECT_NEAR(held, 380, 14);
  EXPECT_NEAR(held_difference, 380, 14);
}

TEST(PolicyLabel, TheDefaultIsCalledSortie) {
  EXPECT_EQ(display_name("default"), "Sortie");
  EXPECT_EQ(display_name("default@move-ups"), "Sortie with move-ups");
  EXPECT_EQ(display_name("default@scenarios=2@move-ups"), "Sortie (scenarios=2, move-ups)");
  EXPECT_EQ(display_name("defaults"), "defaults");
  EXPECT_EQ(label_of_entry("Sortie@move-ups"), "default@move-ups");
}

TEST(Histogram, GivesQuantilesToHalfAPercentAndReadsItsOwnText) {
  Histogram histogram;
  for (int value = 1; value <= 1000; ++value) histogram.add(value);
  EXPECT_NEAR(histogram.quantile(0.9), 900, 4.6);
  EXPECT_EQ(Histogram::parse(histogram.text())->text(), histogram.text());
  for (const char* text : {"5", "5=", "5=0", "5=1,6=1", "-1=2", "99999=1"}) {
    EXPECT_FALSE(Histogram::parse(text)) << text;
  }
}

// One BLS unit at 0 km meets a given list of calls, scored from 01:00 to 02:00.
class ListedCalls : public testing::Test {
 protected:
  ListedCalls() {
    town_.add_unit(Town::kBls, town_.add_station(at(0)));
    plan_.contenders.add(
        {"closest", [](const System& system) { return make_rule(system, "closest", {}); }});
    plan_.calls = [this](std::size_t) { return calls_; };
  }
  void add_call(double minute, CallTypeIndex type, double east_km) {
    calls_.push_back(
        {kMinute * minute, type, at(east_km), {.scene = 10 * kMinute, .transported = false}});
  }
  RunResult only_run() { return run_study(town_.system, plan_).results.runs.at(0); }

  Town town_;
  std::vector<FutureCall> calls_;
  StudyPlan plan_{.setting = {.start = kHour, .span = kHour, .warm_up = kHour, .tail = kHour},
                  .replications = 1};
};

TEST_F(ListedCalls, OnlyTheWindowIsScoredThoughTheWarmUpDelaysIt) {
  add_call(55, Town::kLow, 0);         // Keeps the unit until minute 65.
  add_call(60, Town::kUrgentAls, 15);  // Reached at 80, cleared at 90.
  add_call(115, Town::kLow, 2);        // Reached at 117, from the station.
  add_call(121, Town::kUrgent, 50);
  const RunResult run = only_run();
  EXPECT_EQ(run.all.calls, 2);
  EXPECT_NEAR(run.all.response, (1200 + 120) / 2.0, 0.01);
  EXPECT_NEAR(run.all.prt, (4 * 1200 + 14400 + 120) / 2.0, 0.01);
  EXPECT_NEAR(run.all.longest, 1200, 0.01);
  EXPECT_EQ(run.all.late_share, 0.5);
  EXPECT_EQ(run.all.mismatch_share, 0.5);
  EXPECT_EQ(run.by_type.back().late_share, 1);
  EXPECT_NEAR(run.utilisation, (5 + 25 + 5) / 60.0, 1e-6);
}

TEST_F(ListedCalls, TheUrgentFiguresPoolTheUrgentTypes) {
  add_call(60, Town::kUrgent, 1);
  add_call(75, Town::kUrgent, 2);
  add_call(90, Town::kLow, 0);
  add_call(105, Town::kUrgentAls, 6);
  const RunResult run = only_run();
  EXPECT_EQ(run.urgent.calls, 3);
  EXPECT_NEAR(run.urgent.response, 180, 0.01);
  EXPECT_NEAR(run.urgent.longest, 360, 0.01);
}

TEST_F(ListedCalls, OnlyWhatIsReallyDrivenToStationsInTheWindowCounts) {
  add_call(40, Town::kLow, 6);   // Drives back from minute 56 to 62.
  add_call(65, Town::kLow, 8);   // Drives back from 83, and is dispatched 3 km on.
  add_call(86, Town::kLow, 5);   // Drives back from 96 to 101.
  add_call(102, Town::kLow, 7);  // The last call. Drives back from 119.
  const RunPrice price = only_run().price.value();
  EXPECT_NEAR(price.station_drive / kMinute, 2 + 3 + 5 + 1, 1e-3);
  EXPECT_EQ(price.move_ups, 0);
}

// Holds every call until it is a minute old. Meanwhile it sends the first unit to the other
// station.
class Fidget final : public Policy {
 public:
  Decision decide(const State& state, const Deadline& /*deadline*/) override {
    const UnitIndex first;
    const Unit& unit = state.units[first];
    Decision decision{.review_in = kMinute};
    if (unit.is_busy()) return decision;
    if (!state.calls.empty() && state.now >= state.calls.front().received + kMinute) {
      decision.orders.emplace_back(DispatchOrder{first, CallIndex(0), {}});
    } else {
      const bool is_home = unit.has_station() && unit.station == StationIndex(0);
      decision.orders.emplace_back(StationOrder{first, StationIndex(is_home ? 1 : 0)});
    }
    return decision;
  }
};

TEST_F(ListedCalls, HoldsAndMoveUpsAreCounted) {
  town_.add_station(at(4));
  plan_.contenders.front().make = [](const System&) { return std::make_unique<Fidget>(); };
  plan_.setting.span = 2 * kDay;
  add_call(10, Town::kUrgent, 0);       // Before the window.
  add_call(70, Town::kUrgent, 0);       // Held, with a move-up.
  add_call(75, Town::kUrgent, 0);       // Queued: the unit is busy.
  add_call(200, Town::kLow, 0);         // Not urgent, but a move-up.
  add_call(300, Town::kUrgentAls, 0);   // Queued: the unit does not suit it. A move-up.
  add_call(30 * 60, Town::kUrgent, 0);  // Held, with a move-up on the second day.
  const Comparison comparison = compare(run_study(town_.system, plan_).results, {});
  const PriceSummary price = comparison.fleets[0].policies[0].price.value();
  EXPECT_EQ(price.urgent_held, 2);
  EXPECT_EQ(price.urgent_queued, 2);
  EXPECT_EQ(price.held_share, 0.5);
  EXPECT_EQ(price.move_ups_per_crew_day.value, 2);
  EXPECT_EQ(price.most_move_ups, 3);
  // Each move-up is cut short after a minute.
  EXPECT_NEAR(price.drive_per_crew_day.value, 4 * 60 / 2.0, 0.01);
  EXPECT_NEAR(price.drive_per_call.value, 4 * 60 / 5.0, 0.01);
}

TEST_F(ListedCalls, AFleetOutOfIdOrderIsScoredAndReplayedByItsOwnUnits) {
  town_.add_unit(Town::kAls, town_.add_station(at(0)));
  town_.add_unit(Town::kAls, town_.add_station(at(1)));
  town_.system.fleet[0].id = "U10";
  town_.system.fleet[1].id = "U9";
  town_.system.fleet[2].id = "U1";
  plan_.fleets = {2};
  plan_.portraits = true;
  add_call(70, Town::kLowAls, 1);  // The tie goes to U9, which suits it.
  const Study study = run_study(town_.system, plan_);
  EXPECT_EQ(study.results.runs.at(0).all.mismatch_share, 0);
  const Replay replay = study.portraits.begin()->second.replay.value();
  EXPECT_EQ(replay.units[replay.calls.at(0).unit.value()], 1);
}

// The legs are the simulator's own record, which the price does not read.
TEST(Price, AgreesWithTheLegsOfARun) {
  std::size_t all_move_ups = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Town town = random_town(seed);
    add_random_travel(town, seed);
    if (town.system.fleet.empty()) continue;
    RuleOptions options;
    options.station_rule = StationRule::kMedian;
    options.move_ups = true;
    StudyPlan plan{.setting = {.start = 2 * kHour, .span = 6 * kHour, .warm_up = kHour},
                   .replications = 1,
                   .portraits = true};
    plan.contenders.add(
        {"practice", [&](const System& system) { return make_rule(system, "practice", options); }});
    const Study study = run_study(town.system, plan);
    const Replay replay = study.portraits.begin()->second.replay.value();
    Seconds driven;
    std::map<UnitIndex, Seconds> next_start;
    const std::vector<Leg> last_first(replay.legs.rbegin(), replay.legs.rend());
    for (const Leg& leg : last_first) {
      const Seconds cut = next_start.try_emplace(leg.unit, leg.end).first->second;
      if (leg.status == UnitStatus::kToStation)
        driven += plan.setting.overlap(leg.start, std::min(leg.end, cut));
      next_start[leg.unit] = leg.start;
    }
    const RunPrice price = study.results.runs.at(0).price.value();
    EXPECT_NEAR(price.station_drive.value(), driven.value(), 1e-3) << "town " << seed;
    all_move_ups += price.move_ups;
  }
  EXPECT_GT(all_move_ups, 0);
}

TEST_F(ListedCalls, ACallThatNoUnitMayServeIsCountedAndWarnedOf) {
  town_.system.call_types[Town::kLowAls].cost.mismatches[Town::kBls].reset();
  add_call(70, Town::kLowAls, 1);
  add_call(80, Town::kLow, 1);
  const Comparison comparison = compare(run_study(town_.system, plan_).results, {});
  EXPECT_EQ(comparison.fleets[0].policies[0].unserved, 1);
  ASSERT_EQ(comparison.warnings.size(), 1);
  EXPECT_NE(comparison.warnings[0].find("1 of the 2 calls"), std::string::npos);
}

TEST_F(ListedCalls, AQueuePastTheLimitIsRefused) {
  for (std::size_t i = 0; i < StudyPlan::kMaxWaitingCalls + 2; ++i) add_call(70, Town::kLow, 1);
  EXPECT_THROW(only_run(), InputError);
}

TEST_F(ListedCalls, StoppingKeepsTheFinishedRunsAndDropsTheRest) {
  add_call(70, Town::kLow, 1);
  add_call(110, Town::kLow, 1);
  plan_.replications = 5;
  std::atomic<bool> stop = false;
  int states = 0;  // A run has three: a call, the unit coming free, and a call.
  const Study study = run_study(
      town_.system, plan_,
      {.stop = &stop, .on_state = [&](const System&, const State&) { stop = ++states >= 7; }});
  EXPECT_EQ(study.results.runs.size(), 2);
  EXPECT_EQ(study.planned_runs, 5);
}

TEST(Comparison, PairsOnlyTheReplicationsThatBothPoliciesRan) {
  StudyResults results{.policies = {"base", "other"}};
  const auto add_run = [&](std::size_t policy, std::size_t replication, double prt) {
    results.runs.push_back({.key = {PolicyIndex(policy), 1, replication}, .all = {1, prt}});
  };
  add_run(0, 1, 1000);
  add_run(0, 2, 10);
  add_run(0, 3, 30);
  add_run(1, 2, 5);
  add_run(1, 3, 15);
  add_run(1, 4, 9000);
  const CallContrasts paired = compare(results, {}).fleets[0].policies[1].against_reference->all;
  EXPECT_EQ(paired.pairs, 2);
  EXPECT_EQ(paired.prt.ratio.value, 0.5);
  EXPECT_EQ(paired.prt.difference.value, -10);
}

}  // namespace
}  // namespace sortie::test
