#include "arc/greedy.hpp"

#include <algorithm>
#include <vector>

namespace sortie::arc {

Plan greedy_plan(const Network& network, const NearestArcs& arcs, const Deadline& deadline) {
  const std::vector<Flow>& alternatives = network.alternatives();
  const auto first = std::ranges::min_element(alternatives, {}, [&](const Flow& flow) {
    return flow.call ? flow.cost - network.calls()[*flow.call].unserved : Cost{};
  });
  Plan plan{.alternative = static_cast<std::size_t>(first - alternatives.begin())};
  std::vector<NodeIndex> units = network.sources();
  if (first->tail) std::ranges::replace(units, *first->tail, first->head);

  for (const RequestIndex call : network.calls().indices()) {
    if (call == first->call) continue;
    deadline.check();
    const Arc* best = nullptr;
    Cost least = network.calls()[call].unserved;
    for (const NodeIndex unit : units) {
      const std::span<const Arc> out = arcs.from(unit);
      const auto arc = std::ranges::lower_bound(out, call, {}, &Arc::call);
      if (arc == out.end() || arc->call != call || arc->cost >= least) continue;
      best = &*arc;
      least = arc->cost;
    }
    if (best == nullptr) continue;
    plan.arcs.push_back(*best);
    *std::ranges::find(units, best->tail) = best->head;
  }
  return plan;
}

}  // namespace sortie::arc
