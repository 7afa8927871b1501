#pragma once

#include <cstddef>
#include <variant>
#include <vector>

#include "lp/basis.hpp"
#include "lp/presolve/shrinking_program.hpp"

namespace sortie::lp {

// A basic solution, in the conventions of Simplex.
struct Vertex {
  Basis basis;
  IndexedVector<ColumnIndex, double> values;
  IndexedVector<ColumnIndex, double> reduced_costs;
  IndexedVector<RowIndex, double> duals;
};

// The side of a line at an equal pair of bounds at which its price has the right sign.
inline Standing side_for(double price) {
  return price < 0 ? Standing::kAtUpper : Standing::kAtLower;
}

// The reductions that presolve has made, with what it takes to undo each. A removed row that has no
// record here is basic, with a dual of zero.
class Postsolve {
 public:
  using SavedRow = Index<struct SavedRowTag>;
  using SavedColumn = Index<struct SavedColumnTag>;

  // Which of a line's bounds were replaced by tighter ones from elsewhere.
  struct Tightened {
    bool lower = false;
    bool upper = false;
  };

  struct FixedColumn {
    ColumnIndex column;
    SavedColumn entries;
    Bounds bounds;
    double cost = 0;
    Standing side = Standing::kAtLower;
  };
  // A row of one entry became bounds on its column.
  struct SingletonRow {
    RowIndex row;
    Nonzero<ColumnIndex> entry;
    Tightened tightened;
  };
  // A row could reach the bound on this side only with every column at a bound.
  struct ForcingRow {
    RowIndex row;
    SavedRow entries;
    Standing side = Standing::kAtLower;
  };
  // An equation of two entries passed one column's bounds to the other, before a Substitution.
  struct Doubleton {
    RowIndex row;
    Nonzero<ColumnIndex> kept;
    Nonzero<ColumnIndex> removed;
    Tightened tightened;
  };
  // An equation was solved for a column whose bounds could not bind.
  struct Substitution {
    RowIndex row;
    Nonzero<ColumnIndex> pivot;
    SavedRow row_entries;
    SavedColumn column_entries;
    double right_side = 0;
    double cost = 0;
  };
  // A column of one entry widened its row's bounds. Only in an equation may it have had a cost.
  struct Slack {
    RowIndex row;
    Nonzero<ColumnIndex> entry;
    SavedRow entries;
    Bounds row_bounds;
    Bounds column_bounds;
    double cost = 0;
  };
  // A row that was `factor` times another passed its bounds to that one.
  struct ParallelRows {
    RowIndex kept;
    RowIndex removed;
    double factor = 1;
    Tightened tightened;
  };
  // A column that was `factor` times another, in cost too, was merged into that one.
  struct ParallelColumns {
    ColumnIndex kept;
    ColumnIndex removed;
    double factor = 1;
    Bounds kept_bounds;
    Bounds removed_bounds;
  };
  using Reduction = std::variant<FixedColumn, SingletonRow, ForcingRow, Doubleton, Substitution,
                                 Slack, ParallelRows, ParallelColumns>;

  SavedRow save(RowTerms entries);
  SavedColumn save(ColumnTerms entries);
  void record(const Reduction& reduction) { reductions_.push_back(reduction); }
  [[nodiscard]] std::size_t saved_entries() const {
    return rows_.item_count() + columns_.item_count();
  }

  // Completes a vertex of the reduced program, given in the original's numbering. The basis stays
  // square and nonsingular, and an optimal vertex stays optimal.
  void restore(Vertex& vertex) const;

 private:
  void undo(const FixedColumn& step, Vertex& vertex) const;
  static void undo(const SingletonRow& step, Vertex& vertex);
  void undo(const ForcingRow& step, Vertex& vertex) const;
  static void undo(const Doubleton& step, Vertex& vertex);
  void undo(const Substitution& step, Vertex& vertex) const;
  void undo(const Slack& step, Vertex& vertex) const;
  static void undo(const ParallelRows& step, Vertex& vertex);
  static void undo(const ParallelColumns& step, Vertex& vertex);

  std::vector<Reduction> reductions_;
  PackedLists<SavedRow, Nonzero<ColumnIndex>> rows_;
  PackedLists<SavedColumn, Nonzero<RowIndex>> columns_;
};

// Where a column stands on one side of its bounds, by the rule of Standing.
double value_at(Bounds bounds, Standing side);

// The side at which a multiple of something stands.
Standing side_times(Standing side, double factor);

}  // namespace sortie::lp
