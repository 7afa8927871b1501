#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "lp/problem.hpp"

namespace sortie::lp {

// The explicit inverse of a basis of zero-one columns. Such an inverse is mostly zeros, so a pivot
// touches few of its columns, and each of those is one vector operation.
class DenseInverse {
 public:
  void reset_to_identity(std::size_t size);
  void release() { entries_ = {}; }

  // Every vector has this many entries. At least the last is padding, and zero.
  [[nodiscard]] std::size_t stride() const { return stride_; }

  // B⁻¹a, for the column a that has ones in `rows`.
  void column(std::span<const RowIndex> rows, std::span<double> result) const;

  // One row of B⁻¹.
  void row(std::size_t position, std::span<double> result) const;

  // Replaces the basis column at `position` by the one whose column() is given, and leaves the new
  // row(position) in `pivot_row`.
  void pivot(std::size_t position, std::span<const double> column, std::span<double> pivot_row);

 private:
  std::size_t size_ = 0;
  std::size_t stride_ = 0;
  std::vector<double> entries_;  // Column by column.
  std::vector<std::uint32_t> touched_;
};

// target += factor × source.
void add_multiple(std::span<double> target, double factor, std::span<const double> source);

}  // namespace sortie::lp
