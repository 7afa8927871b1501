#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "calibrate/rates.hpp"

namespace sortie::calibrate {

// One way in which rates may vary. The cells that share a node share a multiplier.
struct Factor {
  std::string_view name;
  Graph graph;
  double shrinkage = 0;                // The pull towards 1, relative to that towards a neighbour.
  std::vector<std::uint32_t> node_of;  // For each cell.
};

// The factors in the order in which they are fitted, broadest first.
std::vector<Factor> rate_factors(const Shape& shape, const Graph& zones);

}  // namespace sortie::calibrate
