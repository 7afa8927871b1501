#include "solve/arc/pricing.hpp"

#include <algorithm>

#include "base/least_lane.hpp"

namespace sortie::arc {
namespace {

// Reading the clock for every node would cost as much as pricing it.
constexpr std::size_t kNodesPerClockCheck = 16;

struct BestArc {
  std::size_t position = 0;
  Cost gain;
};

// The hot loop, for prices without rent.
SORTIE_VECTORISED BestArc best_of(NearestArcs::Compact arcs, const Cost* prices,
                                  const Cost* worths) {
  LeastLane best(0);
  for (std::size_t i = 0; i < arcs.costs.size(); i += kLanes) {
    const auto price = [&](std::size_t k) {
      return prices[arcs.links[i + k].call.value()].value();
    };
    const auto worth = [&](std::size_t k) {
      return worths[arcs.links[i + k].head.value()].value();
    };
    best.offer(lanes_at(&arcs.costs[i]) - Lanes{price(0), price(1), price(2), price(3)} -
               Lanes{worth(0), worth(1), worth(2), worth(3)});
  }
  return {best.position().value_or(0), Cost(0 - best.value())};
}

}  // namespace

Pricer::Pricer(const Network& network, const Deadline& deadline)
    : network_(network),
      nearest_(network, deadline),
      worth_(network.nodes().size()),
      worth_or_later_(network.nodes().size()),
      best_arcs_(network.nodes().size()),
      further_arcs_(network.nodes().size()) {}

void Pricer::sweep(const Prices& prices, Scan scan, const Deadline& deadline) {
  arcs_priced_ += nearest_.size();
  for (std::size_t i = worth_.size() - 1; i > kSink.value(); --i) {
    if (i % kNodesPerClockCheck == 0) deadline.check();
    const NodeIndex node(i);
    scan_nearest(prices, node);
    if (scan == Scan::kNearest) continue;
    scan_other_stations(prices, node);
    if (network_.is_hospital(node)) {
      worth_or_later_[node] = std::max(worth_[node], worth_or_later_[network_.next_period(node)]);
    }
  }
}

void Pricer::scan_nearest(const Prices& prices, NodeIndex node) {
  const std::span<const Arc> arcs = nearest_.from(node);
  BestArc best = best_of(nearest_.compact(node), prices.calls.data(), worth_.data());
  // Rent is slow to compute, and a unit from a hospital is never refunded any.
  const bool is_hospital = network_.is_hospital(node);
  if (prices.any_rent &&
      (!is_hospital || (best.gain > Cost{} && gain(prices, arcs[best.position]) < best.gain))) {
    best = {};
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      if (is_hospital && gain_before_rent(prices, arcs[i]) <= best.gain) continue;
      if (const Cost earned = gain(prices, arcs[i]); earned > best.gain) best = {i, earned};
    }
  }
  worth_[node] = best.gain;
  best_arcs_[node] = best.gain > Cost{} ? &arcs[best.position] : nullptr;
}

void Pricer::append_best_path(NodeIndex node, std::vector<Arc>& path) const {
  for (const Arc* arc = best_arcs_[node]; arc != nullptr; arc = best_arcs_[arc->head])
    path.push_back(*arc);
}

// A further station can win only by saving rent or by ending the job in a more valuable period. So
// a call is skipped unless its nearest arc would win with no rent and the best such period.
void Pricer::scan_other_stations(const Prices& prices, NodeIndex node) {
  for (const Arc& nearest : nearest_.from(node)) {
    const Cost at_most = prices.calls[nearest.call] - nearest.cost + worth_or_later_[nearest.head];
    if (at_most <= worth_[node] || !network_.has_station_choice(node, nearest.call)) continue;
    network_.for_each_arc(node, nearest.call, [&](const Arc& arc) {
      ++arcs_priced_;
      const Cost earned = gain(prices, arc);
      if (earned <= worth_[node]) return;
      worth_[node] = earned;
      best_arcs_[node] = &(further_arcs_[node] = arc);
    });
  }
}

std::vector<Cost> Pricer::bounds(const Prices& prices) const {
  Cost common;
  for (const RequestIndex call : prices.calls.indices()) {
    common += std::min(prices.calls[call], network_.calls()[call].unserved);
  }
  for (const NodeIndex source : network_.sources()) common -= worth_[source];
  for (const StationIndex station : prices.rent_before.indices()) {
    if (prices.rent_before[station].empty()) continue;
    const std::size_t spare = network_.spare_places()[station].value_or(0);
    common -= prices.rent_before[station].back() * static_cast<double>(spare);
  }
  std::vector<Cost> bounds;
  bounds.reserve(network_.alternatives().size());
  for (const Flow& order : network_.alternatives()) {
    Cost bound = common + order.cost + prices.rent(order.occupancy) - worth_[order.head];
    if (order.tail) bound += worth_[*order.tail];
    if (order.call) bound -= prices.calls[*order.call];
    bounds.push_back(bound);
  }
  return bounds;
}

}  // namespace sortie::arc
