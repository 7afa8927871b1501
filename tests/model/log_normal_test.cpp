#include "model/log_normal.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "model/service_time.hpp"

namespace sortie {
namespace {

// The chance of lasting over `time`, by the C library.
double survival(double mean, double deviation, double time) {
  const double variance = std::log1p(deviation * deviation / (mean * mean));
  const double score = (std::log(time / mean) + variance / 2) / std::sqrt(variance);
  return std::erfc(score / std::numbers::sqrt2) / 2;
}

TEST(LogNormal, ADrawIsAsRareAsItsExponential) {
  for (const double deviation : {100.0, 600.0, 2000.0}) {
    const LogNormal time{Seconds(1000), Seconds(deviation)};
    EXPECT_NEAR(time.deviation().value(), deviation, 1e-6);
    for (const double elapsed : {0.0, 200.0, 1000.0, 1400.0}) {
      const double before = elapsed > 0 ? survival(1000, deviation, elapsed) : 1;
      for (const double draw : {0.01, 0.5, 0.7, 2.0, 8.0}) {
        const double whole = elapsed + time.remaining(draw, Seconds(elapsed)).value();
        EXPECT_NEAR(-std::log(survival(1000, deviation, whole) / before), draw, 0.005);
      }
    }
  }
}

TEST(LogNormal, TheMeanRemainingIsTheAreaUnderTheSurvivalCurve) {
  const LogNormal time{Seconds(1000), Seconds(600)};
  for (const double elapsed : {1.0, 500.0, 2000.0, 6000.0}) {
    double area = 0;
    for (int step = 0; step < 10'000; ++step)
      area += 4 * survival(1000, 600, elapsed + 4 * (step + 0.5));
    const double expected = area / survival(1000, 600, elapsed);
    EXPECT_NEAR(time.mean_remaining(Seconds(elapsed)).value(), expected, expected / 100);
  }
}

TEST(LogNormal, FollowsTheFixedPartAndStaysFiniteInAnOverstay) {
  const ServiceTime time{.fixed = Seconds(300), .lognormal = {Seconds(600), Seconds(300)}};
  EXPECT_EQ(time.mean_remaining(Seconds(100)), Seconds(800));
  EXPECT_NEAR(survival(600, 300, time.longest().value() - 300), std::exp(-10), 1e-6);
  EXPECT_EQ(time.mean_remaining(kWeek), time.mean_remaining(kDay));
  EXPECT_GT(time.remaining(1, kWeek), Seconds{});
  EXPECT_LT(time.remaining(1, kWeek), kHour);
  EXPECT_NEAR(time.remaining(0).value(), 300, 15);
}

}  // namespace
}  // namespace sortie
