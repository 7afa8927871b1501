#pragma once

#include <cstddef>
#include <optional>

#include "lp/problem.hpp"
#include "solve/arc/network.hpp"

namespace sortie::arc {

// The second stage of one alternative, with every arc that a unit can reach and every capacity that
// the fleet could exceed. Empty if it has more than `max_columns` columns.
std::optional<lp::Problem> write_full_program(const Network& network, std::size_t alternative,
                                              std::size_t max_columns);

}  // namespace sortie::arc
