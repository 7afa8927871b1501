#pragma once

#include <span>

#include "lp/lists.hpp"
#include "lp/problem.hpp"
#include "lp/sparse_vector.hpp"

namespace sortie::lp {

// A place in the order of elimination.
using Step = Index<struct StepTag>;

using ColumnView = std::span<const Nonzero<RowIndex>>;
using BasisColumns = IndexedVector<Slot, ColumnView>;

// The record of a Gaussian elimination: for each step its pivot, its column of L and its row of U,
// both without the diagonal.
struct PivotSequence {
  struct Pivot {
    RowIndex row;
    Slot slot;
    double value = 0;
  };

  void clear() {
    pivots.clear();
    lower.clear();
    upper.clear();
    operations = 0;
  }

  // Ends the step whose entries have been pushed.
  void close(Pivot pivot) {
    pivots.add(pivot);
    lower.close();
    upper.close();
  }

  IndexedVector<Step, Pivot> pivots;
  PackedLists<Step, Nonzero<RowIndex>> lower;
  PackedLists<Step, Nonzero<Slot>> upper;
  std::size_t operations = 0;  // Entries touched in the nucleus.
};

}  // namespace sortie::lp
