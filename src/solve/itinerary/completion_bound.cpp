#include "solve/itinerary/completion_bound.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

namespace sortie::itinerary {
namespace {

constexpr std::size_t kLargestGraph = 4'000'000;  // Arcs, of 12 bytes each.

// Finer buckets give tighter bounds but cost more to evaluate. Only speed depends on the choice.
std::size_t choose_bucket_count(const Network& network) {
  constexpr double kBucketSeconds = 550;
  constexpr std::size_t kMostArcs = 1'500'000;
  const std::size_t arcs_per_bucket = network.places().size() * network.jobs().size() + 1;
  const auto wanted = static_cast<std::size_t>(network.last_dispatch() / kBucketSeconds);
  return std::max<std::size_t>(1, std::min(wanted, kMostArcs / arcs_per_bucket));
}

}  // namespace

CellGraph::CellGraph(const Network& network, const Deadline& deadline)
    : place_count_(network.places().size()),
      last_dispatch_(network.last_dispatch()),
      bucket_count_(choose_bucket_count(network)),
      buckets_per_second_(static_cast<double>(bucket_count_) / last_dispatch_),
      first_arcs_((bucket_count_ + 2) * place_count_, kNoArcs),
      short_jobs_(bucket_count_) {
  std::size_t arcs = 0;
  for (const PlaceIndex place : network.places().indices()) {
    for (std::size_t b = bucket(network.places()[place].earliest); b < bucket_count_; ++b) {
      first_arcs_[cell(place, b)] = arcs;
      arcs += network.jobs().size();
    }
  }
  if (arcs > kLargestGraph) {
    throw TooLarge("a scenario has " + std::to_string(network.requests().size()) +
                   " calls, which is too many for the itinerary model. Give a shorter --horizon");
  }
  delay_costs_.resize(arcs);
  end_slots_.resize(arcs);
  std::vector<bool> is_short;
  std::size_t unchecked = 0;
  for (std::size_t b = 0; b < bucket_count_; ++b) {
    is_short.assign(network.jobs().size(), false);
    for (const PlaceIndex place : network.places().indices()) {
      if (!is_reachable(cell(place, b))) continue;
      add_arcs(network, place, b, is_short);
      unchecked += network.jobs().size();
      if (unchecked > 2000) {
        deadline.check();
        unchecked = 0;
      }
    }
  }
}

void CellGraph::add_arcs(const Network& network, PlaceIndex from, std::size_t b,
                         std::vector<bool>& is_short) {
  const Place& place = network.places()[from];
  const double begin = std::max(static_cast<double>(b) / buckets_per_second_, place.earliest);
  const double end = static_cast<double>(b + 1) / buckets_per_second_;
  const double speed = 1 / network.return_pace();
  std::size_t arc = first_arcs_[cell(from, b)];
  for (const JobIndex index : network.jobs().indices()) {
    const Job& job = network.jobs()[index];
    const Request& request = network.requests()[job.request];
    const double least_driven = std::max(request.received - end, 0.0) * speed;
    const double most_driven = std::max(request.received - begin, 0.0) * speed;
    const DriveRange drive =
        network.drives().range(*place.release_point, least_driven, most_driven, job.request);
    const Leg soonest = network.leg(index, std::max(begin, request.received), drive.least);
    const Leg latest = network.leg(index, std::max(end, request.received), drive.most);
    const std::size_t first = std::max(bucket(soonest.finish), b);
    const Range range = bucket(latest.finish) <= first + 2 ? kThreeBuckets : kAllLater;
    const bool repeats = place.request == job.request;
    delay_costs_[arc] = soonest.delay_cost;
    if (repeats) delay_costs_[arc] = lp::kInfinity;
    end_slots_[arc] = static_cast<std::uint32_t>(cell(job.end, first) * kRanges + range);
    ++arc;
    if (first == b && !repeats && !is_short[index.value()]) {
      is_short[index.value()] = true;
      ++short_jobs_[b];
    }
  }
}

void CompletionBound::update(std::span<const double> prices, const Deadline& deadline) {
  net_costs_.resize(network_->jobs().size());
  for (const JobIndex job : network_->jobs().indices()) {
    const RequestIndex request = network_->jobs()[job].request;
    net_costs_[job.value()] = network_->mismatch(type_, request) - prices[request.value()];
  }
  slots_.resize(graph_->slot_count());
  const bool is_large = network_->places().size() * net_costs_.size() > 2000;
  for (std::size_t bucket = graph_->bucket_count(); bucket-- > 0;) {
    // Jobs that end in the bucket where they begin need a pass each, starting from doing nothing.
    const std::size_t short_jobs = graph_->short_jobs(bucket);
    if (short_jobs > 0) {
      for (const PlaceIndex place : network_->places().indices()) store(place, bucket, 0);
    }
    for (std::size_t pass = 0; pass <= short_jobs; ++pass) {
      if (is_large) deadline.check();
      for (const PlaceIndex place : network_->places().indices()) {
        const std::size_t cell = graph_->cell(place, bucket);
        store(place, bucket, graph_->is_reachable(cell) ? best_path(cell) : 0);
      }
    }
  }
}

void CompletionBound::discount(RequestIndex request, double amount) {
  const auto& jobs = network_->jobs();
  for (JobIndex job = network_->requests()[request].first_job;
       job.value() < jobs.size() && jobs[job].request == request; ++job) {
    net_costs_[job.value()] += amount;
  }
}

double CompletionBound::best_path(std::size_t cell) const {
  const double* delay_costs = graph_->delay_costs(cell);
  const std::uint32_t* end_slots = graph_->end_slots(cell);
  const auto via = [&](std::size_t job) {
    return delay_costs[job] + net_costs_[job] + slots_[end_slots[job]];
  };
  // Separate minima, so that one comparison need not wait for the last.
  std::array<double, 4> least{};
  std::size_t job = 0;
  for (; job + least.size() <= net_costs_.size(); job += least.size()) {
    for (std::size_t k = 0; k < least.size(); ++k) least[k] = std::min(least[k], via(job + k));
  }
  for (; job < net_costs_.size(); ++job) least[0] = std::min(least[0], via(job));
  return std::min(std::min(least[0], least[1]), std::min(least[2], least[3]));
}

void CompletionBound::store(PlaceIndex place, std::size_t bucket, double value) {
  const auto slots = [&](std::size_t later) {
    return &slots_[graph_->cell(place, bucket + later) * CellGraph::kRanges];
  };
  slots(0)[CellGraph::kOwnBucket] = value;
  slots(0)[CellGraph::kThreeBuckets] =
      std::min({value, slots(1)[CellGraph::kOwnBucket], slots(2)[CellGraph::kOwnBucket]});
  slots(0)[CellGraph::kAllLater] = std::min(value, slots(1)[CellGraph::kAllLater]);
}

void CompletionBound::by_next_job(const Leg& leg, std::span<double> bounds) const {
  const double* delay_costs = graph_->delay_costs(cell(leg));
  const std::uint32_t* end_slots = graph_->end_slots(cell(leg));
  for (std::size_t job = 0; job < net_costs_.size(); ++job) {
    bounds[job] = delay_costs[job] + net_costs_[job] + slots_[end_slots[job]];
  }
}

}  // namespace sortie::itinerary
