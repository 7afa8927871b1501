#pragma once

#include "lp/partition_solver.hpp"

namespace sortie::bench {

// Clp as the master of our column generation, warm from one solve to the next.
std::unique_ptr<lp::PartitionSolver> make_clp_master(std::span<const lp::PartitionRow> rows);

}  // namespace sortie::bench
