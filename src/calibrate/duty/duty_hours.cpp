#include "calibrate/duty/duty_hours.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "calibrate/duty/unit_history.hpp"

namespace sortie::calibrate {
namespace {

class DutyInference {
 public:
  DutyInference(const UnitActivity& activity, const LoggedTime& logged_time)
      : activity_(activity),
        start_(kDay * std::floor(std::max(logged_time.front().from,
                                          logged_time.back().to - kWeek * duty_weeks(activity)) /
                                 kDay)),
        logged_(static_cast<std::size_t>(std::ceil((logged_time.back().to - start_) / kHour))),
        jobs_(logged_.size()) {
    for (const Stretch& stretch : logged_time)
      each_hour(stretch, [&](std::size_t hour, double part) { logged_[hour] += part; });
  }

  IndexedVector<LoggedUnitIndex, WeekProfile> infer() {
    constexpr int kRounds = 20;
    begin_histories();
    for (int round = 0; round < kRounds; ++round) {
      const std::vector<double> now = pressure();
      for (auto& [unit, history] : histories_) history.refine(now);
    }
    doubt_rests();
    IndexedVector<LoggedUnitIndex, WeekProfile> profiles(activity_.unit_types.size());
    for (auto& [unit, history] : histories_) {
      profiles[unit] = by_hour_of_week(history.on_duty());
    }
    return profiles;
  }

 private:
  // A unit is always on duty unless it shows otherwise. One that is seldom seen may be a reserve or
  // at a quiet station, and is taken to do as most of its type do.
  void doubt_rests() {
    const std::vector<double> last = pressure();
    IndexedVector<LoggedUnitTypeIndex, int> resting_less_not(activity_.types.size());
    for (auto& [unit, history] : histories_) {
      if (!history.has_own_rate()) continue;
      const bool rests = history.shows_rests(last);
      resting_less_not[activity_.unit_types[unit]] += rests ? 1 : -1;
      if (!rests) history.keep_on_duty();
    }
    for (auto& [unit, history] : histories_) {
      if (!history.has_own_rate() && resting_less_not[activity_.unit_types[unit]] < 0)
        history.keep_on_duty();
    }
  }

  // Visits the hours that the stretch touches, with the part of each that it fills.
  template <typename Visit>
  void each_hour(const Stretch& stretch, const Visit& visit) const {
    const double from = std::max(0.0, (stretch.from - start_) / kHour);
    const double to = std::min(static_cast<double>(logged_.size()), (stretch.to - start_) / kHour);
    for (auto hour = static_cast<std::size_t>(from); static_cast<double>(hour) < to; ++hour) {
      const auto begins = static_cast<double>(hour);
      visit(hour, std::min(to, begins + 1) - std::max(from, begins));
    }
  }

  void begin_histories() {
    constexpr double kFewestJobs = 5;
    constexpr float kLeastIdle = 0.05F;  // Of an hour in which the unit took a call.
    IndexedVector<LoggedUnitIndex, std::vector<UnitHour>> hours(activity_.unit_types.size());
    IndexedVector<LoggedUnitIndex, double> counts(activity_.unit_types.size());
    for (const UnitJob& job : activity_.jobs) {
      const double first = (job.began - start_) / kHour;
      if (first < 0 || first >= static_cast<double>(logged_.size())) continue;
      std::vector<UnitHour>& own = hours[job.unit];
      own.resize(logged_.size());
      ++own[static_cast<std::size_t>(first)].jobs;
      ++jobs_[static_cast<std::size_t>(first)];
      ++counts[job.unit];
      each_hour({job.began, job.began + Seconds(job.length_s)}, [&](std::size_t hour, double part) {
        own[hour].idle = std::max(own[hour].jobs > 0 ? kLeastIdle : 0,
                                  own[hour].idle - static_cast<float>(part));
      });
    }
    // A few jobs, where others of the type have dozens, may be a reserve's or a visitor's. While
    // it is there, such a unit is as busy as the busiest is over the whole log.
    IndexedVector<LoggedUnitTypeIndex, double> most(activity_.types.size());
    for (const LoggedUnitIndex unit : hours.indices()) {
      double& count = most[activity_.unit_types[unit]];
      count = std::max(count, counts[unit]);
    }
    const double all_jobs = std::accumulate(jobs_.begin(), jobs_.end(), 0.0);
    for (const LoggedUnitIndex unit : hours.indices()) {
      if (counts[unit] == 0) continue;
      const double busiest = most[activity_.unit_types[unit]];
      const bool is_seldom_seen = counts[unit] < kFewestJobs && 5 * counts[unit] < busiest;
      histories_.emplace_back(
          unit, UnitHistory(std::move(hours[unit]), jobs_,
                            is_seldom_seen ? std::optional(busiest / all_jobs) : std::nullopt));
    }
  }

