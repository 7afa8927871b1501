#include "solve/itinerary/completion_bound.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sortie::itinerary {
namespace {

constexpr std::size_t kTicks = CellGraph::kTicks;

// Each lane becomes the least of itself, the lanes above it, and `later`.
[[gnu::always_inline]] inline void allow_waiting(FloatLanes& bounds, float later) {
  static_assert(kTicks == 8);
  const auto lower = [&](const FloatLanes& other) { bounds = other < bounds ? other : bounds; };
  lower(FloatLanes{bounds[1], bounds[2], bounds[3], bounds[4], bounds[5], bounds[6], bounds[7],
                   bounds[7]});
  lower(FloatLanes{bounds[2], bounds[3], bounds[4], bounds[5], bounds[6], bounds[7], bounds[7],
                   bounds[7]});
  lower(FloatLanes{bounds[4], bounds[5], bounds[6], bounds[7], bounds[7], bounds[7], bounds[7],
                   bounds[7]});
  lower(later - FloatLanes{});
}

}  // namespace

CompletionBound::CompletionBound(const Network& network, const CellGraph& graph, UnitTypeIndex type)
    : network_(&network), graph_(&graph), type_(type) {}

// What servable job `i` costs from each tick of a cell, with all that follows it.
[[gnu::always_inline]] inline void CompletionBound::via(const CellGraph::Arc* arcs, std::size_t i,
                                                        Due when, FloatLanes& total) const {
  const CellGraph::Arc& arc = arcs[servable_[i].value()];
  const float* end = &slots_[arc.end];
  FloatLanes rest;
  if (when == Due::kAlready) {
    rest = lanes_at(end);
  } else if (when == Due::kWithin) {
    rest = in_bucket_[i].ticks_late > 0 ? lanes_at(end - jobs_[servable_[i]].due_tick % kTicks)
                                        : *end - FloatLanes{};
  } else {
    rest = *end - FloatLanes{};
  }
  total = arc.delay_cost + in_bucket_[i].cost + rest;
}

SORTIE_VECTORISED void CompletionBound::update_bucket(std::size_t bucket) {
  const std::size_t first_tick = bucket * kTicks;
  const std::size_t count = servable_.size();

  // The jobs that are due from the first tick, and those that are due within the bucket.
  std::size_t overdue = 0;
  std::size_t due = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Job& job = jobs_[servable_[i]];
    const auto wait =
        static_cast<float>(std::max<std::size_t>(job.due_tick, first_tick) - first_tick);
    FloatLanes late = FloatLanes{0, 1, 2, 3, 4, 5, 6, 7} - wait;
    late = late > 0 ? late : FloatLanes{};
    in_bucket_[i] = {(job.net_cost - rounding()) + job.tick_cost * late, late};
    overdue += static_cast<std::size_t>(job.due_tick <= first_tick);
    due += static_cast<std::size_t>(job.due_tick < first_tick + kTicks);
  }
  float deepest = 0;
  for (const PlaceIndex place : best_ways_.indices()) {
    if (!graph_->is_reachable(place, bucket)) continue;
    const CellGraph::Arc* arcs = graph_->arcs(place, bucket);
    FloatLanes first{};
    FloatLanes second{};
    const auto weigh = [&](std::size_t i, Due when) __attribute__((always_inline)) {
      FloatLanes way;
      via(arcs, i, when, way);
      const FloatLanes worse = way > first ? way : first;
      first = way < first ? way : first;
      second = worse < second ? worse : second;
    };
    for (std::size_t i = 0; i < overdue; ++i) weigh(i, Due::kAlready);
    for (std::size_t i = overdue; i < due; ++i) weigh(i, Due::kWithin);
    for (std::size_t i = due; i < count; ++i) weigh(i, Due::kLater);
    best_ways_[place] = {first, second};
    deepest = std::min(deepest, best_ways_[place].first[0]);
  }
  largest_ = std::max(largest_, -deepest);
  // Where many jobs end at one hospital, the best way on from there is often one of those same
  // jobs. That job must make do with the second best, or the bounds would count it again and again.
  for (std::size_t i = 0; i < count; ++i) {
    const JobIndex job = servable_[i];
    if (!graph_->may_end_by(job, bucket)) continue;
    const PlaceIndex place = network_->jobs()[job].end;
    FloatLanes again;
    const Due unless_overdue = i < due ? Due::kWithin : Due::kLater;
    via(graph_->arcs(place, bucket), i, i < overdue ? Due::kAlready : unless_overdue, again);
    FloatLanes bounds =
        again <= best_ways_[place].first ? best_ways_[place].second : best_ways_[place].first;
    float* own = &slots_[graph_->slot(job, first_tick)];
    allow_waiting(bounds, own[kTicks]);
    lanes_at(own) = bounds;
  }
}

