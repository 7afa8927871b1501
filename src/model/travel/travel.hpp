#pragma once

#include <memory>

#include "model/location.hpp"
#include "model/travel/roads.hpp"
#include "model/travel/traffic.hpp"
#include "model/types.hpp"

namespace sortie {

// A trip takes its free-flow time multiplied by its pace, which is 1 + delay_mean_ratio × Exp(1),
// and by its slowness, which the time of day and the type of call set as it begins. Only this
// folder knows whether free-flow times come from the great circle or from roads.
class Travel {
 public:
  double speed_kmh = 60;
  double delay_mean_ratio = 0;
  Traffic traffic;
  Seconds turnout;  // From a dispatch until a unit that is at a station moves off.

  void set_matrix(std::shared_ptr<const Roads> roads) { roads_ = std::move(roads); }
  // For describing it. Null if trips follow the great circle.
  [[nodiscard]] const Roads* matrix() const { return roads_.get(); }

  [[nodiscard]] Site site(const Location& location) const {
    return roads_ ? roads_->site(location) : Site{location, {}};
  }

  // Between two locations or two sites.
  template <typename Place>
  [[nodiscard, gnu::always_inline]] Seconds free_flow(const Place& from, const Place& to) const {
    if (roads_) [[unlikely]]
      return roads_->between(from, to);
    return kHour * (distance_km(location_of(from), location_of(to)) / speed_kmh);
  }

  [[nodiscard]] bool has_route(const Location& from, const Location& to) const {
    return !roads_ || roads_->has_route(from, to);
  }

  // Where a unit is after a share, from 0 to 1, of a trip's time.
  [[nodiscard]] static Location position(const Location& from, const Location& to, double share) {
    return along(from, to, share);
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

  // A function that gives expected times at one slowness, with the least work for each trip.
  [[nodiscard]] auto expected_at(double slowness) const {
    return
        [roads = roads_.get(), pace = mean_pace(), slowness,
         per_km = kHour * (mean_pace() / speed_kmh) * slowness](const auto& from, const auto& to) {
          if (roads != nullptr) [[unlikely]]
            return roads->between(from, to) * pace * slowness;
          return per_km * distance_km(location_of(from), location_of(to));
        };
  }

 private:
  friend class DriveTable;
  friend class Geometry;

  // Whether straight-line distance alone says which of two units would reach a call first.
  [[nodiscard]] bool is_straight() const { return !roads_ && turnout == Seconds{}; }
  static const Location& location_of(const Location& location) { return location; }
  static const Location& location_of(const Site& site) { return site.location; }

  std::shared_ptr<const Roads> roads_;
};

}  // namespace sortie
