#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "study/statistics.hpp"

namespace sortie {

// The price of a policy, over those of its runs that have one. Times are in seconds.
struct PriceSummary {
  std::size_t runs = 0;
  std::size_t urgent_held = 0;
  std::size_t urgent_queued = 0;
  double held_share = kNoFigure;  // Of the urgent calls of those runs.
  double queued_share = kNoFigure;
  Estimate drive_per_call;
  Estimate drive_per_crew_day;
  Estimate move_ups_per_crew_day;
  std::size_t most_move_ups = 0;
};

// The run has a price. A crew-day is 24 scored hours of one unit on duty.
double drive_per_crew_day(const RunResult& run, const Setting& setting);

std::optional<PriceSummary> summarise_price(std::span<const RunResult* const> runs,
                                            const Setting& setting);

}  // namespace sortie
