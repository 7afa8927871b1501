#include "calibrate/duty/unit_history.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/elementary.hpp"

namespace sortie::calibrate {
namespace {

// How often a change was made at each hour of the day, and how often it could have been.
struct Changes {
  std::array<double, kDayHours> made{}, possible{};

  // Each hour is drawn towards the mean of all, so that one odd day makes no habit.
  [[nodiscard]] std::array<double, kDayHours> chances() const {
    constexpr double kPriorDays = 1.5;
    const double mean = (std::accumulate(made.begin(), made.end(), 0.0) + 0.5) /
                        (std::accumulate(possible.begin(), possible.end(), 0.0) + 12);
    std::array<double, kDayHours> result{};
    for (std::size_t hour = 0; hour < kDayHours; ++hour)
      result[hour] = (made[hour] + kPriorDays * mean) / (possible[hour] + kPriorDays);
    return result;
  }
};

}  // namespace

UnitHistory::UnitHistory(std::vector<UnitHour> hours, std::span<const double> pressure,
                         std::optional<double> known_rate)
    : hours_(std::move(hours)), on_duty_(hours_.size(), 0.5F), is_rate_known_(known_rate) {
  for (const UnitHour& hour : hours_) jobs_ += hour.jobs;
  rate_ = known_rate.value_or(jobs_ / exposure(pressure));
  goes_off_.fill(1.0 / 12);
  comes_on_.fill(1.0 / 12);
}

double UnitHistory::exposure(std::span<const double> pressure) const {
  double sum = 1e-9;
  for (std::size_t t = 0; t < hours_.size(); ++t) sum += on_duty_[t] * hours_[t].idle * pressure[t];
  return sum;
}

// The chance of leaving each state for the next, as that hour begins.
inline UnitHistory::States UnitHistory::moving_on(std::size_t hour) const {
  States chances{};
  chances.fill(1);
  chances[kShortestDuty - 1] = goes_off_[hour % kDayHours];
  chances.back() = comes_on_[hour % kDayHours];
  return chances;
}

// The chances of each state in each hour, given the hours up to it.
std::vector<UnitHistory::States> UnitHistory::filter(std::span<const double> pressure) {
  constexpr double kLongestSilence = 20;  // In calls expected. It keeps every chance above zero.
  std::vector<States> filtered(hours_.size());
  States last{};
  last.fill(0.02);
  last[kShortestDuty - 1] = last.back() = 0.38;
  log_likelihood_ = jobs_ * elementary::log(rate_);
  // Logarithms are slow, so chances are multiplied for as long as that is safe.
  double likelihood = 1;
  for (std::size_t t = 0; t < hours_.size(); ++t) {
    const States moves = moving_on(t);
    const double on =
        elementary::exp(-std::min(kLongestSilence, rate_ * hours_[t].idle * pressure[t]));
    const double off = hours_[t].jobs == 0 ? 1 : 0;
    States& now = filtered[t];
#pragma GCC unroll 16
    for (std::size_t state = 0; state < now.size(); ++state) {
      const std::size_t prior = (state > 0 ? state : now.size()) - 1;
      now[state] = (last[prior] * moves[prior] + last[state] * (1 - moves[state])) *
                   (state < kShortestDuty ? on : off);
    }
    const double total = std::accumulate(now.begin(), now.end(), 0.0);
    const double scale = 1 / total;
#pragma GCC unroll 16
    for (double& chance : now) chance *= scale;
    likelihood *= total;
    if (likelihood < 1e-100) log_likelihood_ += elementary::log(std::exchange(likelihood, 1));
    last = now;
  }
  log_likelihood_ += elementary::log(likelihood);
  return filtered;
}

void UnitHistory::refine(std::span<const double> pressure) {
  const std::vector<States> filtered = filter(pressure);
  Changes going;
  Changes coming;
  States later = filtered.back();  // Given all the hours.
  for (std::size_t t = hours_.size(); t-- > 0;) {
    on_duty_[t] =
        static_cast<float>(std::accumulate(later.begin(), later.begin() + kShortestDuty, 0.0));
    if (t == 0) break;
    const States moves = moving_on(t);
    const States& before = filtered[t - 1];
    States left{};
    States now{};
#pragma GCC unroll 16
    for (std::size_t state = 0; state < now.size(); ++state) {
      const std::size_t prior = (state > 0 ? state : now.size()) - 1;
      const double moved = before[prior] * moves[prior];
      if (moves[state] == 1) {
        left[prior] = later[state];
      } else if (moved > 0) {
        left[prior] = later[state] * (moved / (moved + before[state] * (1 - moves[state])));
      }
      now[prior] += left[prior];
      now[state] += later[state] - left[prior];
    }
    going.made[t % kDayHours] += left[kShortestDuty - 1];
    going.possible[t % kDayHours] += now[kShortestDuty - 1];
    coming.made[t % kDayHours] += left.back();
    coming.possible[t % kDayHours] += now.back();
    later = now;
  }
  goes_off_ = going.chances();
  comes_on_ = coming.chances();
  if (!is_rate_known_) rate_ = jobs_ / exposure(pressure);
}

bool UnitHistory::shows_rests(std::span<const double> pressure) {
  // What rests must add to the log-likelihood. Chance gives a few units, and a district's own
  // rhythm a little for each job.
  constexpr double kLeastGain = 4;
  constexpr double kLeastGainPerJob = 0.08;
  filter(pressure);
  double whole = 1e-9;
  for (std::size_t t = 0; t < hours_.size(); ++t) whole += hours_[t].idle * pressure[t];
  const double without_rests = jobs_ * (elementary::log(jobs_ / whole) - 1);
  return log_likelihood_ - without_rests > kLeastGain + kLeastGainPerJob * jobs_;
}

void UnitHistory::keep_on_duty() { std::ranges::fill(on_duty_, 1.0F); }

}  // namespace sortie::calibrate
