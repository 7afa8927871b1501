#include "base/elementary.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

// Each function brings its argument close to zero, and then sums a Taylor series.
namespace sortie::elementary {
namespace {

using std::numbers::ln2;
using std::numbers::pi;

// Coefficients that begin with 1. Coefficient n is the one before it times ratio(n).
template <std::size_t Terms>
constexpr std::array<double, Terms> coefficients(auto ratio) {
  std::array<double, Terms> series{1};
  for (std::size_t n = 1; n < Terms; ++n) series[n] = series[n - 1] * ratio(static_cast<double>(n));
  return series;
}

constexpr auto kExp = coefficients<14>([](double n) { return 1 / n; });
// These are in the square of the argument, and the odd functions are divided by the argument.
constexpr auto kCos = coefficients<9>([](double n) { return -1 / (2 * n * (2 * n - 1)); });
constexpr auto kSin = coefficients<9>([](double n) { return -1 / (2 * n * (2 * n + 1)); });
constexpr auto kAtanh = coefficients<11>([](double n) { return (2 * n - 1) / (2 * n + 1); });
constexpr auto kAsin =
    coefficients<6>([](double n) { return (2 * n - 1) * (2 * n - 1) / (2 * n * (2 * n + 1)); });

template <std::size_t Terms>
double polynomial(const std::array<double, Terms>& series, double x) {
  double sum = series.back();
  for (std::size_t n = Terms - 1; n-- > 0;) sum = sum * x + series[n];
  return sum;
}

// For a tangent from 0 to 1. The angle is halved twice.
double atan_to_one(double tangent) {
  for (int i = 0; i < 2; ++i) tangent /= 1 + std::sqrt(1 + tangent * tangent);
  return 4 * tangent * polynomial(kAtanh, -tangent * tangent);
}

}  // namespace

double exp(double x) {
  if (!(std::abs(x) < 1000)) return x < 0 ? 0 : x * HUGE_VAL;
  // ln 2 in two parts, the first so short that its multiples are exact.
  constexpr double kShort = 0.693359375;
  constexpr double kRest = -2.1219444005469058277e-4;
  const int doublings = static_cast<int>(x / ln2 + (x < 0 ? -0.5 : 0.5));
  const double rest = polynomial(kExp, x - doublings * kShort - doublings * kRest);
  if (std::abs(doublings) > 1000) return std::ldexp(rest, doublings);
  // The same bits as ldexp, in a tenth of the time.
  return rest * std::bit_cast<double>(static_cast<std::uint64_t>(1023 + doublings) << 52U);
}

double log(double x) {
  // x = m 2^doublings, with m from 1/√2 to √2.
  constexpr auto kLeast = std::bit_cast<std::int64_t>(std::numbers::sqrt2 / 2);
  constexpr int kFractionBits = 52;
  const auto bits = std::bit_cast<std::int64_t>(x);
  const std::int64_t doublings = (bits - kLeast) >> kFractionBits;
  const auto m = std::bit_cast<double>(bits - (doublings << kFractionBits));
  const double s = (m - 1) / (m + 1);
  return static_cast<double>(doublings) * ln2 + 2 * s * polynomial(kAtanh, s * s);
}

Direction direction(double degrees) {
  const double quarters = std::round(degrees / 90);
  const double x = (degrees - 90 * quarters) * (pi / 180);
  const double cos = polynomial(kCos, x * x);
  const double sin = x * polynomial(kSin, x * x);
  const double quadrant = quarters - 4 * std::floor(quarters / 4);
  if (quadrant == 0) return {cos, sin};
  if (quadrant == 1) return {-sin, cos};
  return quadrant == 2 ? Direction{-cos, -sin} : Direction{sin, -cos};
}

double atan2(double y, double x) {
  const double rise = std::abs(y);
  const double run = std::abs(x);
  double angle = rise == 0 ? 0 : atan_to_one(std::min(rise, run) / std::max(rise, run));
  if (rise > run) angle = pi / 2 - angle;
  return std::copysign(x < 0 ? pi - angle : angle, y);
}

double asin(double x) {
  if (std::abs(x) < 0.04) return x * polynomial(kAsin, x * x);
  return atan2(x, std::sqrt((1 - x) * (1 + x)));
}

}  // namespace sortie::elementary
