#include "solve/arc/master.hpp"

#include <algorithm>

namespace sortie::arc {
namespace {

constexpr double kNoFlow = 1e-7;

std::unique_ptr<Program> make_program(const Network& network) {
  constexpr std::size_t kMostDenseRows = 400;
  // The sink has no row, but the choice has.
  const std::size_t rows = network.calls().size() + network.nodes().size();
  return rows <= kMostDenseRows ? make_dense_program(rows) : make_sparse_program();
}

}  // namespace

Master::Master(const Network& network, const Start& start)
    : network_(network),
      program_(make_program(network)),
      model_(network, *program_),
      newest_arc_(network.nodes().size()) {
  for (const NodeIndex source : network.sources()) model_.ensure_row(source);
  for (const Flow& flow : network.alternatives()) {
    variables_.push_back({model_.add_alternative(flow), flow.head, flow.occupancy});
  }

  IndexedVector<RequestIndex, lp::ColumnIndex> settled_by;
  for (const RequestIndex call : network.calls().indices()) {
    settled_by.add(model_.add_unserved(call));
  }
  for (const Arc& arc : start.arcs) {
    add(arc);
    settled_by[arc.call] = variables_.back().column;
  }
  for (const Arc& arc : start.spare) add(arc);
  std::vector settlers{std::pair(model_.choice_row(), variables_[start.alternative].column)};
  for (const RequestIndex call : settled_by.indices())
    settlers.emplace_back(model_.row(call), settled_by[call]);
  program_->start_from(settlers);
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
    program_->set_allowed(variables_[i].column, i == alternative);
  }
}

void Master::solve(const Deadline& deadline) { program_->solve(deadline); }

double Master::share(std::size_t alternative) const {
  return program_->value(variables_[alternative].column);
}

bool Master::enforce_capacities() {
  const auto& spare_places = network_.spare_places();
  const std::size_t width = network_.periods().last() + 1;
  std::vector<double> added(spare_places.size() * width, 0.0);
  for (const auto& [column, head, stay] : variables_) {
    const double value = program_->value(column);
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
  const Program& simplex = *program_;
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
    if (variable.head != kSink && program_->value(variable.column) > kNoFlow) {
      nodes.push_back(variable.head);
    }
  }
}

}  // namespace sortie::arc
