#pragma once

#include <cstdint>

#include <vector>

#include "solve/arc/nearest_arcs.hpp"
#include "solve/arc/prices.hpp"

namespace sortie::arc {

enum class Scan : std::uint8_t {
  kNearest,  // Only the nearest arcs, as in the appendix's algorithms.
  kExact,    // Every arc that might do better as well.
};

// Finds what a unit at each node can earn at given prices for calls and station places: a longest
// path, in one backward sweep. After an exact scan these worths are feasible duals of the node
// rows, those that the master lacks included, so they give bounds and prove optimality.
class Pricer {
 public:
  // The network must outlive this.
  Pricer(const Network& network, const Deadline& deadline);
  Pricer(const Pricer&) = delete;
  Pricer& operator=(const Pricer&) = delete;

  [[nodiscard]] const NearestArcs& nearest_arcs() const { return nearest_; }

  void sweep(const Prices& prices, Scan scan, const Deadline& deadline);

  [[nodiscard]] Cost worth(NodeIndex node) const { return worth_[node]; }

  // The path that earns a node's worth, at the prices of the last sweep.
  void append_best_path(NodeIndex node, std::vector<Arc>& path) const;

  // What a unit earns on an arc and from then on.
  [[nodiscard]] Cost gain(const Prices& prices, const Arc& arc) const {
    const Cost before_rent = gain_before_rent(prices, arc);
    return prices.any_rent ? before_rent - prices.rent(network_.occupancy(arc)) : before_rent;
  }

  // The Lagrangian bound on the first and second stage of each alternative, after an exact scan.
  [[nodiscard]] std::vector<Cost> bounds(const Prices& prices) const;

  [[nodiscard]] std::uint64_t arcs_priced() const { return arcs_priced_; }

 private:
  [[nodiscard]] Cost gain_before_rent(const Prices& prices, const Arc& arc) const {
    return prices.calls[arc.call] - arc.cost + worth_[arc.head];
  }
  void scan_nearest(const Prices& prices, NodeIndex node);
  void scan_other_stations(const Prices& prices, NodeIndex node);

  const Network& network_;
  NearestArcs nearest_;
  IndexedVector<NodeIndex, Cost> worth_;
  // The greatest worth of a hospital node and of those in later periods.
  IndexedVector<NodeIndex, Cost> worth_or_later_;
  IndexedVector<NodeIndex, const Arc*> best_arcs_;  // Null where it is best to take no call.
  IndexedVector<NodeIndex, Arc> further_arcs_;      // Those that are not among the nearest.
  std::uint64_t arcs_priced_ = 0;
};

}  // namespace sortie::arc
