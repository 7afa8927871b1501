#pragma once

#include <memory>

#include "model/location.hpp"
#include "model/travel/roads.hpp"
#include "model/travel/traffic.hpp"
#include "model/types.hpp"

namespace sortie {

// A trip takes its free-flow time multiplied by its pace, which is 1 + delay_mean_ratio × Exp(1),
// and by its slowness, which the time of day and the type of call set as it begins.
struct Travel {
  double speed_kmh = 60;
  double delay_mean_ratio = 0;
  std::shared_ptr<const Roads> roads;  // Without them, trips follow the great circle.
  Traffic traffic;
  Seconds turnout;  // From a dispatch until a unit that is at a station moves off.

  // Whether straight-line distance alone says which of two units would reach a call first.
  [[nodiscard]] bool is_straight() const { return !roads && turnout == Seconds{}; }

  [[nodiscard, gnu::always_inline]] Seconds free_flow(const Location& from,
                                                      const Location& to) const {
    if (roads) [[unlikely]]
      return roads->between(from, to);
    return straight(from, to);
  }

  [[nodiscard]] Site site(const Location& location) const {
    return roads ? roads->site(location) : Site{location, {}};
  }
  [[nodiscard, gnu::always_inline]] Seconds free_flow(const Site& from, const Site& to) const {
    if (roads) [[unlikely]]
      return roads->between(from, to);
    return straight(from.location, to.location);
  }

  // Orders trips as free_flow() does, with less work. It has no fixed unit.
  [[nodiscard, gnu::always_inline]] double remoteness(const Location& from,
                                                      const Location& to) const {
    if (roads) [[unlikely]]
      return roads->between(from, to).value();
    return distance_km(from, to);
  }

  [[nodiscard]] bool has_route(const Location& from, const Location& to) const {
    return !roads || roads->has_route(from, to);
  }

  [[nodiscard]] double mean_pace() const { return 1 + delay_mean_ratio; }
  [[nodiscard]] double pace(double exponential) const { return 1 + delay_mean_ratio * exponential; }

  // At a slowness of 1.
  [[nodiscard]] Seconds expected(const Location& from, const Location& to) const {
    return free_flow(from, to) * mean_pace();
  }
  // Without lights and sirens, as to a station.
  [[nodiscard]] Seconds expected(const Location& from, const Location& to, Seconds start) const {
    return expected(from, to) * traffic.slowness(start);
  }

 private:
  [[nodiscard, gnu::always_inline]] Seconds straight(const Location& from,
                                                     const Location& to) const {
    return kHour * (distance_km(from, to) / speed_kmh);
  }
};

}  // namespace sortie
