#include "solve/arc/pricing.hpp"

#include <algorithm>

namespace sortie::arc {
namespace {

// Reading the clock for every node would cost as much as pricing it.
constexpr std::size_t kNodesPerClockCheck = 16;

}  // namespace

Pricer::Pricer(const Network& network, const Deadline& deadline)
    : network_(network),
      nearest_(network, deadline),
      worth_(network.nodes().size()),
      worth_or_later_(network.nodes().size()),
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

// The hot loop. It keeps only a maximum of bare numbers, which needs no branch, and best_arc()
// finds the winner again on request.
void Pricer::scan_nearest(const Prices& prices, NodeIndex node) {
  double most = 0;
  if (prices.any_rent) {
    for (const Arc& arc : nearest_.from(node)) {
      // Rent is slow to compute, and a unit from a hospital is never refunded any.
      if (network_.is_hospital(node) && gain_before_rent(prices, arc).value() <= most) continue;
      most = std::max(most, gain(prices, arc).value());
    }
  } else {
    for (const Arc& arc : nearest_.from(node)) {
      most = std::max(most, gain_before_rent(prices, arc).value());
    }
  }
  worth_[node] = Cost(most);
  further_arcs_[node].reset();
}

void Pricer::append_best_path(const Prices& prices, NodeIndex node, std::vector<Arc>& path) const {
  for (const Arc* arc = best_arc(prices, node); arc != nullptr; arc = best_arc(prices, arc->head)) {
    path.push_back(*arc);
  }
}

const Arc* Pricer::best_arc(const Prices& prices, NodeIndex node) const {
  if (worth_[node] <= Cost{}) return nullptr;
  if (const std::optional<Arc>& further = further_arcs_[node]) return &*further;
  for (const Arc& arc : nearest_.from(node)) {
    if (gain(prices, arc) >= worth_[node]) return &arc;
  }
  return nullptr;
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
      further_arcs_[node] = arc;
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
