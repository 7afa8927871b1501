#include "solve/arc/nearest_arcs.hpp"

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
}

}  // namespace sortie::arc
