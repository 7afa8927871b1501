#include "solve/arc/column_generation.hpp"

#include <algorithm>
#include <utility>

#include "solve/arc/start.hpp"

namespace sortie::arc {
namespace {

// A smaller improvement is rounding error.
constexpr Cost kNegligible{1e-6};
constexpr double kWholeShare = 1 - 1e-9;

}  // namespace

ColumnGeneration::ColumnGeneration(const Network& network, const Deadline& deadline)
    : network_(network),
      pricer_(std::in_place, network, deadline),
      master_(network, find_start(network, *pricer_, deadline)) {}

void ColumnGeneration::solve_root(const Deadline& deadline) {
  optimise(pricer_ ? *pricer_ : pricer_.emplace(network_, deadline), deadline);
}

Cost ColumnGeneration::solve(std::size_t alternative, const Deadline& deadline) {
  only_ = alternative;
  master_.restrict_to(alternative);
  optimise(pricer_ ? *pricer_ : pricer_.emplace(network_, deadline), deadline);
  return master_.objective();
}

std::optional<std::size_t> ColumnGeneration::chosen() const {
  for (std::size_t i = 0; i < network_.alternatives().size(); ++i) {
    if (master_.share(i) >= kWholeShare) return i;
  }
  return std::nullopt;
}

void ColumnGeneration::shrink() {
  work_ = work();
  pricer_.reset();
}

Work ColumnGeneration::work() const {
  Work work = work_;
  if (pricer_) work.labels += pricer_->arcs_priced();
  work.pivots = master_.pivots();
  work.columns = master_.arc_count();
  return work;
}

void ColumnGeneration::optimise(Pricer& pricer, const Deadline& deadline) {
  ++work_.programs;
  bool changed = true;
  while (changed) {
    master_.solve(deadline);
    master_.read_prices(prices_);
    master_.read_visited(visited_);
    changed = add_columns(pricer, Scan::kNearest, deadline) ||
              add_columns(pricer, Scan::kExact, deadline) || master_.enforce_capacities();
  }

  const std::vector<Cost> latest = pricer.bounds(prices_);
  bounds_.resize(latest.size(), Cost{} - Cost::infinite());
  for (std::size_t i = 0; i < latest.size(); ++i) bounds_[i] = std::max(bounds_[i], latest[i]);
}

bool ColumnGeneration::add_columns(Pricer& pricer, Scan scan, const Deadline& deadline) {
  ++work_.pricing_rounds;
  pricer.sweep(prices_, scan, deadline);
  const std::vector<Cost> bounds = pricer.bounds(prices_);
  const Cost target = master_.objective() - kNegligible;
  const auto improves = [&](std::size_t i) { return only_.value_or(i) == i && bounds[i] < target; };
  const auto add_if_underpaid = [&](NodeIndex node) {
    if (pricer.worth(node) > prices_.nodes[node] + kNegligible) add_best_path(pricer, node);
  };
  const std::size_t before = master_.arc_count();
  bool gap = false;
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    if (!improves(i)) continue;
    gap = true;
    add_if_underpaid(network_.alternatives()[i].head);
  }
  if (!gap) return false;
  for (const NodeIndex node : visited_) add_if_underpaid(node);
  add_best_arc_for_each_call(pricer);
  return master_.arc_count() > before;
}

void ColumnGeneration::add_best_path(const Pricer& pricer, NodeIndex node) {
  path_.clear();
  pricer.append_best_path(node, path_);
  for (const Arc& arc : path_) master_.add(arc);
}

// The best paths all crowd towards the same few calls, so each call gets an offer of its own.
void ColumnGeneration::add_best_arc_for_each_call(const Pricer& pricer) {
  struct Offer {
    Cost saving = kNegligible;
    const Arc* arc = nullptr;
  };
  IndexedVector<RequestIndex, Offer> offers(network_.calls().size());
  for (const NodeIndex node : visited_) {
    if (pricer.worth(node) <= prices_.nodes[node] + kNegligible) continue;
    for (const Arc& arc : pricer.nearest_arcs().from(node)) {
      const Cost saving = pricer.gain(prices_, arc) - prices_.nodes[node];
      if (saving > offers[arc.call].saving) offers[arc.call] = {saving, &arc};
    }
  }
  for (const Offer& offer : offers) {
    if (offer.arc == nullptr) continue;
    master_.add(*offer.arc);
    add_best_path(pricer, offer.arc->head);
  }
}

}  // namespace sortie::arc
