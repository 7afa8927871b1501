#include "calibrate/logged_time.hpp"

#include <cmath>

namespace sortie::calibrate {
namespace {

Seconds half_hour_start(Seconds time) { return kHalfHour * std::floor(time / kHalfHour); }

// The calls expected in each hour of the day or, given weeks enough to tell, of the week. A service
// that closes every night or weekend is thus seen to be quiet then, and not unrecorded.
class UsualTraffic {
 public:
  UsualTraffic(std::span<const ObservedCall> calls, const LoggedTime& logged_time)
      : hours_(total_length(logged_time) >= kWeek * 3 ? 168 : 24) {
    std::vector<double> counts(hours_);
    std::vector<double> exposure(hours_);
    for (const ObservedCall& call : calls) ++counts[hour_of(call.received)];
    for (const Stretch& stretch : logged_time) {
      for (Seconds time = stretch.from; time < stretch.to; time += kHalfHour) {
        exposure[hour_of(time)] += kHalfHour / kHour;
      }
    }
    for (std::size_t hour = 0; hour < hours_; ++hour) {
      before_.push_back(before_.back() + (counts[hour] > 0 ? counts[hour] / exposure[hour] : 0));
    }
  }

  [[nodiscard]] double expected(Seconds from, Seconds to) const { return until(to) - until(from); }

 private:
  [[nodiscard]] std::size_t hour_of(Seconds time) const {
    return static_cast<std::size_t>(time / kHour) % hours_;
  }

  [[nodiscard]] double until(Seconds time) const {
    const double hours = time / kHour;
    const std::size_t hour = hour_of(time);
    return std::floor(hours / static_cast<double>(hours_)) * before_.back() + before_[hour] +
           (hours - std::floor(hours)) * (before_[hour + 1] - before_[hour]);
  }

  std::size_t hours_;
  std::vector<double> before_{0};
};

// `follows_gap` has an entry for each call.
LoggedTime stretches_between(std::span<const ObservedCall> calls,
                             const std::vector<bool>& follows_gap) {
  LoggedTime logged_time;
  for (std::size_t i = 0; i < calls.size(); ++i) {
    const Seconds start = half_hour_start(calls[i].received);
    if (i == 0 || follows_gap[i]) logged_time.push_back({start, start});
    logged_time.back().to = start + kHalfHour;
  }
  return logged_time;
}

}  // namespace

LoggedTime find_logged_time(std::span<const ObservedCall> calls) {
  constexpr Seconds kShortestGap = kHour * 3;
  constexpr int kMostRounds = 20;
  // Chance leaves a silence worth this many calls in one log out of 400.
  const double too_many = std::log(static_cast<double>(calls.size())) + 6;
  std::vector<bool> follows_gap(calls.size());
  LoggedTime logged_time = stretches_between(calls, follows_gap);
  // A long gap dilutes the usual traffic and so hides shorter ones, until it is taken out.
  for (int round = 0; round < kMostRounds; ++round) {
    const UsualTraffic traffic(calls, logged_time);
    for (std::size_t i = 1; i < calls.size(); ++i) {
      const Seconds from = calls[i - 1].received;
      const Seconds to = calls[i].received;
      if (to - from >= kShortestGap && traffic.expected(from, to) > too_many) follows_gap[i] = true;
    }
    const std::size_t stretches = logged_time.size();
    logged_time = stretches_between(calls, follows_gap);
    if (logged_time.size() == stretches) break;
  }
  return logged_time;
}

Seconds total_length(const LoggedTime& logged_time) {
  Seconds total;
  for (const Stretch& stretch : logged_time) total += stretch.to - stretch.from;
  return total;
}

}  // namespace sortie::calibrate
