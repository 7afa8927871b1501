#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/engine.hpp"

namespace sortie {

struct LatencyPlan {
  Seconds start;  // Of each run, which begins with the fleet at home.
  Seconds span = 2 * kHour;
  std::size_t decisions = 200;
  std::uint64_t seed = 1;
};

// Wall-clock times of whole decisions, from the state's text to the answer's.
struct Latencies {
  std::vector<double> milliseconds;  // In rising order. Never empty.
  std::size_t incomplete = 0;        // Decisions that were cut short or left to the fallback.

  [[nodiscard]] double mean() const;
  // The least time that `share` of the decisions do not exceed.
  [[nodiscard]] double quantile(double share) const;
};

// The half hour of the week at which the span with the most expected calls begins.
Seconds busiest_start(const System& system, Seconds span);

// Lets the engine run its system's fleet, run after run, and times its first decisions. The states
// are thus the ones that its policy leads to. Throws InputError if no decision ever arises.
Latencies measure_latencies(engine::Engine& engine, const LatencyPlan& plan);

}  // namespace sortie
