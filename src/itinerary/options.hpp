#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <span>

#include "lp/partition_solver.hpp"

namespace sortie::itinerary {

using MasterFactory =
    std::function<std::unique_ptr<lp::PartitionSolver>(std::span<const lp::PartitionRow>)>;

// The defaults are the paper's model.
struct Options {
  // Solve the binary program and not its relaxation.
  bool integer = false;
  // A unit that comes free in the second stage chooses among this many nearest stations.
  std::size_t station_choices = std::numeric_limits<std::size_t>::max();
  // Charge a trip at the mean pace, although it still takes the sampled time.
  bool charge_mean_pace = false;
  // Lets a benchmark put another solver under the column generation.
  MasterFactory make_master;
};

}  // namespace sortie::itinerary
