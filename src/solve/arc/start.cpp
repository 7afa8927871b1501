#include "solve/arc/start.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace sortie::arc {
namespace {

// These affect only the speed. Steps are shares of the mean price.
constexpr std::size_t kSteps = 40;
constexpr std::size_t kStepsKept = 15;  // The arcs of the last so many become columns.
constexpr double kFirstStep = 0.12;
constexpr double kStepDecay = 0.92;
constexpr double kMomentum = 0.7;
constexpr double kSteepestCut = -2;

// Where the units are once an alternative is carried out.
std::vector<NodeIndex> units_after(const Network& network, const Flow& order) {
  std::vector<NodeIndex> units = network.sources();
  if (order.tail) std::ranges::replace(units, *order.tail, order.head);
  return units;
}

// What each call costs if, in turn, each gets the unit that is cheapest for it.
Prices first_come_prices(const Network& network, const NearestArcs& arcs,
                         const Deadline& deadline) {
  Prices prices;
  prices.rent_before.resize(network.spare_places().size());
  std::vector<NodeIndex> units = network.sources();
  for (const RequestIndex call : network.calls().indices()) {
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
    prices.calls.add(least);
    if (best != nullptr) *std::ranges::find(units, best->tail) = best->head;
  }
  return prices;
}

// The arcs that units take if each follows its best path, whatever the others do.
std::vector<Arc> best_paths(const Pricer& pricer, const std::vector<NodeIndex>& units) {
  std::vector<Arc> arcs;
  arcs.reserve(4 * units.size());
  for (const NodeIndex unit : units) pricer.append_best_path(unit, arcs);
  return arcs;
}

// Raises the price of a call that no unit wants, and cuts that of one that several do.
void adjust_prices(const Network& network, const Flow& order, const std::vector<Arc>& arcs,
                   Cost step, IndexedVector<RequestIndex, double>& trends, Prices& prices) {
  IndexedVector<RequestIndex, double> shortfall(network.calls().size(), 1.0);
  if (order.call) shortfall[*order.call] -= 1;
  for (const Arc& arc : arcs) shortfall[arc.call] -= 1;
  for (const RequestIndex call : shortfall.indices()) {
    trends[call] = kMomentum * trends[call] + std::max(shortfall[call], kSteepestCut);
    const Cost price = prices.calls[call] + step * trends[call];
    prices.calls[call] = std::min(price, network.calls()[call].unserved);
  }
}

// Each unit in turn, as it comes free, takes the call that earns it most of those that are left.
std::vector<Arc> greedy_arcs(const Network& network, const Flow& order, const Pricer& pricer,
                             const Prices& prices, const Deadline& deadline) {
  std::vector<Arc> arcs;
  IndexedVector<RequestIndex, bool> taken(network.calls().size(), false);
  if (order.call) taken[*order.call] = true;
  std::vector<NodeIndex> units = units_after(network, order);
  while (!units.empty()) {
    deadline.check();
    const auto unit = std::ranges::min_element(units);
    const Arc* best = nullptr;
    Cost most;
    for (const Arc& arc : pricer.nearest_arcs().from(*unit)) {
      const Cost gain = pricer.gain(prices, arc);
      if (gain <= most || taken[arc.call]) continue;
      best = &arc;
      most = gain;
    }
    if (best == nullptr) {
      units.erase(unit);
      continue;
    }
    arcs.push_back(*best);
    taken[best->call] = true;
    *unit = best->head;
  }
  return arcs;
}

}  // namespace

Start find_start(const Network& network, Pricer& pricer, const Deadline& deadline) {
  Start start;
  Prices prices = first_come_prices(network, pricer.nearest_arcs(), deadline);
  Cost step;
  for (const Cost price : prices.calls) {
    step += price * (kFirstStep / static_cast<double>(prices.calls.size()));
  }
  IndexedVector<RequestIndex, double> trends(prices.calls.size());
  for (std::size_t left = kSteps; left > 0; --left) {
    pricer.sweep(prices, Scan::kNearest, deadline);
    const std::vector<Cost> bounds = pricer.bounds(prices);
    start.alternative = static_cast<std::size_t>(std::ranges::min_element(bounds) - bounds.begin());
    const Flow& order = network.alternatives()[start.alternative];
    const std::vector<Arc> arcs = best_paths(pricer, units_after(network, order));
    if (left <= kStepsKept) start.spare.insert(start.spare.end(), arcs.begin(), arcs.end());
    if (left > 1) adjust_prices(network, order, arcs, step, trends, prices);
    step = step * kStepDecay;
  }
  const Flow& order = network.alternatives()[start.alternative];
  start.arcs = greedy_arcs(network, order, pricer, prices, deadline);
  return start;
}

}  // namespace sortie::arc
