#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "base/deadline.hpp"
#include "lp/count_buckets.hpp"
#include "lp/dense_elimination.hpp"
#include "lp/pivot_sequence.hpp"
#include "lp/singletons.hpp"

namespace sortie::lp {

// Gaussian elimination of the nucleus. Each pivot has a low Markowitz count, (row entries - 1) ×
// (column entries - 1), which bounds its fill-in, and is at least `threshold` times the largest
// entry of its column, which bounds the growth of errors. Dependent columns get no pivot.
class MarkowitzElimination {
 public:
  void load(const BasisColumns& columns, std::size_t row_count,
            const SingletonElimination& singletons);
  void run(double threshold, PivotSequence& sequence, const Deadline& deadline);

  // Lets later runs hand over to dense elimination once what is left has filled in.
  void allow_dense_block() { may_go_dense_ = true; }

 private:
  struct Search {
    std::optional<PivotSequence::Pivot> best;
    std::size_t merit = std::numeric_limits<std::size_t>::max();
    std::size_t lines = 0;  // The rows and columns looked at.
  };

  [[nodiscard]] std::optional<PivotSequence::Pivot> find_pivot() const;
  void search_column(Slot slot, Search& search) const;
  void search_row(RowIndex row, Search& search) const;
  [[nodiscard]] bool is_stable(Slot slot, double value) const;
  void eliminate(const PivotSequence::Pivot& pivot, PivotSequence& sequence);
  void update_column(Slot slot, double factor);
  [[nodiscard]] bool is_dense(const PivotSequence::Pivot& next) const;
  void finish_dense(PivotSequence& sequence, const Deadline& deadline);

  // The active submatrix: values by column, and only the pattern by row.
  ListPool<Slot, Nonzero<RowIndex>> columns_;
  ListPool<RowIndex, Slot> rows_;
  IndexedVector<Slot, double> largest_;
  CountBuckets<Slot> column_buckets_;
  CountBuckets<RowIndex> row_buckets_;
  std::size_t columns_left_ = 0;
  std::size_t longest_line_ = 0;
  double threshold_ = 0;
  bool may_go_dense_ = false;
  DenseElimination dense_;

  // The current step.
  std::vector<RowIndex> pivot_column_;
  std::vector<Slot> pivot_row_;
  IndexedVector<RowIndex, double> multipliers_;
  IndexedVector<RowIndex, std::size_t> last_seen_;
  std::size_t visit_ = 0;
};

}  // namespace sortie::lp
