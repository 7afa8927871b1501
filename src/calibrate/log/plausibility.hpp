#pragma once

#include <span>

#include "calibrate/log/call_log.hpp"

// Looks over the calls of a log for what cannot be true.
namespace sortie::calibrate {

// Counts times by their second of the day.
class ClockTally {
 public:
  struct Instant {
    Seconds time_of_day;
    std::size_t count;
  };

  void add(Seconds time);
  // The one or two seconds that have far more than any other, even if times are rounded.
  [[nodiscard]] std::vector<Instant> crowded() const;

 private:
  std::vector<std::uint32_t> counts_ = std::vector<std::uint32_t>(86'400);
};

// Gives a time of day to the calls that have a placeholder for it, and leaves them without trips.
void spread_placeholder_times(CallLog& log);

// The same for a log that has dates alone. Its calls are in order, and stay so.
void spread_over_days(CallLog& log);

// Warns if one day or one position has too many of the calls, which are in order.
void question_calls(CallLog& log);

// How many of the first calls are a few strays from long before the rest, such as by a wrong year.
std::size_t count_early_strays(std::span<const ObservedCall> calls);

}  // namespace sortie::calibrate
