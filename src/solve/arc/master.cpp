#include "solve/arc/master.hpp"

#include <algorithm>
#include <stdexcept>

namespace sortie::arc {
namespace {

constexpr double kNoFlow = 1e-7;

}  // namespace

Master::Master(const Network& network, const Start& start)
    : network_(network), model_(network), newest_arc_(network.nodes().size()) {
  for (const Flow& flow : network.alternatives()) {
    variables_.push_back({model_.add_alternative(flow), flow.head, flow.occupancy});
  }
  // The basis is triangular: whatever settles a call stands in for the slack of that call's row.
  IndexedVector<RequestIndex, lp::ColumnIndex> settled_by;
  for (const RequestIndex call : network.calls().indices()) {
    settled_by.add(model_.add_unserved(call));
  }
  for (const Arc& arc : start.arcs) {
    add(arc);
    settled_by[arc.call] = variables_.back().column;
  }
  for (const Arc& arc : start.spare) add(arc);
  lp::Basis basis;
  basis.rows.assign(model_.program().row_count(), lp::Standing::kBasic);
  basis.columns.assign(model_.program().column_count(), lp::Standing::kAtLower);
  const auto exchange = [&](lp::RowIndex row, lp::ColumnIndex column) {
    basis.rows[row] = lp::Standing::kAtLower;
    basis.columns[column] = lp::Standing::kBasic;
  };
  exchange(model_.choice_row(), variables_[start.alternative].column);
  for (const RequestIndex call : settled_by.indices()) exchange(model_.row(call), settled_by[call]);
  model_.program().set_basis(basis);
}

bool Master::add(const Arc& arc) {
  for (auto link = newest_arc_[arc.tail]; link; link = arcs_[*link].older) {
    if (arcs_[*link].arc == arc) return false;
  }
  arcs_.push_back({arc, newest_arc_[arc.tail]});
  newest_arc_[arc.tail] = arcs_.size() - 1;
  const Flow flow = network_.flow(arc);
  variables_.push_back({model_.add_dispatch(flow), flow.head, flow.occupancy});
  return true;
}

void Master::restrict_to(std::size_t alternative) {
  for (std::size_t i = 0; i < network_.alternatives().size(); ++i) {
    model_.program().set_bounds(variables_[i].column, {0, i == alternative ? lp::kInfinity : 0});
  }
}

void Master::solve(const Deadline& deadline) {
  if (model_.program().solve(deadline) != lp::Status::kOptimal) {
    throw std::logic_error("the arc model has no optimum");
  }
}

double Master::share(std::size_t alternative) const {
  return model_.program().value(variables_[alternative].column);
}

bool Master::enforce_capacities() {
  const auto& spare_places = network_.spare_places();
  const std::size_t width = network_.periods().last() + 1;
  std::vector<double> added(spare_places.size() * width, 0.0);
  for (const auto& [column, head, stay] : variables_) {
    const double value = model_.program().value(column);
    if (value == 0) continue;
    for (Period period = stay.first; period < stay.end; ++period) {
      added[stay.station.value() * width + period] += value * stay.change;
    }
  }
  bool exceeded = false;
  for (const StationIndex station : spare_places.indices()) {
    const std::optional<std::size_t> spare = spare_places[station];
    if (!spare || !model_.rows(station).empty()) continue;
    const auto periods = std::span(added).subspan(station.value() * width, width);
    if (std::ranges::max(periods) <= static_cast<double>(*spare) + kNoFlow) continue;
    add_capacity_rows(station, *spare);
    exceeded = true;
  }
  return exceeded;
}

void Master::add_capacity_rows(StationIndex station, std::size_t spare) {
  std::vector<lp::RowEntry> entries;
  for (Period period = 1; period <= network_.periods().last(); ++period) {
    entries.clear();
    for (const auto& [column, head, stay] : variables_) {
      if (stay.station == station && stay.first <= period && period < stay.end) {
        entries.push_back({column, stay.change});
      }
    }
    model_.add_capacity_row(station, spare, entries);
  }
}

void Master::read_prices(Prices& prices) const {
  const lp::Simplex& simplex = model_.program();
  const auto price_of = [&](lp::RowIndex row) { return Cost(std::max(0.0, -simplex.dual(row))); };
  prices.calls.resize(network_.calls().size());
  for (const RequestIndex call : prices.calls.indices()) {
    prices.calls[call] = Cost(simplex.dual(model_.row(call)));
  }
  prices.nodes.resize(network_.nodes().size());
  for (const NodeIndex node : prices.nodes.indices()) {
    const std::optional<lp::RowIndex> row = model_.row(node);
    prices.nodes[node] = row ? price_of(*row) : Cost{};
  }
  prices.any_rent = false;
  prices.rent_before.resize(network_.spare_places().size());
  for (const StationIndex station : prices.rent_before.indices()) {
    if (model_.rows(station).empty()) continue;
    std::vector<Cost>& before = prices.rent_before[station];
    before.assign(2, Cost{});
    for (const lp::RowIndex row : model_.rows(station)) {
      before.push_back(before.back() + price_of(row));
    }
    if (before.back() == Cost{}) before.clear();
    prices.any_rent = prices.any_rent || !before.empty();
  }
}

void Master::read_visited(std::vector<NodeIndex>& nodes) const {
  nodes = network_.sources();
  for (const Variable& variable : variables_) {
    if (variable.head != kSink && model_.program().value(variable.column) > kNoFlow) {
      nodes.push_back(variable.head);
    }
  }
}

}  // namespace sortie::arc
