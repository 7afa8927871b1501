#include "solve/itinerary/cell_graph.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

namespace sortie::itinerary {
namespace {

constexpr std::size_t kLargestGraph = 4'000'000;  // Arcs, of 8 bytes each.

// Finer buckets give tighter bounds but cost more to evaluate. Only speed depends on the choice.
std::size_t choose_bucket_count(const Network& network) {
  const double length = network.is_crowded() ? 550 : 900;
  constexpr std::size_t kMostArcs = 1'500'000;
  const std::size_t arcs_per_bucket = network.places().size() * network.jobs().size() + 1;
  const auto wanted = static_cast<std::size_t>(network.last_dispatch() / length);
  return std::max<std::size_t>(1, std::min(wanted, kMostArcs / arcs_per_bucket));
}

}  // namespace

CellGraph::CellGraph(const Network& network, const Deadline& deadline)
    : last_dispatch_(network.last_dispatch()),
      bucket_count_(choose_bucket_count(network)),
      ticks_per_second_(static_cast<double>(bucket_count_ * kTicks) / last_dispatch_),
      short_jobs_(bucket_count_) {
  jobs_.reserve(network.jobs().size());
  for (const Job& job : network.jobs()) {
    const double received = std::max(network.requests()[job.request].received, 0.0);
    jobs_.add({static_cast<std::uint32_t>(std::ceil(received * ticks_per_second_)),
               static_cast<std::uint32_t>(tick_at_most(received + job.duration) / kTicks)});
  }
  std::size_t arcs = 0;
  places_.reserve(network.places().size());
  for (const Place& place : network.places()) {
    places_.add({tick_at_most(place.earliest) / kTicks, arcs});
    arcs += (bucket_count_ - places_.back().first_bucket) * jobs_.size();
  }
  if (arcs > kLargestGraph) {
    throw TooLarge("a scenario has " + std::to_string(network.requests().size()) +
                   " calls, which is too many for the itinerary model. Give a shorter --horizon");
  }
  arcs_.assign(arcs, {std::numeric_limits<float>::infinity(), kTicks});
  std::vector<bool> is_short(bucket_count_ * jobs_.size());
  std::size_t checked = 0;
  for (const PlaceIndex place : places_.indices()) {
    if (places_[place].first_bucket == bucket_count_) continue;
    for (const JobIndex job : jobs_.indices()) {
      if (network.places()[place].request != network.jobs()[job].request)
        add_arcs(network, place, job, is_short);
    }
    if (places_[place].first_arc > checked + 5000) {
      deadline.check();
      checked = places_[place].first_arc;
    }
  }
}

// A time on the edge between two ticks may be rounded into either.
inline std::size_t CellGraph::tick_at_most(double time) const {
  constexpr double kRounding = 1e-6;
  return tick(std::max(time - kRounding, 0.0));
}

inline void CellGraph::add_arcs(const Network& network, PlaceIndex from, JobIndex index,
                                std::vector<bool>& is_short) {
  const ReleasePoint& origin = *network.places()[from].release_point;
  const RequestIndex request = network.jobs()[index].request;
  const double received = network.requests()[request].received;
  const double speed = 1 / network.return_pace();
  const double length = kTicks * tick_length();
  const double direct = network.drives().direct(origin, request);
  Arc* arc = &arcs_[places_[from].first_arc + index.value()];
  for (std::size_t b = places_[from].first_bucket; b < bucket_count_; ++b) {
    const double begin = static_cast<double>(b) * length;
    const double drive = received <= begin
                             ? direct
                             : network.drives().least_approach(
                                   origin, direct, std::max(received - begin - length, 0.0) * speed,
                                   (received - begin) * speed, request);
    const Leg soonest = network.leg(index, std::max(begin, received), drive);
    const std::size_t end = std::max(tick_at_most(soonest.finish), b * kTicks);
    arc[(b - places_[from].first_bucket) * jobs_.size()] = {
        static_cast<float>(soonest.delay_cost), static_cast<std::uint32_t>(slot(index, end))};
    if (end / kTicks == b && !is_short[b * jobs_.size() + index.value()]) {
      is_short[b * jobs_.size() + index.value()] = true;
      ++short_jobs_[b];
    }
  }
}

}  // namespace sortie::itinerary
