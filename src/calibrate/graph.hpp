#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace sortie::calibrate {

// Says which things are expected to be alike. Each edge is listed once.
struct Graph {
  std::size_t nodes = 0;
  std::vector<std::pair<std::size_t, std::size_t>> edges;
};

Graph ring(std::size_t nodes);

// A node for each pair, numbered outer × inner.nodes + inner. Two are joined if they agree in one
// part and are joined in the other.
Graph product(const Graph& outer, const Graph& inner);

}  // namespace sortie::calibrate
