#pragma once

#include <cstdint>
#include <vector>

#include "solve/itinerary/network.hpp"

namespace sortie::itinerary {

// A coarse copy of the network that never overstates a cost or a time. It does not depend on the
// prices.
//
// Time is cut into buckets, and a cell is a place in one bucket. From a cell, a job's arc has the
// least cost and the soonest end that any moment of the bucket allows. Each bucket is cut again
// into ticks, one for each lane of a vector. For every tick that a unit comes free after the call
// was received, the job costs its weight more and ends a tick later.
class CellGraph {
 public:
  static constexpr std::size_t kTicks = kFloatLanes;

  struct Arc {
    float delay_cost;
    std::uint32_t end;  // A slot.
  };

  CellGraph(const Network& network, const Deadline& deadline);

  [[nodiscard]] std::size_t bucket_count() const { return bucket_count_; }
  [[nodiscard]] double tick_length() const { return 1 / ticks_per_second_; }

  // Past the last dispatch there is one more bucket, in which nothing can be done.
  [[nodiscard]] std::size_t tick(double time) const {
    const std::size_t past = bucket_count_ * kTicks;
    if (time > last_dispatch_) return past;
    return std::min<std::size_t>(static_cast<std::uint32_t>(time * ticks_per_second_), past - 1);
  }
  // The first tick that begins once the job's call has been received.
  [[nodiscard]] std::uint32_t due_tick(JobIndex job) const { return jobs_[job].due_tick; }

  // Each job has a slot for each tick in which it may end. One bucket's worth of unused ones lead.
  [[nodiscard]] std::size_t slot(JobIndex job, std::size_t tick) const {
    return kTicks + job.value() * (bucket_count_ + 1) * kTicks + tick;
  }
  [[nodiscard]] std::size_t slot_count() const { return slot(JobIndex(jobs_.size()), 0); }

  [[nodiscard]] bool may_end_by(JobIndex job, std::size_t bucket) const {
    return bucket >= jobs_[job].first_bucket;
  }
  [[nodiscard]] bool is_reachable(PlaceIndex place, std::size_t bucket) const {
    return bucket >= places_[place].first_bucket;
  }
  // By job, for a reachable cell.
  [[nodiscard]] const Arc* arcs(PlaceIndex place, std::size_t bucket) const {
    const Cells& cells = places_[place];
    return &arcs_[cells.first_arc + (bucket - cells.first_bucket) * jobs_.size()];
  }

  // How many jobs can begin and end within the bucket.
  [[nodiscard]] std::size_t short_jobs(std::size_t bucket) const { return short_jobs_[bucket]; }

 private:
  struct Cells {
    std::size_t first_bucket;
    std::size_t first_arc;
  };
  struct JobTimes {
    std::uint32_t due_tick;
    std::uint32_t first_bucket;
  };

  [[nodiscard]] std::size_t tick_at_most(double time) const;
  void add_arcs(const Network& network, PlaceIndex from, JobIndex index,
                std::vector<bool>& is_short);

  double last_dispatch_;
  std::size_t bucket_count_;
  double ticks_per_second_;
  IndexedVector<JobIndex, JobTimes> jobs_;
  IndexedVector<PlaceIndex, Cells> places_;
  std::vector<Arc> arcs_;
  std::vector<std::size_t> short_jobs_;
};

}  // namespace sortie::itinerary
