#include <gtest/gtest.h>

#include <algorithm>

#include "calibrate/smoothing.hpp"
#include "synthetic.hpp"

namespace sortie::calibrate {
namespace {

template <typename Rate>
std::vector<ObservedCall> calls_at(Seconds span, const Rate& rate) {
  RandomStream stream(7, Purpose::kTest);
  std::vector<ObservedCall> calls;
  test::add_calls(calls, {}, span, stream, rate);
  return calls;
}

TEST(LoggedTime, LeavesOutAnOutageAndTheYearsBeforeAStrayDate) {
  std::vector<ObservedCall> calls = calls_at(
      kWeek * 2, [](Seconds time) { return time >= kDay * 5 && time < kDay * 6 ? 0 : 20; });
  calls.push_back({.received = kWeek * 900});
  const LoggedTime logged_time = find_logged_time(calls);
  ASSERT_EQ(logged_time.size(), 3U);
  EXPECT_EQ(logged_time[0].to, kDay * 5);
  EXPECT_EQ(logged_time[1].from, kDay * 6);
  EXPECT_EQ(total_length(logged_time), kDay * 13 + kHalfHour);
}

TEST(LoggedTime, TakesTheSilencesOfAQuietServiceForQuiet) {
  EXPECT_EQ(find_logged_time(calls_at(kWeek * 100, [](Seconds) { return 0.02; })).size(), 1U);
}

TEST(LoggedTime, TakesRegularClosingHoursForQuiet) {
  const auto office_hours = [](Seconds time) {
    const auto hour = static_cast<int>(time / kHour) % 168;
    return hour < 120 && hour % 24 >= 8 && hour % 24 < 18 ? 10 : 0;
  };
  EXPECT_EQ(find_logged_time(calls_at(kWeek * 6, office_hours)).size(), 1U);
}

std::vector<ObservedCall> scattered_calls(std::size_t count, double width_km) {
  RandomStream stream(8, Purpose::kTest);
  std::vector<ObservedCall> calls(count);
  for (ObservedCall& call : calls) {
    call.location =
        test::kTownMap.locate({width_km * stream.uniform(), width_km * stream.uniform()});
  }
  return calls;
}

TEST(Zoning, AGridCoversTheCallsWithALimitedNumberOfZones) {
  const std::vector<ObservedCall> calls = scattered_calls(5000, 30);
  const Grid grid = lay_grid(calls, {});
  EXPECT_GT(grid.zones.size(), 80U);
  EXPECT_LE(grid.zones.size(), 150U);
  const ZoneFinder finder(grid.zones);
  const auto outside = std::ranges::count_if(calls, [&](const ObservedCall& call) {
    const Zone& zone = grid.zones[finder.nearest(call.location)];
    return distance_km(zone.centre, call.location) > 0.71 * grid.cell_km;
  });
  EXPECT_LE(outside, 25);
}

TEST(Zoning, TheFinderAgreesWithASearchOfEveryZone) {
  System system;
  const std::vector<ObservedCall> places = scattered_calls(600, 20);
  for (const ObservedCall& call : std::span(places).first(200))
    system.zones.add({"Z", call.location});
  const Zones zones(system.zones);
  const ZoneFinder finder(zones);
  for (const ObservedCall& call : places) {
    EXPECT_EQ(finder.nearest(call.location), system.nearest_zone(call.location));
  }
}

TEST(Zoning, TheReachTakesInAThinHinterlandButNotAStray) {
  std::vector<ObservedCall> calls = scattered_calls(500, 8);
  for (const double km : {25.0, 45.0, 70.0, 400.0}) {
    calls.push_back({.location = test::kTownMap.locate({km, 0})});
  }
  const double reach = reach_km(calls, middle_of(calls));
  EXPECT_GT(reach, 70);
  EXPECT_LT(reach, 390);
}

TEST(Smoothing, EndsWhereTheGradientVanishes) {
  const Tally tally{{40, 0, 3, 900}, {5, 5, 0.01, 5}};
  constexpr double kWeight = 2;
  constexpr double kShrinkage = 0.1;
  std::vector<double> x(4);
  fit_effects(ring(4), tally, kWeight, kShrinkage, x);
  for (std::size_t i = 0; i < 4; ++i) {
    const double pull = (2 + kShrinkage) * x[i] - x[(i + 1) % 4] - x[(i + 3) % 4];
    EXPECT_NEAR(tally.expected[i] * std::exp(x[i]) - tally.seen[i] + kWeight * pull, 0, 1e-2);
  }
}

TEST(Durations, RecoverAShiftedExponentialAndLendItToARareType) {
  using Outcome = ObservedJob::Outcome;
  RandomStream stream(9, Purpose::kTest);
  std::vector<ObservedCall> calls(20'000);
  for (ObservedCall& call : calls) {
    const bool transported = stream.uniform() < 0.6;
    call.job = {static_cast<float>(600 + 300 * stream.exponential()), transported ? 900.0F : 0,
                transported ? Outcome::kTransported : Outcome::kLeftAtScene};
  }
  calls.front().type = CallTypeIndex(1);
  for (const JobEstimate& job : estimate_jobs(calls, 2)) {
    EXPECT_NEAR(job.scene->fixed.value(), 600, 10);
    EXPECT_NEAR(job.scene->exp_mean.value(), 300, 10);
    EXPECT_EQ(job.handover->fixed, Seconds(900));
    EXPECT_NEAR(*job.transport_share, 0.6, 0.01);
  }
}

TEST(Durations, AreLogNormalWhereThatFitsBetterThoughSomeRunOnForHours) {
  RandomStream stream(9, Purpose::kTest);
  DurationSample sample;
  for (int job = 0; job < 2000; ++job) {
    double normal = -6;
    for (int term = 0; term < 12; ++term) normal += stream.uniform();
    sample.add(job % 500 == 0 ? 20'000 : 900 * std::exp(0.4 * normal));
  }
  const ServiceTime time = sample.service_time();
  ASSERT_TRUE(time.lognormal);
  EXPECT_NEAR(time.mean_remaining().value(), sample.mean(), 1e-6);
  EXPECT_NEAR(time.lognormal.deviation() / time.lognormal.mean(), std::sqrt(std::expm1(0.16)),
              0.03);
  EXPECT_NEAR(sample.quantile(0.5), 900, 30);
}

TEST(Durations, WithoutHospitalTimesAreOnlyATimeOnTask) {
  const std::vector<ObservedCall> calls(50, {.job = {3000, 0, ObservedJob::Outcome::kLeftAtScene}});
  const JobEstimate job = estimate_jobs(calls, 1).front();
  EXPECT_EQ(job.time_on_task, Seconds(3000));
  EXPECT_FALSE(job.scene || job.transport_share);
}

}  // namespace
}  // namespace sortie::calibrate
