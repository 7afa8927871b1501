#include "calibrate/rates.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <iostream>

#include "calibrate/log/call_types.hpp"
#include "support/paths.hpp"
#include "synthetic.hpp"

namespace sortie::calibrate {
namespace {

// Five by five zones, busiest in the middle. The east peaks in the evening and the west at noon,
// Saturdays are busier, and the second type leans to the north.
class KnownTown {
 public:
  KnownTown() {
    for (int row = -2; row <= 2; ++row) {
      for (int column = -2; column <= 2; ++column) {
        points_.push_back({2.0 * column, 2.0 * row});
        zones.add({"Z", test::kTownMap.locate(points_.back())});
      }
    }
  }

  [[nodiscard]] double rate(ZoneIndex zone, CallTypeIndex type, Seconds time) const {
    const auto [east, north] = points_[zone.value()];
    const bool is_saturday = static_cast<int>(time / kDay) % 7 == 5;
    return 0.5 * std::exp(-(east * east + north * north) / 20) * (is_saturday ? 1.4 : 1) *
           test::daily_wave(time, 15 + east * 0.75, 0.5) *
           (type.value() == 0 ? 1 : 0.4 * std::exp(north / 8));
  }

  [[nodiscard]] std::vector<ObservedCall> log(Seconds span, std::uint64_t seed) const {
    RandomStream stream(seed, Purpose::kTest);
    std::vector<ObservedCall> calls;
    for (const ZoneIndex zone : zones.indices()) {
      for (const CallTypeIndex type : IndexRange<CallTypeIndex>(shape.types)) {
        test::add_calls(calls, {.location = zones[zone].centre, .type = type}, span, stream,
                        [&](Seconds time) { return rate(zone, type, time); });
      }
    }
    std::ranges::sort(calls, {}, &ObservedCall::received);
    return calls;
  }

  // The sum over all cells of the fit's absolute error, over the sum of the true rates.
  [[nodiscard]] double error(const std::vector<ObservedCall>& calls) const {
    const Rates fit = fit_rates(calls, find_logged_time(calls), zones, shape);
    double wrong = 0;
    double total = 0;
    for (const ZoneIndex zone : zones.indices()) {
      for (const CallTypeIndex type : IndexRange<CallTypeIndex>(shape.types)) {
        for (Seconds time; time < kWeek; time += kHalfHour) {
          const double truth = rate(zone, type, time);
          wrong +=
              std::abs(fit.calls_per_hour[shape.cell(zone, type, shape.period_at(time))] - truth);
          total += truth;
        }
      }
    }
    return wrong / total;
  }

  Zones zones;
  Shape shape{25, 2};

