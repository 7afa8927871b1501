#include "formats/matrix_survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sortie::formats {
namespace {

// Over less, moving the points onto roads distorts the speed.
constexpr double kLeastTellingKm = 1;
constexpr double kFastestDriveKmh = 180;
constexpr double kSlowestMedianKmh = 5;
constexpr double kLeastCorrelation = 0.4;
constexpr std::size_t kPointsForCorrelation = 10;

class TimeAndDistance {
 public:
  void add(double x, double y) {
    count_ += 1;
    x_ += x;
    y_ += y;
    xx_ += x * x;
    xy_ += x * y;
    yy_ += y * y;
  }

  [[nodiscard]] std::optional<double> correlation() const {
    const double spreads = (count_ * xx_ - x_ * x_) * (count_ * yy_ - y_ * y_);
    if (spreads <= 0) return std::nullopt;
    return (count_ * xy_ - x_ * y_) / std::sqrt(spreads);
  }

 private:
  double count_ = 0;
  double x_ = 0;
  double y_ = 0;
  double xx_ = 0;
  double xy_ = 0;
  double yy_ = 0;
};

}  // namespace

MatrixSurvey survey_matrix(const Roads& roads) {
  MatrixSurvey survey;
  TimeAndDistance sums;
  std::vector<float> speeds;
  double top_speed = 0;
  for (const PointIndex from : roads.points().indices()) {
    for (const PointIndex to : roads.points().indices()) {
      const std::optional<Seconds> time = roads.entry(from, to);
      if (!time) {
        if (survey.missing_routes++ == 0) survey.first_missing = {from, to};
        continue;
      }
      survey.longest = std::max(survey.longest, *time);
      const double km = distance_km(roads.points()[from], roads.points()[to]);
      if (km < kLeastTellingKm) continue;
      sums.add(time->value(), km);
      const double speed = km / (std::max(*time, Seconds(0.01)) / kHour);
      speeds.push_back(static_cast<float>(speed));
      if (speed > kFastestDriveKmh) ++survey.too_fast;
      if (speed > top_speed) survey.fastest = {from, to};
      top_speed = std::max(top_speed, speed);
    }
  }
  if (speeds.empty()) return survey;
  const auto middle = speeds.begin() + static_cast<std::ptrdiff_t>(speeds.size() / 2);
  std::nth_element(speeds.begin(), middle, speeds.end());
  survey.median_speed_kmh = *middle;
  if (roads.points().size() >= kPointsForCorrelation) survey.correlation = sums.correlation();
  return survey;
}

MatrixDoubts matrix_doubts(const Roads& roads, const MatrixPoints& points) {
  const MatrixSurvey survey = survey_matrix(roads);
  const auto named = [&](const MatrixSurvey::Trip& trip) {
    return fmt::format("from {} to {}", points.quoted(trip.first), points.quoted(trip.second));
  };
  MatrixDoubts doubts;
  const double median = survey.median_speed_kmh.value_or(kSlowestMedianKmh);
  if (median > kFastestDriveKmh || median < kSlowestMedianKmh) {
    doubts.times.emplace(fmt::format(
        "the median trip is at {:.1f} km/h in a straight line, so these may be {}. Give seconds",
        median, median > kFastestDriveKmh ? "minutes or kilometres" : "metres"));
  } else if (survey.correlation.value_or(1) < kLeastCorrelation) {
    doubts.times.emplace(fmt::format(
        "the times hardly grow with distance (correlation {:.2f}), so the points may be in the "
        "wrong order. Compare with `sortie points`",
        *survey.correlation));
  } else if (survey.too_fast > 0) {
    const auto [from, to] = survey.fastest;
    doubts.times.emplace(fmt::format(
        "{} of the trips are faster than {} km/h: that {} covers {:.1f} km in {:.0f} s. Check the "
        "order of the points, and write null, not 0, for no route",
        survey.too_fast, kFastestDriveKmh, named(survey.fastest),
        distance_km(roads.points()[from], roads.points()[to]), roads.entry(from, to)->value()));
  }
  if (survey.missing_routes > 0) {
    doubts.routes.emplace(fmt::format(
        "no route for {} of the trips, such as that {}. Each is a last resort that counts as "
        "{:.1f} hours. If a point is off the road network, move it",
        survey.missing_routes, named(survey.first_missing),
        (survey.longest + Roads::kNoRoutePenalty) / kHour));
  }
  return doubts;
}

void doubt_times(std::string_view doubt, std::string_view source_name, const std::string& path,
                 Findings& findings) {
  findings.warnings.emplace_back(fmt::format("{}: {}", source_name, doubt), path);
  findings.caveats.push_back(
      fmt::format("Travel times may be wrong. In the system's matrix, {}", doubt));
}

}  // namespace sortie::formats
