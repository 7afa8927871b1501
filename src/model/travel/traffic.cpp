#include "model/travel/traffic.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace sortie {
namespace {

constexpr auto kMinutesPerWeek = static_cast<std::int64_t>(kWeek / kMinute);

std::size_t minute_of_week(std::int64_t minute) {
  return static_cast<std::size_t>((minute % kMinutesPerWeek + kMinutesPerWeek) % kMinutesPerWeek);
}

}  // namespace

void Traffic::set_speed_factor(Seconds from, Seconds to, double factor) {
  by_minute_.resize(kMinutesPerWeek, 1);
  const std::int64_t end = std::llround(to / kMinute);
  for (std::int64_t minute = std::llround(from / kMinute); minute < end; ++minute) {
    by_minute_[minute_of_week(minute)] = 1 / factor;
  }
}

double Traffic::least_factor() const {
  return by_minute_.empty() ? 1 : 1 / std::ranges::max(by_minute_);
}

double Traffic::greatest_factor() const {
  return by_minute_.empty() ? 1 : 1 / std::ranges::min(by_minute_);
}

double Traffic::look_up(Seconds moment) const {
  return by_minute_[minute_of_week(static_cast<std::int64_t>(std::floor(moment / kMinute)))];
}

}  // namespace sortie
