#pragma once

#include "model/location.hpp"
#include "model/types.hpp"

namespace sortie {

// A trip takes its free-flow time multiplied by its pace, which is 1 + delay_mean_ratio × Exp(1).
struct Travel {
  double speed_kmh = 60;
  double delay_mean_ratio = 0;

  [[nodiscard]] Seconds free_flow(const Location& from, const Location& to) const {
    return kHour * (distance_km(from, to) / speed_kmh);
  }
  [[nodiscard]] double mean_pace() const { return 1 + delay_mean_ratio; }
  [[nodiscard]] double pace(double exponential) const { return 1 + delay_mean_ratio * exponential; }
  [[nodiscard]] Seconds expected(const Location& from, const Location& to) const {
    return free_flow(from, to) * mean_pace();
  }
};

}  // namespace sortie
