#include "solve/itinerary/master.hpp"

#include <algorithm>
#include <cmath>

namespace sortie::itinerary {
namespace {

constexpr double kRelativeTolerance = 1e-10;
constexpr std::size_t kMostDenseRows = 600;

// The tilts choose among the optimal duals. Low request prices attract few columns, so column
// generation ends soon. But a unit that the alternatives are about must be priced at all that its
// loss would cost, or the bounds on the alternatives say little.
std::vector<lp::PartitionRow> master_rows(const Network& network) {
  constexpr double kUsualTilt = 1;
  constexpr double kDecidingTilt = -100;
  std::vector<lp::PartitionRow> rows(network.unit_count(), {.tilt = kUsualTilt});
  for (const StartIndex start : network.starts().indices()) {
    const UnitIndex unit = network.starts()[start].unit;
    if (start != Network::usual_start(unit)) rows[unit.value()].tilt = kDecidingTilt;
  }
  for (const Request& request : network.requests()) rows.push_back({request.unserved_cost, 0});
  return rows;
}

}  // namespace

void list_rows(const Network& network, const Itinerary& itinerary,
               std::vector<lp::RowIndex>& rows) {
  rows.assign(1, lp::RowIndex(network.starts()[itinerary.start].unit.value()));
  for (const RequestIndex request : itinerary.requests) rows.push_back(row_of(network, request));
}

Restriction Restriction::root(const Network& network) {
  const auto request_of = [&](const Start& start) {
    return start.ordered ? std::optional(network.jobs()[start.ordered->job].request) : std::nullopt;
  };
  const auto imposed =
      std::span(network.starts().data(), network.starts().size()).subspan(network.unit_count());
  Restriction restriction(network, std::nullopt);
  restriction.allows_all_ =
      std::ranges::all_of(imposed, [&](auto& start) { return start.unit == imposed[0].unit; }) ||
      std::ranges::all_of(imposed,
                          [&](auto& start) { return request_of(start) == request_of(imposed[0]); });
  return restriction;
}

Master::Master(const Network& network, const MasterFactory& factory)
    : network_(network), restriction_(Restriction::root(network)) {
  const std::vector<lp::PartitionRow> rows = master_rows(network);
  if (factory) {
    solver_ = factory(rows);
  } else {
    solver_ = rows.size() <= kMostDenseRows ? lp::make_dense_partition_solver(rows)
                                            : lp::make_sparse_partition_solver(rows);
  }
  column_starts_.reserve(8 * rows.size());
  added_.reserve(8 * rows.size());
  added_rows_.reserve(24 * rows.size());
  for (const UnitIndex unit : IndexRange<UnitIndex>(network.unit_count())) {
    column_starts_.add(Network::usual_start(unit));
  }
  column_starts_.resize(rows.size());
  double scale = 1;
  for (const lp::PartitionRow& row : rows) scale = std::max(scale, row.own_cost);
  tolerance_ = kRelativeTolerance * scale;
}

void Master::add(const Itinerary& itinerary) {
  list_rows(network_, itinerary, rows_);
  solver_->add_column(itinerary.cost, rows_);
  column_starts_.add(itinerary.start);
  added_rows_.insert(added_rows_.end(), rows_.begin(), rows_.end());
  added_.push_back({itinerary.cost, added_rows_.size()});
}

Lesson Master::lesson() const {
  constexpr std::size_t kItinerariesPerRow = 3;
  const std::span<const double> duals = solver_->duals();
  const auto rows_of = [&](std::size_t k) {
    const std::size_t begin = k > 0 ? added_[k - 1].rows_end : 0;
    return std::span(added_rows_).subspan(begin, added_[k].rows_end - begin);
  };
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t k = 0; k < added_.size(); ++k) {
    ranked.emplace_back(added_[k].cost, k);
    for (const lp::RowIndex row : rows_of(k)) ranked.back().first -= duals[row.value()];
  }
  std::sort(ranked.begin(), ranked.end());
  ranked.resize(std::min(ranked.size(), kItinerariesPerRow * duals.size()));
  Lesson lesson;
  for (const auto& [reduced_cost, k] : ranked) {
    const std::span<const lp::RowIndex> rows = rows_of(k);
    for (std::size_t i = 1; i < rows.size(); ++i) {
      const RequestIndex request(rows[i].value() - network_.unit_count());
      lesson.stops.push_back(
          {UnitIndex(rows[0].value()), i == 1, network_.requests()[request].received});
    }
  }
  return lesson;
}

template <typename Predicate>
void Master::enable_starts(Predicate allows) {
  for (const lp::ColumnIndex column : column_starts_.indices()) {
    if (const std::optional<StartIndex> start = column_starts_[column]) {
      solver_->set_enabled(column, allows(*start));
    }
  }
}

void Master::return_to_root() {
  solver_->restore_basis();
  restriction_ = Restriction::root(network_);
}

void Master::restrict_to(const Restriction& restriction, const Itinerary& cheapest,
                         const Deadline& deadline) {
  if (restriction.imposed()) add(cheapest);  // It keeps the master feasible.
  if (!restriction_.allows_all()) {
    // The dual simplex must set out from an optimum, and the last one has not seen these starts.
    enable_starts(
        [&](StartIndex start) { return restriction_.allows(start) || restriction.allows(start); });
    solver_->solve(deadline);
  }
  enable_starts([&](StartIndex start) { return restriction.allows(start); });
  restriction_ = restriction;
}

bool Master::is_integral() const {
  return std::ranges::all_of(solver_->support(), [](const lp::ColumnValue& used) {
    return std::abs(used.value - std::round(used.value)) < 1e-7;
  });
}

std::vector<StartIndex> Master::starts_in_use() const {
  std::vector<StartIndex> starts;
  starts.reserve(network_.unit_count());
  for (const lp::ColumnValue& used : solver_->support()) {
    if (const std::optional<StartIndex> start = column_starts_[used.column]) {
      starts.push_back(*start);
    }
  }
  return starts;
}

lp::Problem empty_program(const Network& network) {
  lp::Problem program;
  for (std::size_t i = 0; i < network.unit_count(); ++i) program.add_row({1, 1});
  for (const Request& request : network.requests()) {
    const lp::Entry entry{program.add_row({1, 1}), 1};
    program.add_column(request.unserved_cost, {}, {&entry, 1});
  }
  return program;
}

lp::ColumnIndex add_to_program(lp::Problem& program, const Network& network,
                               const Itinerary& itinerary, double cost) {
  std::vector<lp::Entry> entries{{lp::RowIndex(network.starts()[itinerary.start].unit.value()), 1}};
  for (const RequestIndex request : itinerary.requests) {
    entries.push_back({row_of(network, request), 1});
  }
  return program.add_column(cost, {}, entries);
}

}  // namespace sortie::itinerary
