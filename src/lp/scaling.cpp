#include "lp/scaling.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sortie::lp {
namespace {

constexpr int kGeometricPasses = 4;
constexpr double kWellScaled = 16;

// The least and greatest of some nonzero magnitudes.
class Spread {
 public:
  void include(double value) {
    if (value == 0) return;
    least_ = std::min(least_, std::abs(value));
    greatest_ = std::max(greatest_, std::abs(value));
  }
  [[nodiscard]] bool within(double factor) const {
    return least_ >= 1 / factor && greatest_ <= factor;
  }
  // The factor that puts one at the geometric middle.
  [[nodiscard]] double centring() const {
    return greatest_ == 0 ? 1 : 1 / std::sqrt(least_ * greatest_);
  }

 private:
  double least_ = kInfinity;
  double greatest_ = 0;
};

bool is_well_scaled(const Problem& problem) {
  Spread spread;
  for (const ColumnIndex column : problem.columns()) {
    for (const Entry& entry : problem.entries(column)) spread.include(entry.value);
  }
  return spread.within(kWellScaled);
}

}  // namespace

double nearest_power_of_two(double value) {
  if (value == 1) return 1;
  int exponent = 0;
  std::frexp(value * std::numbers::sqrt2, &exponent);
  return std::ldexp(1.0, exponent - 1);
}

IndexedVector<RowIndex, double> choose_row_scales(const Problem& problem) {
  IndexedVector<RowIndex, double> scales(problem.row_count(), 1.0);
  if (is_well_scaled(problem)) return scales;
  IndexedVector<RowIndex, Spread> rows;
  for (int pass = 0; pass < kGeometricPasses; ++pass) {
    rows.assign(problem.row_count(), Spread{});
    for (const ColumnIndex column : problem.columns()) {
      Spread spread;
      if (pass > 0) {
        for (const auto& [row, value] : problem.entries(column))
          spread.include(value * scales[row]);
      }
      const double factor = spread.centring();
      for (const auto& [row, value] : problem.entries(column)) rows[row].include(value * factor);
    }
    for (const RowIndex row : problem.rows()) scales[row] = rows[row].centring();
  }
  for (double& scale : scales) scale = nearest_power_of_two(scale);
  return scales;
}

}  // namespace sortie::lp
