#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "lp/problem.hpp"

namespace sortie::lp {

// Further bounds on one column, on top of those that it has.
struct Restriction {
  ColumnIndex column;
  Bounds bounds;
};

// Two sets of restrictions. Every integer point meets at least one, and the fractional point that
// they were made for meets neither. The first is the more promising.
using Branches = std::array<std::vector<Restriction>, 2>;

// Chooses how to split a node. Barring one column of a set-partitioning program achieves little, as
// a near copy takes its place. So where it can, this takes two rows that each admit one column, and
// has them covered either by the same column or not (Ryan and Foster).
class Brancher {
 public:
  explicit Brancher(const Problem& problem);

  // Empty if the point is whole in the integer columns.
  [[nodiscard]] std::optional<Branches> split(
      const IndexedVector<ColumnIndex, double>& values,
      const IndexedVector<ColumnIndex, Bounds>& bounds) const;

 private:
  [[nodiscard]] std::optional<Branches> split_on_rows(
      std::span<const ColumnIndex> fractional,
      const IndexedVector<ColumnIndex, double>& values) const;
  [[nodiscard]] Branches together_or_apart(RowIndex first, RowIndex second) const;

  const Problem& problem_;
  // For a row in which at most one integer column can be nonzero, those columns in order.
  IndexedVector<RowIndex, std::vector<ColumnIndex>> exclusive_;
};

}  // namespace sortie::lp
