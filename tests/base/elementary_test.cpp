#include "base/elementary.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <numbers>

namespace sortie::elementary {
namespace {

// The largest relative error on a grid, in units of the machine's epsilon.
double worst_error(double from, double to, auto ours, auto reference) {
  constexpr int kSteps = 5003;
  long double worst = 0;
  for (int step = 0; step <= kSteps; ++step) {
    const double x = from + (to - from) * step / kSteps;
    const long double error = std::abs(ours(x) / reference(static_cast<long double>(x)) - 1);
    if (!(error <= worst)) worst = error;
    if (std::isnan(worst)) break;
  }
  return static_cast<double>(worst) / std::numeric_limits<double>::epsilon();
}

TEST(Elementary, ExpAgreesWithTheLibrary) {
  EXPECT_LT(worst_error(-700, 700, exp, ::expl), 2);
  EXPECT_EQ(exp(0), 1);
  EXPECT_EQ(exp(-HUGE_VAL), 0);
  EXPECT_EQ(exp(1e300), HUGE_VAL);
}

TEST(Elementary, LogAgreesWithTheLibrary) {
  EXPECT_LT(worst_error(0x1p-53, 1 - 0x1p-53, log, ::logl), 3);
  EXPECT_LT(worst_error(1.5, 1e300, log, ::logl), 3);
  EXPECT_EQ(log(1), 0);
}

TEST(Elementary, DirectionsAgreeWithTheLibraryAllRoundTheCircle) {
  for (int tenths = -3600; tenths <= 3600; ++tenths) {
    const double degrees = tenths / 10.0;
    const long double radians = degrees * std::numbers::pi_v<long double> / 180;
    ASSERT_NEAR(direction(degrees).cos, static_cast<double>(std::cos(radians)), 3e-16) << degrees;
    ASSERT_NEAR(direction(degrees).sin, static_cast<double>(std::sin(radians)), 3e-16) << degrees;
  }
}

TEST(Elementary, Atan2AgreesWithTheLibraryInEveryQuadrant) {
  for (const double x : {-1.0, -1e-9, 0.0, 0.3, 100.0}) {
    EXPECT_LT(worst_error(
                  -3, 3, [&](double y) { return atan2(y, x); },
                  [&](long double y) { return ::atan2l(y, x); }),
              4);
  }
  EXPECT_EQ(atan2(0, 0), 0);
  EXPECT_EQ(atan2(0, -1), std::numbers::pi);
}

TEST(Elementary, AsinAgreesWithTheLibrary) {
  EXPECT_LT(worst_error(-1, 1, asin, ::asinl), 4);
  EXPECT_LT(worst_error(1e-12, 0.05, asin, ::asinl), 4);
}

}  // namespace
}  // namespace sortie::elementary