void CompletionBound::set_up() {
  constexpr float kNever = std::numeric_limits<float>::infinity();
  jobs_.reserve(network_->jobs().size());
  servable_.reserve(network_->jobs().size());
  for (const JobIndex job : network_->jobs().indices()) {
    const RequestIndex request = network_->jobs()[job].request;
    const double tick_cost = network_->requests()[request].weight * graph_->tick_length();
    jobs_.add({graph_->due_tick(job), static_cast<float>(tick_cost), kNever});
    if (!std::isinf(network_->mismatch(type_, request))) servable_.push_back(job);
  }
  net_costs_.assign(jobs_.size(), lp::kInfinity);
  in_bucket_.resize(servable_.size());
  best_ways_.resize(network_->places().size());
  slots_.resize(graph_->slot_count());
}

void CompletionBound::set_net_cost(JobIndex job, double cost) {
  net_costs_[job] = cost;
  jobs_[job].net_cost = static_cast<float>(cost);
}

void CompletionBound::update(std::span<const double> prices, const Deadline& deadline) {
  if (slots_.empty()) set_up();
  largest_ = 0;
  for (const JobIndex job : servable_) {
    const RequestIndex request = network_->jobs()[job].request;
    set_net_cost(job, network_->mismatch(type_, request) - prices[request.value()]);
    largest_ = std::max(largest_, -jobs_[job].net_cost);
  }
  const bool is_large = best_ways_.size() * servable_.size() > 5000;
  for (std::size_t bucket = graph_->bucket_count(); bucket-- > 0;) {
    // Jobs that end in the bucket where they begin need a pass each, starting from doing nothing.
    const std::size_t short_jobs = graph_->short_jobs(bucket);
    if (short_jobs > 0) {
      for (const JobIndex job : servable_)
        lanes_at(&slots_[graph_->slot(job, bucket * kTicks)]) = FloatLanes{};
    }
    for (std::size_t pass = 0; pass <= short_jobs; ++pass) {
      if (is_large) deadline.check();
      update_bucket(bucket);
    }
  }
}

void CompletionBound::discount(RequestIndex request, double amount) {
  const auto& jobs = network_->jobs();
  for (JobIndex job = network_->requests()[request].first_job;
       job.value() < jobs.size() && jobs[job].request == request; ++job) {
    set_net_cost(job, net_costs_[job] + amount);
  }
}

void CompletionBound::by_next_job(const Leg& leg, std::span<float> bounds) const {
  const std::size_t tick = graph_->tick(leg.finish);
  const auto late = static_cast<std::uint32_t>(tick % kTicks);
  const CellGraph::Arc* arcs = graph_->arcs(network_->jobs()[leg.job].end, tick / kTicks);
  const Job* jobs = jobs_.data();
  const float* slots = slots_.data();
  const float margin = rounding();
  std::size_t j = 0;
  for (; j < bounds.size() && jobs[j].due_tick + late <= tick; ++j) {
    bounds[j] = arcs[j].delay_cost + jobs[j].net_cost + slots[arcs[j].end + late] +
                (jobs[j].tick_cost * static_cast<float>(late) - margin);
  }
  for (; j < bounds.size(); ++j)
    bounds[j] = arcs[j].delay_cost + jobs[j].net_cost + slots[arcs[j].end] - margin;
  bounds[leg.job.value()] = std::numeric_limits<float>::infinity();
}

}  // namespace sortie::itinerary
