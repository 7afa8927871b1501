#include "solve/arc/full_program.hpp"

#include <utility>

#include "solve/arc/formulation.hpp"

namespace sortie::arc {

std::optional<lp::Problem> write_full_program(const Network& network, std::size_t alternative,
                                              std::size_t max_columns) {
  lp::Problem program;
  Formulation model(network, program);
  for (const StationIndex station : network.spare_places().indices()) {
    const std::optional<std::size_t> spare = network.spare_places()[station];
    if (!spare) continue;
    for (Period period = 1; period <= network.periods().last(); ++period) {
      model.add_capacity_row(station, *spare);
    }
  }
  Flow order = network.alternatives()[alternative];
  order.cost = {};
  model.add_alternative(order);
  for (const RequestIndex call : network.calls().indices()) model.add_unserved(call);

  for (const NodeIndex node : network.nodes().indices()) {
    // Arcs lead forward, so by now a node has its row if any unit can reach it.
    const bool reached = network.is_source(node) || model.row(node);
    if (node == kSink || node == order.tail || !reached) continue;
    for (const RequestIndex call : network.calls().indices()) {
      if (call == order.call || !network.can_take(node, call)) continue;
      network.for_each_arc(node, call,
                           [&](const Arc& arc) { model.add_dispatch(network.flow(arc)); });
    }
    if (program.column_count() > max_columns) break;
  }
  if (program.column_count() > max_columns) return std::nullopt;
  return program;
}

}  // namespace sortie::arc
