#pragma once

#include <cstddef>
#include <optional>

#include "base/deadline.hpp"
#include "lp/presolve/postsolve.hpp"

namespace sortie::lp {

// Presolve: removes the rows and columns whose part in an optimum can be told without solving. It
// gives no verdicts. What looks infeasible or unbounded is left in for the simplex to judge.
class Reducer {
 public:
  // No bounds of the problem may cross.
  Reducer(const Problem& problem, Postsolve& postsolve, const Deadline& deadline);

  Remainder run();

 private:
  // False once presolve has done all the work that it is allowed.
  bool may_go_on();
  [[nodiscard]] bool has_gained(std::size_t removals_before, std::size_t one_in) const;
  void sweep_until_settled();
  void merge_parallel_lines();

  // In row_reductions.cpp.
  void reduce(RowIndex row);
  void remove_singleton(RowIndex row);
  void remove_forcing(RowIndex row, Standing side);
  void remove_doubleton(RowIndex row);
  void merge(RowIndex kept, RowIndex removed, double factor);

  // In column_reductions.cpp.
  void reduce(ColumnIndex column);
  void fix(ColumnIndex column, Standing side);
  bool fix_if_dominated(ColumnIndex column, Bounds reduced_cost);
  bool fix_if_unopposed(ColumnIndex column);
  void remove_singleton(ColumnIndex column);
  bool is_implied_free(ColumnIndex column);
  void substitute_if_free(ColumnIndex column);
  std::ptrdiff_t growth(RowIndex equation, ColumnIndex column);
  void substitute(RowIndex equation, Nonzero<ColumnIndex> pivot);
  void merge(ColumnIndex kept, ColumnIndex removed, double factor);
  std::optional<IndexedVector<RowIndex, Bounds>> bound_duals();
  void use_dual_bounds();

  ShrinkingProgram program_;
  Postsolve& postsolve_;
  Deadline deadline_;
  std::size_t allowance_ = 0;
  std::size_t next_check_ = 0;
  IndexedVector<RowIndex, std::size_t> marks_;  // Those equal to mark_ are the rows in hand.
  std::size_t mark_ = 0;
};

}  // namespace sortie::lp
