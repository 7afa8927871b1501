#include "calibrate/graph.hpp"

namespace sortie::calibrate {

Graph ring(std::size_t nodes) {
  Graph graph{nodes, {}};
  for (std::size_t node = 1; node < nodes; ++node) graph.edges.emplace_back(node - 1, node);
  if (nodes > 2) graph.edges.emplace_back(0, nodes - 1);
  return graph;
}

Graph product(const Graph& outer, const Graph& inner) {
  const std::size_t width = inner.nodes;
  Graph graph{outer.nodes * width, {}};
  for (std::size_t row = 0; row < outer.nodes; ++row) {
    for (const auto& [a, b] : inner.edges) {
      graph.edges.emplace_back(row * width + a, row * width + b);
    }
  }
  for (const auto& [a, b] : outer.edges) {
    for (std::size_t column = 0; column < width; ++column) {
      graph.edges.emplace_back(a * width + column, b * width + column);
    }
  }
  return graph;
}

}  // namespace sortie::calibrate
