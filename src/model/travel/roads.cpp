#include "model/travel/roads.hpp"

#include <algorithm>
#include <utility>

namespace sortie {

Roads::Roads(IndexedVector<PointIndex, Location> points, std::vector<Seconds> times,
             double local_speed_kmh)
    : nearest_(std::move(points)),
      times_(std::move(times)),
      local_per_km_(kHour / local_speed_kmh) {
  for (std::size_t i = 0; i < times_.size(); i += nearest_.points().size() + 1) times_[i] = {};
  Seconds longest;
  for (const Seconds each : times_) {
    if (each < Seconds::infinite()) longest = std::max(longest, each);
  }
  no_route_ = longest + kNoRoutePenalty;
  std::replace(times_.begin(), times_.end(), Seconds::infinite(), no_route_);
}

std::optional<Seconds> Roads::entry(PointIndex from, PointIndex to) const {
  if (time(from, to) == no_route_) return std::nullopt;
  return time(from, to);
}

bool Roads::has_route(const Location& from, const Location& to) const {
  return entry(nearest_.to(from), nearest_.to(to)).has_value();
}

Seconds Roads::between(const Site& from, const Site& to) const {
  const double own_km = distance_km(from.location, to.location);
  if (from.point == to.point) return local_per_km_ * own_km;
  const Seconds listed = time(from.point, to.point);
  const double listed_km = distance_km(points()[from.point], points()[to.point]);
  if (listed < local_per_km_ * listed_km) return listed * (own_km / listed_km);
  return std::max(Seconds{}, listed + local_per_km_ * (own_km - listed_km));
}

Seconds Roads::between(const Location& from, const Location& to) const {
  return between(site(from), site(to));
}

}  // namespace sortie
