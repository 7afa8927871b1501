#pragma once

#include <cstdint>
#include <vector>

#include "lp/pivot_sequence.hpp"

namespace sortie::lp {

// The first stage of a factorisation: pivots that are alone in their column or row, and so need no
// arithmetic. They are most of a typical basis, and all of a network's. The rest is the nucleus.
class SingletonElimination {
 public:
  void run(const BasisColumns& columns, std::size_t row_count, PivotSequence& sequence);

  [[nodiscard]] bool in_nucleus(RowIndex row) const { return row_counts_[row] > 0; }
  [[nodiscard]] bool in_nucleus(Slot slot) const { return column_counts_[slot] > 0; }

 private:
  void load(const BasisColumns& columns, std::size_t row_count);
  void take_column_singletons(const BasisColumns& columns, PivotSequence& sequence);
  void take_row_singletons(const BasisColumns& columns, PivotSequence& sequence);

  ListPool<RowIndex, Nonzero<Slot>> rows_;
  // The entries not yet eliminated.
  IndexedVector<RowIndex, std::uint32_t> row_counts_;
  IndexedVector<Slot, std::uint32_t> column_counts_;
  std::vector<Slot> column_queue_;
  std::vector<RowIndex> row_queue_;
};

}  // namespace sortie::lp
