#pragma once

#include <span>
#include <vector>

#include "solve/itinerary/cell_graph.hpp"

namespace sortie::itinerary {

// Lower bounds on the reduced cost that a unit can still add after it finishes a job: shortest
// paths through the cells. They may wait anywhere, and may repeat a job, though not at once. All
// units of one type share them.
class CompletionBound {
 public:
  CompletionBound(const Network& network, const CellGraph& graph, UnitTypeIndex type);

  // Takes the dual price of each request.
  void update(std::span<const double> prices, const Deadline& deadline);

  // Lowers a request's price. The bounds are left as they are, and so still hold.
  void discount(RequestIndex request, double amount);

  // The job's mismatch less the price of its request; infinite if the type may not serve it.
  [[nodiscard]] double net_cost(JobIndex job) const { return net_costs_[job]; }

  // For a unit that has just finished the leg.
  [[nodiscard]] double after(const Leg& leg) const {
    return slots_[graph_->slot(leg.job, graph_->tick(leg.finish))];
  }

  // For the same unit by the job that it does next, if it finished by the last dispatch.
  void by_next_job(const Leg& leg, std::span<float> bounds) const;

  // A bound in single precision, which is a little lower.
  [[nodiscard]] float rounded_down(double bound) const {
    return static_cast<float>(bound - rounding());
  }
  [[nodiscard]] float rounding() const { return kRoundingShare * largest_; }

 private:
  // Each job is made cheaper by this share of the largest sum, which outweighs the rounding errors.
  static constexpr float kRoundingShare = 0x1p-19F;

  struct Job {
    std::uint32_t due_tick;
    float tick_cost;  // Of delay.
    float net_cost;
  };
  // What a job has in common from all places, in the bucket in hand.
  struct InBucket {
    FloatLanes cost;  // Beyond its arcs'.
    FloatLanes ticks_late;
  };
  // The two best ways on from a cell, of which stopping is one.
  struct BestWays {
    FloatLanes first;
    FloatLanes second;
  };

  // When a job's call is received, as seen from a bucket.
  enum class Due : std::uint8_t { kAlready, kWithin, kLater };

  void via(const CellGraph::Arc* arcs, std::size_t i, Due when, FloatLanes& total) const;
  void set_up();
  void set_net_cost(JobIndex job, double cost);
  void update_bucket(std::size_t bucket);

  const Network* network_;
  const CellGraph* graph_;
  UnitTypeIndex type_;
  IndexedVector<JobIndex, double> net_costs_;
  IndexedVector<JobIndex, Job> jobs_;
  std::vector<JobIndex> servable_;  // By the type, in order of the calls' arrival.
  std::vector<InBucket> in_bucket_;
  IndexedVector<PlaceIndex, BestWays> best_ways_;
  std::vector<float> slots_;

  float largest_ = 0;  // No sum that matters is larger.
};

}  // namespace sortie::itinerary
