#pragma once

#include <vector>

#include "solve/arc/network.hpp"

namespace sortie::arc {

// The duals of the master, signed so that none of the last two kinds is negative.
struct Prices {
  // What serving a call earns: the appendix's φ and ζ.
  IndexedVector<RequestIndex, Cost> calls;
  // What the master pays for a unit at a node: α. Zero for a node without a row.
  IndexedVector<NodeIndex, Cost> nodes;
  // The rent of a place at a station, ν, summed over the periods before each one. Empty for a
  // station that charges none.
  IndexedVector<StationIndex, std::vector<Cost>> rent_before;
  bool any_rent = false;

  [[nodiscard]] Cost rent(const Occupancy& stay) const {
    const std::vector<Cost>& before = rent_before[stay.station];
    if (before.empty() || stay.first >= stay.end) return {};
    return (before[stay.end] - before[stay.first]) * stay.change;
  }
};

}  // namespace sortie::arc
