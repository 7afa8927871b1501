#pragma once

#include <optional>
#include <span>
#include <vector>

#include "calibrate/graph.hpp"
#include "calibrate/observed_call.hpp"
#include "formats/outline.hpp"
#include "model/system.hpp"

namespace sortie::calibrate {

// The zones of a system, and the areas that some of them stand for.
struct Zones : IndexedVector<ZoneIndex, Zone> {
  Zones() = default;
  Zones(IndexedVector<ZoneIndex, Zone> discs) : IndexedVector(std::move(discs)) {}

  // The first whose outline holds the place, trying the likeliest before the others.
  [[nodiscard]] std::optional<ZoneIndex> around(const Location& location,
                                                ZoneIndex likeliest = {}) const;

  IndexedVector<ZoneIndex, std::optional<formats::Outline>> outlines;  // Empty if none has one.
};

// The middle of the calls, whatever a few stray ones say. There must be at least one.
Location middle_of(std::span<const ObservedCall> calls);

// How far from `middle` the calls reach before a wide empty belt, beyond which lie only mistakes.
double reach_km(std::span<const ObservedCall> calls, const Location& middle);

struct Grid {
  double cell_km = 0;
  Zones zones;  // Each is the disc with its cell's centre and area.
};

// The busiest squares, which together hold all but one call in 200. Unless a size is given, they
// are the smallest that the number of calls supports.
Grid lay_grid(std::span<const ObservedCall> calls, std::optional<double> cell_km);

// Finds zones by their centres, in time that grows as the root of their number.
class ZoneFinder {
 public:
  // There must be at least one zone, and they must outlive it.
  explicit ZoneFinder(const Zones& zones);
  explicit ZoneFinder(Zones&& zones) = delete;

  // The zone whose outline holds the place, or else the one with the nearest centre.
  [[nodiscard]] ZoneIndex nearest(const Location& location) const;

  // Joins each zone to its four nearest.
  [[nodiscard]] Graph neighbours() const;

 private:
  struct Centre {
    MapPoint point;
    ZoneIndex zone;
  };

  [[nodiscard]] std::optional<ZoneIndex> nearest_except(const MapPoint& point,
                                                        std::span<const ZoneIndex> excepted) const;

  const Zones& zones_;
  FlatMap map_;
  std::vector<Centre> centres_;  // From west to east.
};

}  // namespace sortie::calibrate
