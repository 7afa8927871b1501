#include "calibrate/factors.hpp"

#include <algorithm>

namespace sortie::calibrate {
namespace {

constexpr std::size_t kSaturday = 5;

// A period is like the next, and like the same one a day later unless a weekend begins or ends.
Graph week_graph(std::size_t periods_per_day) {
  Graph graph = ring(7 * periods_per_day);
  if (periods_per_day == 1) return graph;
  for (std::size_t period = 0; period < 6 * periods_per_day; ++period) {
    if (period / periods_per_day + 1 == kSaturday) continue;
    graph.edges.emplace_back(period, period + periods_per_day);
  }
  return graph;
}

struct CellParts {
  std::size_t zone;
  std::size_t type;
  std::size_t period;
};

template <typename Node>
std::vector<std::uint32_t> number_cells(const Shape& shape, const Node& node) {
  std::vector<std::uint32_t> nodes;
  nodes.reserve(shape.cells());
  for (std::size_t pair = 0; pair < shape.zones * shape.types; ++pair) {
    for (std::size_t period = 0; period < shape.periods(); ++period) {
      nodes.push_back(static_cast<std::uint32_t>(
          node(CellParts{pair / shape.types, pair % shape.types, period})));
    }
  }
  return nodes;
}

}  // namespace

std::vector<Factor> rate_factors(const Shape& shape, const Graph& zones) {
  // A main effect is large, and an interaction is likely to be slight.
  constexpr double kMain = 0.01;
  constexpr double kInteraction = 0.1;
  const std::size_t daily = shape.periods_per_day;
  const std::size_t watches = std::min<std::size_t>(daily, 6);
  const Graph types{shape.types, {}};
  std::vector<Factor> factors;
  const auto add = [&](std::string_view name, Graph graph, double shrinkage, const auto& node) {
    factors.push_back({name, std::move(graph), shrinkage, number_cells(shape, node)});
  };

  add("zone", zones, kMain, [](CellParts cell) { return cell.zone; });
  add("time of day", ring(daily), kMain, [&](CellParts cell) { return cell.period % daily; });
  add("time of week", week_graph(daily), kMain, [](CellParts cell) { return cell.period; });
  if (shape.types > 1) {
    add("type by zone", product(types, zones), kInteraction,
        [&](CellParts cell) { return cell.type * shape.zones + cell.zone; });
    add("type by time of day", product(types, ring(daily)), kMain,
        [&](CellParts cell) { return cell.type * daily + cell.period % daily; });
    add("type by time of week", product(types, week_graph(daily)), kMain,
        [&](CellParts cell) { return cell.type * shape.periods() + cell.period; });
  }
  // Parts of the day, on weekdays and at weekends: homes and offices are busy in turn.
  add("zone by time", product(zones, product(ring(2), ring(watches))), kInteraction,
      [&](CellParts cell) {
        const std::size_t weekend = cell.period / daily >= kSaturday ? 1 : 0;
        return (2 * cell.zone + weekend) * watches + cell.period % daily * watches / daily;
      });
  return factors;
}

}  // namespace sortie::calibrate
