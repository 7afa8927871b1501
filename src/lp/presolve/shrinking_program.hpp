#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "lp/presolve/intervals.hpp"
#include "lp/presolve/lines.hpp"

namespace sortie::lp {

using RowTerms = std::span<const Nonzero<ColumnIndex>>;
using ColumnTerms = std::span<const Nonzero<RowIndex>>;

// What is left of a program, numbered afresh, with the original number of each row and column.
struct Remainder {
  Problem problem;
  IndexedVector<RowIndex, RowIndex> rows;
  IndexedVector<ColumnIndex, ColumnIndex> columns;
};

// A program from which rows and columns can be taken. It keeps their numbers, and notes which have
// changed. It drops the objective's constant, since only its basis is wanted.
class ShrinkingProgram {
 public:
  explicit ShrinkingProgram(const Problem& problem);

  [[nodiscard]] std::size_t row_count() const { return rows_.size(); }
  [[nodiscard]] std::size_t column_count() const { return columns_.size(); }
  // Removed ones included.
  [[nodiscard]] IndexRange<RowIndex> rows() const { return rows_.indices(); }
  [[nodiscard]] IndexRange<ColumnIndex> columns() const { return columns_.indices(); }

  [[nodiscard]] bool is_live(RowIndex row) const { return rows_[row].is_live; }
  [[nodiscard]] bool is_live(ColumnIndex column) const { return columns_[column].is_live; }
  [[nodiscard]] std::size_t length(RowIndex row) const { return rows_[row].length; }
  [[nodiscard]] std::size_t length(ColumnIndex column) const { return columns_[column].length; }
  [[nodiscard]] Bounds bounds(RowIndex row) const { return rows_[row].bounds; }
  [[nodiscard]] Bounds bounds(ColumnIndex column) const { return columns_[column].bounds; }
  [[nodiscard]] double cost(ColumnIndex column) const { return costs_[column]; }

  // These last until the line is read again after a removal, or until eliminate().
  RowTerms entries(RowIndex row);
  ColumnTerms entries(ColumnIndex column);

  // Whether a live line has changed since this was last asked.
  bool take_change(RowIndex row) {
    return is_live(row) && std::exchange(rows_[row].is_changed, false);
  }
  bool take_change(ColumnIndex column) {
    return is_live(column) && std::exchange(columns_[column].is_changed, false);
  }
  void touch_columns(RowIndex row);

  // What the columns' bounds allow a row's activity to be.
  const IntervalSum& activity(RowIndex row);
  // What a row and its other columns' bounds allow a column to be, whose entry there is given.
  Bounds implied_bounds(ColumnIndex column, Nonzero<RowIndex> entry);

  void set_bounds(RowIndex row, Bounds bounds);
  void set_bounds(ColumnIndex column, Bounds bounds);
  void remove(RowIndex row);
  // Leaves the rows' bounds as they are.
  void remove(ColumnIndex column);
  void fix(ColumnIndex column, double value);
  // Takes a multiple of an equation from the objective.
  void subtract_from_costs(RowIndex equation, double factor);
  // Solves an equation for a column, whose entry there is `pivot`, and so removes both.
  void eliminate(RowIndex equation, ColumnIndex column, double pivot);

  [[nodiscard]] std::size_t removals() const { return removals_; }
  // The entries read so far.
  [[nodiscard]] std::size_t work() const { return work_; }

  Remainder remainder();

 private:
  void forget_activities(ColumnIndex column);

  Lines<RowIndex, ColumnIndex> rows_;
  Lines<ColumnIndex, RowIndex> columns_;
  IndexedVector<ColumnIndex, double> costs_;
  IndexedVector<RowIndex, std::optional<IntervalSum>> activities_;
  std::vector<Nonzero<ColumnIndex>> pivot_row_;
  std::vector<Nonzero<RowIndex>> pivot_column_;
  std::size_t removals_ = 0;
  std::size_t work_ = 0;
};

}  // namespace sortie::lp
