#pragma once

#include <cstddef>
#include <span>

#include "base/deadline.hpp"
#include "lp/basis.hpp"
#include "lp/problem.hpp"
#include "lp/status.hpp"
#include "lp/workspace.hpp"

namespace sortie::lp {

// The sparse revised simplex method on a program that may be changed and solved again. Each solve
// starts where the last one ended: with the primal method if that point is still feasible, as after
// add_column or set_cost, and otherwise with the dual, as after set_bounds or add_row. The same
// calls always give the same results. Integrality is ignored.
//
// A copy is independent and as warm as its original.
class Simplex {
 public:
  explicit Simplex(const Problem& problem) : work_(problem) {}

  [[nodiscard]] std::size_t row_count() const { return work_.program().row_count(); }
  [[nodiscard]] std::size_t column_count() const { return work_.program().column_count(); }

  // The entries name rows, or columns, that already exist, each at most once.
  ColumnIndex add_column(double cost, Bounds bounds, std::span<const Entry> entries);
  RowIndex add_row(Bounds bounds, std::span<const RowEntry> entries = {});

  void set_bounds(RowIndex row, Bounds bounds);
  void set_bounds(ColumnIndex column, Bounds bounds);
  void set_cost(ColumnIndex column, double cost);

  // Pays for what shortens a long solve: a crash basis if there is no basis yet, and from now on a
  // dense last block in the factors. Throws DeadlineExpired, as solve() does.
  void expect_long_solve(const Deadline& deadline = {});

  // Throws DeadlineExpired or NumericalError, after which the object may only be destroyed.
  Status solve(const Deadline& deadline = {});

  // The solution, from an optimal solve until the next change. A column's reduced cost is its cost
  // less the sum of its entries times their rows' duals, so a row at its upper bound has dual <= 0.
  [[nodiscard]] double objective() const;
  [[nodiscard]] double value(ColumnIndex column) const;
  [[nodiscard]] double activity(RowIndex row) const;
  [[nodiscard]] double dual(RowIndex row) const;
  [[nodiscard]] double reduced_cost(ColumnIndex column) const;

  // The iterations of all solves so far.
  [[nodiscard]] std::size_t iterations() const { return work_.iterations(); }

  [[nodiscard]] Basis basis() const;

  // Any basis will do. Rows past its end are basic and columns past its end are at their lower
  // bounds. One that is singular, or has too few or too many basic members, is repaired.
  void set_basis(const Basis& basis);

 private:
  Workspace work_;
};

}  // namespace sortie::lp
