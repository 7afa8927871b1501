#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "base/deadline.hpp"
#include "lp/pivot_sequence.hpp"

namespace sortie::lp {

// The last stage of a factorisation, for a block that has filled in so far that plain arrays beat
// lists. Each pivot is the largest entry left in its column. Dependent columns get none.
class DenseElimination {
 public:
  // Starts a block with these rows, out of `row_count` in all.
  void reset(std::span<const RowIndex> rows, std::size_t row_count);
  void add_column(Slot slot, ColumnView entries);

  // Takes the columns in the order in which they were added.
  void run(PivotSequence& sequence, const Deadline& deadline);

 private:
  [[nodiscard]] double* column(std::size_t place) { return block_.data() + place * rows_.size(); }
  void eliminate(std::size_t place, std::size_t height, PivotSequence& sequence);

  // A pivot's row is swapped to the end of those that are left.
  std::vector<RowIndex> rows_;
  std::vector<Slot> slots_;
  IndexedVector<RowIndex, std::size_t> place_of_row_;
  std::vector<double> block_;  // By column.
};

}  // namespace sortie::lp
