#pragma once

#include <functional>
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
  // Limit what the second stage gains by knowing the future, in three ways:
  //  - A unit that comes free goes to its nearest station or to the one nearest its last call,
  //    which is likely to be empty. It cannot drive to wherever the next call is going to be.
  //  - A trip is charged at the mean pace, although it still takes the sampled time.
  //  - Later calls count for less, since plans for them rest more on hindsight.
  bool limit_hindsight = false;
  // Lets a benchmark put another solver under the column generation.
  MasterFactory make_master;
};

}  // namespace sortie::itinerary
