#include "calibrate/response/speeds.hpp"

#include <algorithm>
#include <cmath>

#include "calibrate/duty/week_profile.hpp"

namespace sortie::calibrate {
namespace {

constexpr std::size_t kFewestDrives = 20;

std::size_t traffic_hour(Seconds moment) {
  const auto hour = static_cast<std::size_t>(moment / kHour) % kWeekHours;
  return hour % kDayHours + (hour >= 5 * kDayHours ? kDayHours : 0);
}

// The logged and expected times of some drives.
struct DriveTally {
  std::size_t count = 0;
  double logged = 0;
  double expected = 0;
  double expected_squares = 0;
  double error_squares = 0;

  void add(double seconds, double foretold) {
    ++count;
    logged += seconds;
    expected += foretold;
    expected_squares += foretold * foretold;
    error_squares += (seconds - foretold) * (seconds - foretold);
  }
  // The variance of a drive over the square of its mean.
  [[nodiscard]] double relative_variance() const { return error_squares / expected_squares; }
  [[nodiscard]] double excess() const { return logged / expected - 1; }
  [[nodiscard]] double variance_of_excess(double of_a_drive) const {
    return std::max(of_a_drive, 1e-6) * expected_squares / (expected * expected);
  }
  // What to multiply the expected times by, if true excesses have this variance around 0.
  [[nodiscard]] double factor(double of_a_drive, double of_excesses) const {
    if (expected <= 0) return 1;
    return std::max(0.1,
                    1 + excess() * of_excesses / (of_excesses + variance_of_excess(of_a_drive)));
  }
};

// A drive's mean time is its free-flow time, times its type's pace, times its hour's slowness.
class PaceModel {
 public:
  PaceModel(std::vector<Drive> drives, std::size_t types, std::vector<double> slowness)
      : drives_(std::move(drives)), slowness_(std::move(slowness)) {
    slowness_.resize(kTrafficHours, 1);
    std::vector<Timing> timings;
    for (const Drive& drive : drives_) timings.push_back(drive.timing);
    paces_.assign(types, fit_line(timings, false).slope);
    std::erase_if(drives_, [&](const Drive& drive) {
      return !is_plausible(drive.timing.seconds, expected(drive));
    });
  }

  [[nodiscard]] const std::vector<Drive>& drives() const { return drives_; }
  [[nodiscard]] bool has_enough() const {
    return drives_.size() >= kFewestDrives && total().expected > 0 && total().logged > 0;
  }
  [[nodiscard]] double pace(CallTypeIndex type) const { return paces_[type]; }
  [[nodiscard]] const std::vector<double>& slowness() const { return slowness_; }
  [[nodiscard]] double expected(const Drive& drive) const {
    return drive.timing.length * paces_[drive.need] * slowness_[traffic_hour(drive.start)];
  }

  [[nodiscard]] DriveTally total() const {
    DriveTally all;
    for (const Drive& drive : drives_) all.add(drive.timing.seconds, expected(drive));
    return all;
  }

  // A type with few drives is drawn towards the pace of all.
  void fit_types() {
    constexpr double kVarianceOfTypes = 0.2 * 0.2;
    const double of_a_drive = total().relative_variance();
    paces_.assign(paces_.size(), 1);
    paces_.assign(paces_.size(), 1 + total().excess());
    IndexedVector<CallTypeIndex, DriveTally> tallies(paces_.size());
    for (const Drive& drive : drives_)
      tallies[drive.need].add(drive.timing.seconds, expected(drive));
    for (const CallTypeIndex type : paces_.indices())
      paces_[type] *= tallies[type].factor(of_a_drive, kVarianceOfTypes);
  }

  // Corrects the slowness of spans of so many hours, if they differ by more than chance would have
  // it. Each is drawn towards no correction, by how much of that difference is chance.
  bool fit_hours(std::size_t span, bool parts_weekends) {
    constexpr double kSigmas = 2.5;
    const auto cell = [&](std::size_t hour) {
      return (parts_weekends ? hour : hour % kDayHours) / span;
    };
    std::vector<DriveTally> tallies(kTrafficHours);
    DriveTally all;
    for (const Drive& drive : drives_) {
      // Errors grow with a drive, so a few long ones must not drown the rest.
      const double weight = 1 / (expected(drive) + kSlackS);
      for (DriveTally* tally : {&all, &tallies[cell(traffic_hour(drive.start))]})
        tally->add(weight * drive.timing.seconds, weight * expected(drive));
    }
    const double of_a_drive = all.relative_variance();
    double cells = 0;
    double chi_square = 0;
    double precision = 0;
    for (const DriveTally& tally : tallies) {
      if (tally.expected <= 0) continue;
      ++cells;
      precision += 1 / tally.variance_of_excess(of_a_drive);
      chi_square += tally.excess() * tally.excess() / tally.variance_of_excess(of_a_drive);
    }
    if (chi_square < cells + kSigmas * std::sqrt(2 * cells)) return false;
    for (std::size_t hour = 0; hour < kTrafficHours; ++hour)
      slowness_[hour] *= tallies[cell(hour)].factor(of_a_drive, (chi_square - cells) / precision);
    return true;
  }