 private:
  std::vector<MapPoint> points_;
};

TEST(Rates, RecoverTheTruthBetterAsTheLogGrows) {
  const KnownTown town;
  const double month = town.error(town.log(kWeek * 4, 1));
  const double year = town.error(town.log(kWeek * 52, 2));
  std::cout << "Mean error of a rate: " << month << " from 4 weeks, " << year << " from 52\n";
  EXPECT_LT(month, 0.18);
  EXPECT_LT(year, 0.09);
}

TEST(Rates, AreNotLoweredByAGap) {
  const KnownTown town;
  std::vector<ObservedCall> calls = town.log(kWeek * 12, 3);
  std::erase_if(calls, [](const ObservedCall& call) {
    return call.received > kDay * 17.3 && call.received < kDay * 50;
  });
  EXPECT_LT(town.error(calls), 0.15);
}

TEST(Rates, StayFlatWhereOnlyChanceVaries) {
  const KnownTown town;
  RandomStream stream(4, Purpose::kTest);
  std::vector<ObservedCall> calls;
  for (const Zone& zone : town.zones) {
    test::add_calls(calls, {.location = zone.centre}, kWeek * 4, stream,
                    [](Seconds) { return 0.2; });
  }
  std::ranges::sort(calls, {}, &ObservedCall::received);
  const Rates fit = fit_rates(calls, find_logged_time(calls), town.zones, {25, 1});
  EXPECT_GT(std::ranges::min(fit.calls_per_hour), 0.16);
  EXPECT_LT(std::ranges::max(fit.calls_per_hour), 0.25);
}

TEST(Rates, OfASingleCallAreFinite) {
  const Calibration result = calibrate(std::vector<ObservedCall>{{.received = kDay}}, {});
  EXPECT_EQ(result.zones.size(), 1U);
  for (const double rate : result.rates.calls_per_hour) EXPECT_NEAR(rate, 2, 1e-6);
}

TEST(Shape, LengthensItsPeriodsToStayLoadable) {
  EXPECT_EQ(Shape::loadable(150, 3).period_length(), kHalfHour);
  EXPECT_EQ(Shape::loadable(150, 4).period_length(), kHour);
  EXPECT_LT(Shape::loadable(CalibrationOptions::kMostZonesTimesTypes, 1).cells(),
            Demand::kMaxCells);
}

double deviance(double seen, double expected) {
  return 2 * (expected - seen + (seen > 0 ? seen * std::log(seen / expected) : 0));
}

struct Deviances {
  double fitted = 0;
  double raw = 0;      // Each zone and type's mean in the same half hour of the other days.
  double by_zone = 0;  // Each zone and type's mean over all hours.
  double flat = 0;     // One rate for each type.
};

// Averages of zero would make the deviance infinite, so each gets a tenth of the flat rate.
void add_held_out_day(const calibrate::CallLog& log, Seconds midnight, Deviances& sums) {
  std::vector<ObservedCall> training;
  std::ranges::copy_if(log.calls, std::back_inserter(training), [&](const ObservedCall& call) {
    return call.received < midnight || call.received >= midnight + kDay;
  });
  const Calibration fit = calibrate(training, {.types = log.types.size()});
  const Shape& shape = fit.rates.shape;
  const ZoneFinder finder(fit.zones);
  const double days = total_length(fit.logged_time) / kDay;
  ASSERT_NEAR(days, 6, 0.1);
  std::vector<double> counts(shape.cells());
  std::vector<double> flat(shape.types);
  for (const ObservedCall& call : log.calls) {
    ++counts[shape.cell(finder.nearest(call.location), call.type, shape.period_at(call.received))];
  }
  for (const ObservedCall& call : training) {
    flat[call.type.value()] += 1 / (days * 48 * static_cast<double>(shape.zones));
  }
  const std::size_t first = shape.period_at(midnight);
  for (std::size_t pair = 0; pair < shape.zones * shape.types; ++pair) {
    const std::size_t week = pair * shape.periods();
    std::array<double, 48> raw{};
    double by_zone = 0;
    for (std::size_t period = 0; period < shape.periods(); ++period) {
      if (period / 48 == first / 48) continue;
      raw[period % 48] += counts[week + period] / days;
      by_zone += counts[week + period] / days / 48;
    }
    const double level = flat[pair % shape.types];
    for (std::size_t slot = 0; slot < raw.size(); ++slot) {
      const double seen = counts[week + first + slot];
      sums.fitted += deviance(seen, fit.rates.calls_per_hour[week + first + slot] / 2);
      sums.raw += deviance(seen, 0.9 * raw[slot] + 0.1 * level);
      sums.by_zone += deviance(seen, 0.9 * by_zone + 0.1 * level);
      sums.flat += deviance(seen, level);
    }
  }
}

TEST(Rates, PredictSanFranciscosHeldOutDaysBetterThanAverages) {
  const auto path = test::data_path("logs/san-francisco-week.csv");
  if (!path) GTEST_SKIP() << "SORTIE_DATA is not set";
  std::ifstream input(*path, std::ios::binary);
  calibrate::CallLog log =
      calibrate::read_call_log(input, "log", {.filters = {{"Call Type", "Medical*"}}});
  calibrate::define_call_types(log, {}, {});
  ASSERT_EQ(log.calls.size(), 2242U);
  Deviances sums;
  const Seconds first = kDay * std::floor(log.calls.front().received / kDay);
  for (int day = 0; day < 7; ++day) add_held_out_day(log, first + kDay * day, sums);
  std::cout << "Held-out deviance: fitted " << sums.fitted << ", raw averages " << sums.raw
            << ", zone averages " << sums.by_zone << ", flat " << sums.flat << "\n";
  EXPECT_LT(sums.fitted, 0.8 * sums.raw);
  EXPECT_LT(sums.fitted, 0.9 * sums.flat);
  EXPECT_LT(sums.fitted, sums.by_zone);
}

}  // namespace
}  // namespace sortie::calibrate