  // Each hour's jobs, shared among the units on duty. A silence says nothing while the whole
  // service is quiet or the log has a gap, and much while a few others take call after call.
  // Those on duty are averaged by hour of the day, or a unit's own spells would justify themselves.
  [[nodiscard]] std::vector<double> pressure() const {
    std::array<double, kDayHours> takers{};
    std::array<double, kDayHours> days{};
    for (std::size_t hour = 0; hour < jobs_.size(); ++hour) days[hour % kDayHours] += logged_[hour];
    for (const auto& [unit, history] : histories_) {
      for (std::size_t hour = 0; hour < jobs_.size(); ++hour)
        takers[hour % kDayHours] += history.rate() * history.on_duty()[hour] * logged_[hour];
    }
    std::vector<double> shares(jobs_.size());
    double total = 1e-9;
    for (std::size_t hour = 0; hour < shares.size(); ++hour) {
      shares[hour] =
          jobs_[hour] * (days[hour % kDayHours] + 1e-9) / (takers[hour % kDayHours] + 1e-9);
      total += shares[hour];
    }
    // Only the ratios of the hours matter, so the level is held where the rates began.
    const double scale = std::accumulate(jobs_.begin(), jobs_.end(), 0.0) / total;
    for (double& share : shares) share *= scale;
    return shares;
  }

  // An hour that the log never covers is like the same hour of other days.
  [[nodiscard]] WeekProfile by_hour_of_week(const std::vector<float>& on_duty) const {
    WeekProfile present{};
    WeekProfile logged{};
    const auto first =
        static_cast<std::size_t>((start_ - kWeek * std::floor(start_ / kWeek)) / kHour);
    for (std::size_t hour = 0; hour < on_duty.size(); ++hour) {
      present[(first + hour) % kWeekHours] += on_duty[hour] * logged_[hour];
      logged[(first + hour) % kWeekHours] += logged_[hour];
    }
    WeekProfile profile{};
    for (std::size_t hour = 0; hour < kWeekHours; ++hour) {
      const std::size_t step = logged[hour] > 0 ? kWeekHours : kDayHours;
      double weight = 0;
      for (std::size_t like = hour % step; like < kWeekHours; like += step) {
        profile[hour] += present[like];
        weight += logged[like];
      }
      profile[hour] = weight > 0 ? profile[hour] / weight : on_duty.back();
    }
    return profile;
  }

  const UnitActivity& activity_;
  Seconds start_;
  std::vector<double> logged_;  // The part of each hour that the log covers.
  std::vector<double> jobs_;    // Those of all units that began in each hour.
  std::vector<std::pair<LoggedUnitIndex, UnitHistory>> histories_;
};

}  // namespace

int duty_weeks(const UnitActivity& activity) {
  constexpr int kUnitWeeks = 1000;
  return std::clamp(kUnitWeeks / std::max(1, static_cast<int>(activity.unit_types.size())), 8, 26);
}

IndexedVector<LoggedUnitIndex, WeekProfile> infer_duty_hours(const UnitActivity& activity,
                                                             const LoggedTime& logged_time) {
  return DutyInference(activity, logged_time).infer();
}

}  // namespace sortie::calibrate
