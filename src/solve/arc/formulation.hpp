#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "lp/problem.hpp"
#include "solve/arc/network.hpp"

namespace sortie::arc {

// Writes the model into an lp::Problem or a Program. Its rows are:
//
//   choice     exactly one alternative is carried out             (S6), (R2)
//   call       its dispatches and C_{T+1} add up to 1             (S3), (R4), (R5), (At4), (At8)
//   source     a unit of the state leaves its node at most once   (S4), (S5); (At2), (At9) if busy
//   hospital   no more units leave a node than arrive             (At2), (At9)
//   capacity   a station's units at the start of a period         (At5)
//
// The slack of a node's row is the units that take no further call. A node gets its row with its
// first column.
template <typename Program>
class Formulation {
 public:
  // The program is empty, and must outlive this.
  Formulation(const Network& network, Program& program)
      : network_(network),
        program_(program),
        choice_row_(program_.add_row({1, 1})),
        node_rows_(network.nodes().size()),
        capacity_rows_(network.spare_places().size()) {
    for (std::size_t i = 0; i < network.calls().size(); ++i)
      call_rows_.add(program_.add_row({1, 1}));
  }

  [[nodiscard]] lp::RowIndex choice_row() const { return choice_row_; }
  [[nodiscard]] lp::RowIndex row(RequestIndex call) const { return call_rows_[call]; }
  [[nodiscard]] std::optional<lp::RowIndex> row(NodeIndex node) const { return node_rows_[node]; }
  // For periods 1 to T, or empty if the station's capacity is not enforced.
  [[nodiscard]] const std::vector<lp::RowIndex>& rows(StationIndex station) const {
    return capacity_rows_[station];
  }

  // Adds the station's row for the next period. `entries` are those of the columns so far.
  template <typename... Entries>
  void add_capacity_row(StationIndex station, std::size_t spare, const Entries&... entries) {
    const lp::Bounds bounds{-lp::kInfinity, static_cast<double>(spare)};
    capacity_rows_[station].push_back(program_.add_row(bounds, entries...));
  }

  // C_{T+1}(c, l): the call is still waiting at the end.
  lp::ColumnIndex add_unserved(RequestIndex call) {
    entries_.clear();
    return add({.cost = network_.calls()[call].unserved, .call = call});
  }

  lp::ColumnIndex add_alternative(const Flow& flow) {
    entries_.assign(1, {choice_row_, 1});
    return add(flow);
  }

  lp::ColumnIndex add_dispatch(const Flow& flow) {
    entries_.clear();
    return add(flow);
  }

  lp::RowIndex ensure_row(NodeIndex node) {
    std::optional<lp::RowIndex>& row = node_rows_[node];
    if (!row) row = program_.add_row({-lp::kInfinity, network_.is_source(node) ? 1.0 : 0.0});
    return *row;
  }

 private:
  lp::ColumnIndex add(const Flow& flow) {
    if (flow.call) entries_.push_back({call_rows_[*flow.call], 1});
    if (flow.tail) entries_.push_back({ensure_row(*flow.tail), 1});
    if (flow.head != kSink) entries_.push_back({ensure_row(flow.head), -1});
    const Occupancy& stay = flow.occupancy;
    if (const auto& capacity = capacity_rows_[stay.station]; !capacity.empty()) {
      for (Period period = stay.first; period < stay.end; ++period) {
        entries_.push_back({capacity[period - 1], stay.change});
      }
    }
    return program_.add_column(flow.cost.value(), {}, entries_);
  }

  const Network& network_;
  Program& program_;
  lp::RowIndex choice_row_;
  IndexedVector<RequestIndex, lp::RowIndex> call_rows_;
  IndexedVector<NodeIndex, std::optional<lp::RowIndex>> node_rows_;
  IndexedVector<StationIndex, std::vector<lp::RowIndex>> capacity_rows_;
  std::vector<lp::Entry> entries_;
};

}  // namespace sortie::arc
