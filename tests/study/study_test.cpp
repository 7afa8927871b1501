#include "study/study.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "rules/rule.hpp"
#include "sortie/error.hpp"
#include "study/comparison.hpp"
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
  EXPECT_EQ(run.by_type[Town::kUrgentAls].late_share, 1);
  EXPECT_NEAR(run.utilisation, (5 + 25 + 5) / 60.0, 1e-6);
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
  const Contrasts paired = *compare(results, {}).fleets[0].policies[1].against_reference;
  EXPECT_EQ(paired.pairs, 2);
  EXPECT_EQ(paired.prt.ratio.value, 0.5);
  EXPECT_EQ(paired.prt.difference.value, -10);
}

}  // namespace
}  // namespace sortie::test
