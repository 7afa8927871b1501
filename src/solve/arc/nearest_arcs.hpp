#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solve/arc/network.hpp"

namespace sortie::arc {

// For each node that a unit can reach, each call that it can take and each hospital for that call,
// the arc with the shortest drive. These head the appendix's lists sorted by distance. An arc
// through any other station costs no less and ends no sooner.
class NearestArcs {
 public:
  NearestArcs(const Network& network, const Deadline& deadline);

  // In order of call. Empty for a node that no unit can reach.
  [[nodiscard]] std::span<const Arc> from(NodeIndex node) const {
    const std::size_t start = starts_[node.value()];
    return std::span(arcs_).subspan(start, starts_[node.value() + 1] - start);
  }
  // The same arcs with only what a sweep reads, and impossible ones to fill the lanes.
  struct Link {
    RequestIndex call;
    NodeIndex head;
  };
  struct Compact {
    std::span<const double> costs;
    const Link* links;
  };
  [[nodiscard]] Compact compact(NodeIndex node) const {
    const std::size_t start = compact_starts_[node.value()];
    return {std::span(costs_).subspan(start, compact_starts_[node.value() + 1] - start),
            links_.data() + start};
  }
  [[nodiscard]] std::size_t size() const { return arcs_.size(); }

 private:
  void make_compact();

  std::vector<Arc> arcs_;
  std::vector<std::size_t> starts_;
  std::vector<double> costs_;
  std::vector<Link> links_;
  std::vector<std::size_t> compact_starts_;
};

}  // namespace sortie::arc
