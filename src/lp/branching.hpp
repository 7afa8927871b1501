#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "lp/problem.hpp"

namespace sortie::lp {

// Further bounds on one column, on top of those that it has.
struct Restriction {
  ColumnIndex column;
  Bounds bounds;
};

// A choice of two sides, 0 and 1. Every integer point is on at least one of them, and the
// fractional point that it was found at is on neither.
struct Split {
  // A column is rounded up or down. Two rows that each admit one column are covered together or
  // apart (Ryan and Foster): in a set-partitioning program, barring one column achieves little, as
  // a near copy takes its place.
  using Subject = std::variant<ColumnIndex, std::pair<RowIndex, RowIndex>>;

  Subject subject;
  double value = 0;                   // The column's.
  std::array<double, 2> distances{};  // From the point to each side.
};

class Brancher {
 public:
  explicit Brancher(const Problem& problem);

  // The splits on pairs of rows or, failing those, on columns. Empty if the point is whole.
  [[nodiscard]] std::vector<Split> splits(const IndexedVector<ColumnIndex, double>& values,
                                          const IndexedVector<ColumnIndex, Bounds>& bounds) const;

  [[nodiscard]] std::vector<Restriction> restrictions(const Split& split, std::size_t side) const;

 private:
  [[nodiscard]] std::vector<Split> splits_on_rows(
      std::span<const ColumnIndex> fractional,
      const IndexedVector<ColumnIndex, double>& values) const;

  const Problem& problem_;
  // For a row in which at most one integer column can be nonzero, those columns in order.
  IndexedVector<RowIndex, std::vector<ColumnIndex>> exclusive_;
};

// Predicts how much each side of a split will raise the bound, from what it did elsewhere in the
// tree for each unit of distance.
class PseudoCosts {
 public:
  void record(const Split& split, std::size_t side, double gain);

  // The product of the two predictions, which favours raising both bounds over raising one a lot.
  [[nodiscard]] double score(const Split& split) const;

 private:
  struct Mean {
    double sum = 0;
    double count = 0;
  };

  std::map<Split::Subject, std::array<Mean, 2>> history_;
  std::array<Mean, 2> overall_{{{1, 1}, {1, 1}}};
};

}  // namespace sortie::lp
