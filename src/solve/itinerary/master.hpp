#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "lp/partition_solver.hpp"
#include "solve/itinerary/enumerator.hpp"

namespace sortie::itinerary {

// Which starts a program allows.
class Restriction {
 public:
  // The root allows every start where one row keeps the alternatives apart, because they share a
  // unit or a call. Otherwise it would carry out many at once, and its bounds would say little. It
  // then allows only the usual starts.
  static Restriction root(const Network& network);

  // Only the usual starts, except that an imposed one replaces its unit's.
  Restriction(const Network& network, std::optional<StartIndex> imposed)
      : network_(&network), imposed_(imposed) {}

  [[nodiscard]] std::optional<StartIndex> imposed() const { return imposed_; }
  [[nodiscard]] bool allows_all() const { return allows_all_; }
  [[nodiscard]] bool allows(StartIndex start) const {
    if (allows_all_ || start == imposed_) return true;
    const UnitIndex unit = network_->starts()[start].unit;
    return start == Network::usual_start(unit) &&
           !(imposed_ && network_->starts()[*imposed_].unit == unit);
  }

 private:
  const Network* network_;
  bool allows_all_ = false;
  std::optional<StartIndex> imposed_;
};

// The paper's itinerary program over the columns found so far:
//
//   min  Σ f_i z_i + Σ g_e u_e
//   s.t. Σ z_i = 1 over the itineraries of unit a          (a row for each unit)
//        Σ z_i + u_e = 1 over those that serve request e   (then a row for each request)
//
// A unit's own column is its usual start with no job, and a request's own column is u_e.
class Master {
 public:
  Master(const Network& network, const MasterFactory& factory);

  void add(const Itinerary& itinerary);
  void solve(const Deadline& deadline) { solver_->solve(deadline); }

  // Marks the present solution as the root's, and goes back to it.
  void keep_as_root() { solver_->save_basis(); }
  void return_to_root();
  // Goes from the present optimum to an alternative. `cheapest` is an itinerary with its imposed
  // start, if any.
  void restrict_to(const Restriction& restriction, const Itinerary& cheapest,
                   const Deadline& deadline);
  void shrink() { solver_->shrink(); }

  [[nodiscard]] const Restriction& restriction() const { return restriction_; }
  [[nodiscard]] double objective() const { return solver_->objective(); }
  [[nodiscard]] double unit_price(UnitIndex unit) const { return solver_->duals()[unit.value()]; }
  [[nodiscard]] std::span<const double> request_prices() const {
    return solver_->duals().subspan(network_.unit_count());
  }
  [[nodiscard]] bool is_integral() const;
  // The starts of the columns in the solution.
  [[nodiscard]] std::vector<StartIndex> starts_in_use() const;

  // The itineraries with the least reduced costs, a few for each row.
  [[nodiscard]] Lesson lesson() const;

  // Reduced costs above minus this count as zero.
  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] std::uint64_t pivots() const { return solver_->pivots(); }
  [[nodiscard]] std::size_t column_count() const { return column_starts_.size(); }

 private:
  template <typename Predicate>
  void enable_starts(Predicate allows);

  const Network& network_;
  Restriction restriction_;
  double tolerance_ = 0;
  std::unique_ptr<lp::PartitionSolver> solver_;
  IndexedVector<lp::ColumnIndex, std::optional<StartIndex>> column_starts_;
  std::vector<lp::RowIndex> rows_;
  // The itineraries, each with where its rows end in the one list.
  struct Added {
    double cost;
    std::size_t rows_end;
  };
  std::vector<Added> added_;
  std::vector<lp::RowIndex> added_rows_;
};

inline lp::RowIndex row_of(const Network& network, RequestIndex request) {
  return lp::RowIndex(network.unit_count() + request.value());
}
// Replaces `rows` with those of the itinerary's column.
void list_rows(const Network& network, const Itinerary& itinerary, std::vector<lp::RowIndex>& rows);

// The same program with no itineraries yet, and one of its columns.
lp::Problem empty_program(const Network& network);
lp::ColumnIndex add_to_program(lp::Problem& program, const Network& network,
                               const Itinerary& itinerary, double cost);

}  // namespace sortie::itinerary
