#pragma once

#include <vector>

#include "model/types.hpp"

namespace sortie {

// How speeds vary over the week, minute by minute.
class Traffic {
 public:
  // Multiplies speeds by `factor` during [from, to), whatever was set for that time before. Times
  // are rounded to the minute, and a span may run on into the next week.
  void set_speed_factor(Seconds from, Seconds to, double factor);

  // What multiplies the time of a trip that begins at the moment, which may lie in any week.
  [[nodiscard]] double slowness(Seconds moment) const {
    return by_minute_.empty() ? 1 : look_up(moment);
  }

  // The least and the greatest speed factor of the week.
  [[nodiscard]] double least_factor() const;
  [[nodiscard]] double greatest_factor() const;

 private:
  [[nodiscard, gnu::pure]] double look_up(Seconds moment) const;

  std::vector<double> by_minute_;  // Slowness. Empty if speeds never vary.
};

}  // namespace sortie
