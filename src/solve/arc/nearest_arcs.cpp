#include "solve/arc/nearest_arcs.hpp"

#include "base/simd.hpp"

namespace sortie::arc {
namespace {

// Remembers the approaches from one hospital in one period, which all unit types share.
class SharedApproaches {
 public:
  explicit SharedApproaches(const Network& network)
      : network_(network), known_(network.calls().size()) {}

  const Approach& nearest(NodeIndex node, RequestIndex call) {
    Known& known = known_[call];
    if (!is_alike(known.node, node)) known = {node, network_.nearest_approach(node, call)};
    return known.approach;
  }

 private:
  struct Known {
    NodeIndex node = kSink;
    Approach approach;
  };

  [[nodiscard]] bool is_alike(NodeIndex earlier, NodeIndex later) const {
    const Node& a = network_.nodes()[earlier];
    const Node& b = network_.nodes()[later];
    return network_.is_hospital(earlier) && a.place == b.place && a.period == b.period;
  }

  const Network& network_;
  IndexedVector<RequestIndex, Known> known_;
};

}  // namespace

NearestArcs::NearestArcs(const Network& network, const Deadline& deadline) {
  IndexedVector<NodeIndex, char> reached(network.nodes().size(), 0);
  SharedApproaches approaches(network);
  arcs_.reserve(network.nodes().size() * network.calls().size());
  for (const NodeIndex node : network.nodes().indices()) {
    starts_.push_back(arcs_.size());
    if (node == kSink) continue;
    if (network.is_hospital(node)) {
      if (reached[node] == 0) continue;
      // A longer drive may end a job in any later period.
      reached[network.next_period(node)] = 1;
    }
    deadline.check();
    for (const RequestIndex call : network.calls().indices()) {
      if (!network.can_take(node, call)) continue;
      const Approach& approach = approaches.nearest(node, call);
      for (const Ending& ending : network.calls()[call].endings) {
        arcs_.push_back(network.arc(node, call, approach, ending));
        reached[arcs_.back().head] = 1;
      }
    }
  }
  starts_.push_back(arcs_.size());
  make_compact();
}

void NearestArcs::make_compact() {
  compact_starts_.reserve(starts_.size());
  compact_starts_.push_back(0);
  for (const NodeIndex node : IndexRange<NodeIndex>(starts_.size() - 1))
    compact_starts_.push_back(compact_starts_.back() + round_up_to_lanes(from(node).size()));
  costs_.assign(compact_starts_.back(), Cost::infinite().value());
  links_.resize(compact_starts_.back());
  for (const NodeIndex node : IndexRange<NodeIndex>(starts_.size() - 1)) {
    std::size_t place = compact_starts_[node.value()];
    for (const Arc& arc : from(node)) {
      costs_[place] = arc.cost.value();
      links_[place++] = {arc.call, arc.head};
    }
  }
}

}  // namespace sortie::arc