  // Makes the slowness of the mean drive 1.
  void centre_hours() {
    DriveTally mean;
    for (const Drive& drive : drives_)
      mean.add(drive.timing.length * slowness_[traffic_hour(drive.start)], drive.timing.length);
    for (double& hour : slowness_) hour /= 1 + mean.excess();
  }

 private:
  std::vector<Drive> drives_;
  IndexedVector<CallTypeIndex, double> paces_;
  std::vector<double> slowness_;
};

double free_flow_kmh(const std::vector<Drive>& drives) {
  DriveTally all;
  for (const Drive& drive : drives) all.add(drive.km, drive.timing.length / kHour.value());
  return all.logged / all.expected;
}

bool has_credible_speed(const PaceModel& model) {
  constexpr double kSlowestKmh = 3;
  constexpr double kFastestKmh = 160;
  double km = 0;
  for (const Drive& drive : model.drives()) km += drive.km;
  const double kmh = km / (model.total().logged / kHour.value());
  return kmh >= kSlowestKmh && kmh <= kFastestKmh;
}

// A drive's deviation is r / (1 + r) of its mean, for a delay_mean_ratio of r.
void fit_spread(const PaceModel& model, ResponseFit& fit) {
  constexpr double kWidest = 0.5;
  DriveTally sure;
  for (const Drive& drive : model.drives()) {
    if (fit.types[drive.need].pace_basis == Basis::kMeasured)
      sure.add(drive.timing.seconds, model.expected(drive));
  }
  if (sure.count < kFewestDrives || sure.expected <= 0) return;
  const double spread = std::min(std::sqrt(sure.relative_variance()), kWidest);
  fit.delay_mean_ratio = spread / (1 - spread);
  fit.delay_basis = Basis::kMeasured;
}

}  // namespace

void fit_speeds(std::vector<Drive> drives, ResponseFit& fit) {
  constexpr std::size_t kMostExamples = 500;
  const std::size_t offered = drives.size();
  PaceModel model(std::move(drives), fit.types.size(), {});
  if (!model.has_enough() || !has_credible_speed(model)) return;
  model.fit_types();
  bool hours_matter = model.fit_hours(3, false);
  hours_matter = model.fit_hours(1, false) || hours_matter;
  hours_matter = model.fit_hours(3, true) || hours_matter;
  hours_matter = model.fit_hours(1, true) || hours_matter;
  model.centre_hours();
  model.fit_types();
  if (hours_matter) fit.slowness = model.slowness();
  fit.drives = model.drives().size();
  fit.implausible = offered - fit.drives;
  fit.free_flow_kmh = free_flow_kmh(model.drives());

  // Each is at its own type's pace, or a difference between types would pass for one of distance.
  std::vector<Timing> of_ambulances;
  std::vector<Timing> of_others;
  const std::size_t stride = 1 + fit.drives / kMostExamples;
  for (const Drive& drive : model.drives()) {
    TypeFit& type = fit.types[drive.need];
    const Timing timing{model.expected(drive), drive.timing.seconds};
    const double pace = model.pace(drive.need);
    if (type.drives++ % stride == 0 && type.is_ambulance) fit.examples.push_back(timing);
    (type.is_ambulance ? of_ambulances : of_others)
        .push_back({timing.length / pace, timing.seconds / pace});
  }
  fit.correlation = correlation(of_ambulances);
  const double correlation_of_others = correlation(of_others);
  for (const CallTypeIndex index : fit.types.indices()) {
    TypeFit& type = fit.types[index];
    if (type.drives == 0) continue;
    type.pace = model.pace(index);
    const bool is_sure =
        fit.knows_starts &&
        (type.is_ambulance ? fit.correlation : correlation_of_others) >= kLeastDriveCorrelation;
    type.pace_basis = is_sure ? Basis::kMeasured : Basis::kInferred;
  }
  fit_spread(model, fit);
}

void fit_rides(std::vector<Drive> rides, ResponseFit& fit) {
  PaceModel model(std::move(rides), fit.types.size(), fit.slowness);
  if (!fit.has_speeds() || !model.has_enough() || !has_credible_speed(model)) return;
  model.fit_types();
  for (const Drive& ride : model.drives()) {
    ++fit.types[ride.need].rides;
    fit.types[ride.need].ride_pace = model.pace(ride.need);
  }
}

}  // namespace sortie::calibrate
