#pragma once

#include <memory>
#include <span>
#include <utility>

#include "base/deadline.hpp"
#include "base/interface.hpp"
#include "lp/problem.hpp"

namespace sortie::arc {

// A simplex as the arc master needs it. Every entry is 1 or -1, and a column's first is 1. A row is
// either an equation or has only an upper bound, and its bound is not negative. Only the first row
// may lack a column that has no other entry.
class Program : public Interface {
 public:
  virtual lp::RowIndex add_row(lp::Bounds bounds, std::span<const lp::RowEntry> entries) = 0;
  lp::RowIndex add_row(lp::Bounds bounds) { return add_row(bounds, {}); }
  // Columns run from zero up, whatever the bounds.
  virtual lp::ColumnIndex add_column(double cost, lp::Bounds bounds,
                                     std::span<const lp::Entry> entries) = 0;
  virtual void set_allowed(lp::ColumnIndex column, bool is_allowed) = 0;

  // A first solution: columns that are 1, each with the equation that it settles.
  using Settlers = std::span<const std::pair<lp::RowIndex, lp::ColumnIndex>>;
  virtual void start_from(Settlers settlers) = 0;

  // There must be an optimum.
  virtual void solve(const Deadline& deadline) = 0;

  [[nodiscard]] virtual double objective() const = 0;
  [[nodiscard]] virtual double value(lp::ColumnIndex column) const = 0;
  [[nodiscard]] virtual double dual(lp::RowIndex row) const = 0;
  [[nodiscard]] virtual std::size_t pivots() const = 0;
};

std::unique_ptr<Program> make_sparse_program();

// Several times as fast on a few hundred rows. It starts afresh if it comes to have more than
// `usual_rows`, or gets a row with entries or a bound other than zero once it has been solved.
std::unique_ptr<Program> make_dense_program(std::size_t usual_rows);

}  // namespace sortie::arc
