#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "calibrate/duty/week_profile.hpp"

// When one unit was on duty, from when it took calls: a hidden Markov chain over a log's hours.
//
// On duty and idle, the unit takes calls at `rate` times the hour's pressure. Off duty it takes
// none. Either spell has a least length. Its chances of going off and coming on
// depend on the hour of the day, and are learned with the rate by expectation-maximisation.
namespace sortie::calibrate {

struct UnitHour {
  float jobs = 0;  // Those that began in it.
  float idle = 1;  // The part of it that was spent on none.
};

class UnitHistory {
 public:
  // The first hour begins at a midnight. A `known_rate` is for a unit with too few jobs to show
  // its own.
  UnitHistory(std::vector<UnitHour> hours, std::span<const double> pressure,
              std::optional<double> known_rate = {});

  // One round of learning.
  void refine(std::span<const double> pressure);

  // Whether its silences are too long or too regular for a unit that is always on duty.
  [[nodiscard]] bool shows_rests(std::span<const double> pressure);
  void keep_on_duty();

  [[nodiscard]] bool has_own_rate() const { return !is_rate_known_; }
  [[nodiscard]] double rate() const { return rate_; }
  // The chance of it, in each hour.
  [[nodiscard]] const std::vector<float>& on_duty() const { return on_duty_; }

 private:
  static constexpr std::size_t kShortestDuty = 8;
  static constexpr std::size_t kShortestRest = 6;
  // A cycle: each hour on duty, then each of a rest. The last of either stands for all later ones.
  using States = std::array<double, kShortestDuty + kShortestRest>;
  using ByHourOfDay = std::array<double, kDayHours>;

  [[nodiscard]] double exposure(std::span<const double> pressure) const;
  [[nodiscard]] States moving_on(std::size_t hour) const;
  std::vector<States> filter(std::span<const double> pressure);

  std::vector<UnitHour> hours_;
  std::vector<float> on_duty_;
  double jobs_ = 0;
  bool is_rate_known_;
  double rate_ = 0;
  double log_likelihood_ = 0;  // Less the terms that do not depend on what is learned.
  ByHourOfDay goes_off_{}, comes_on_{};
};

}  // namespace sortie::calibrate
