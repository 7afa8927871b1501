#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solve/itinerary/network.hpp"

namespace sortie::itinerary {

// A coarse copy of the network that never overstates a cost. It does not depend on the prices.
//
// Time is cut into buckets, and a cell is a place in one bucket. From a cell, each job costs the
// least that any moment of the bucket allows, and leads to the range of buckets in which it may
// end. Coming free earlier is not always better, since the unit must then drive off to a station,
// so the range has an upper end too.
class CellGraph {
 public:
  // Each cell has a slot for each of these ranges of buckets, which begin with its own.
  enum Range : std::uint32_t { kOwnBucket, kThreeBuckets, kAllLater, kRanges };

  CellGraph(const Network& network, const Deadline& deadline);

  [[nodiscard]] std::size_t bucket_count() const { return bucket_count_; }
  [[nodiscard]] std::size_t slot_count() const { return first_arcs_.size() * kRanges; }

  // Past the last dispatch there are two more buckets, in which nothing can be done.
  [[nodiscard]] std::size_t bucket(double time) const {
    return time > last_dispatch_
               ? bucket_count_
               : std::min(static_cast<std::size_t>(time * buckets_per_second_), bucket_count_ - 1);
  }
  [[nodiscard]] std::size_t cell(PlaceIndex place, std::size_t bucket) const {
    return bucket * place_count_ + place.value();
  }
  [[nodiscard]] bool is_reachable(std::size_t cell) const { return first_arcs_[cell] != kNoArcs; }

  // By job, for a reachable cell.
  [[nodiscard]] const double* delay_costs(std::size_t cell) const {
    return &delay_costs_[first_arcs_[cell]];
  }
  [[nodiscard]] const std::uint32_t* end_slots(std::size_t cell) const {
    return &end_slots_[first_arcs_[cell]];
  }

  // How many jobs can begin and end within the bucket.
  [[nodiscard]] std::size_t short_jobs(std::size_t bucket) const { return short_jobs_[bucket]; }

 private:
  static constexpr std::size_t kNoArcs = SIZE_MAX;

  void add_arcs(const Network& network, PlaceIndex from, std::size_t bucket,
                std::vector<bool>& is_short);

  std::size_t place_count_;
  double last_dispatch_;
  std::size_t bucket_count_;
  double buckets_per_second_;
  std::vector<std::size_t> first_arcs_;
  std::vector<double> delay_costs_;
  std::vector<std::uint32_t> end_slots_;
  std::vector<std::size_t> short_jobs_;
};

// Lower bounds on the reduced cost that a unit can still add after it comes free: shortest paths
// through the cells, which may repeat a request. All units of one type share them.
class CompletionBound {
 public:
  CompletionBound(const Network& network, const CellGraph& graph, UnitTypeIndex type)
      : network_(&network), graph_(&graph), type_(type) {}

  // Takes the dual price of each request.
  void update(std::span<const double> prices, const Deadline& deadline);

  // Lowers a request's price. The bounds are left as they are, and so still hold.
  void discount(RequestIndex request, double amount);

  // The job's mismatch less the price of its request; infinite if the type may not serve it.
  [[nodiscard]] double net_cost(JobIndex job) const { return net_costs_[job.value()]; }

  // For a unit that has just finished the leg.
  [[nodiscard]] double after(const Leg& leg) const {
    return slots_[cell(leg) * CellGraph::kRanges];
  }

  // For the same unit by the job that it does next, if it finished by the last dispatch.
  void by_next_job(const Leg& leg, std::span<double> bounds) const;

 private:
  [[nodiscard]] std::size_t cell(const Leg& leg) const {
    return graph_->cell(network_->jobs()[leg.job].end, graph_->bucket(leg.finish));
  }
  [[nodiscard]] double best_path(std::size_t cell) const;
  void store(PlaceIndex place, std::size_t bucket, double value);

  const Network* network_;
  const CellGraph* graph_;
  UnitTypeIndex type_;
  std::vector<double> net_costs_;
  std::vector<double> slots_;
};

}  // namespace sortie::itinerary
