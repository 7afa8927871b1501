#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lp/problem.hpp"

namespace sortie::lp {

inline constexpr double kSmallestDensePivot = 1e-7;

// Zero-one columns, all padded to the length of the longest with a row past the last. Loops over
// columns of mixed lengths spend most of their time on mispredicted branches.
class PaddedColumns {
 public:
  explicit PaddedColumns(std::size_t row_count) : padding_(row_count) {
    rows_.reserve(32 * row_count);
    lengths_.reserve(8 * row_count);
  }

  void add(std::span<const RowIndex> rows) {
    if (rows.size() > width_) widen(rows.size() + rows.size() % 2);
    rows_.insert(rows_.end(), rows.begin(), rows.end());
    rows_.resize(rows_.size() + width_ - rows.size(), padding_);
    lengths_.add(static_cast<std::uint32_t>(rows.size()));
  }

  [[nodiscard]] std::span<const RowIndex> rows(ColumnIndex column) const {
    return {&rows_[column.value() * width_], lengths_[column]};
  }

  [[nodiscard]] std::size_t row_count() const { return padding_.value(); }
  [[nodiscard]] std::size_t size() const { return lengths_.size(); }

  // Passes `take` each number under `count`, and the product of that number's column with a vector.
  // The vector has an entry for the padding row, which is zero.
  template <typename ColumnOf, typename Take>
  void for_each_dot(std::size_t count, ColumnOf column_of, const std::vector<double>& by_row,
                    Take take) const {
    const auto run = [&, all = rows_.data(), values = by_row.data()](auto width) {
      for (std::size_t i = 0; i < count; ++i) {
        const RowIndex* rows = all + column_of(i).value() * width;
        double sum = values[rows[0].value()] + values[rows[1].value()];
        for (std::size_t k = 2; k < width; k += 2)
          sum += values[rows[k].value()] + values[rows[k + 1].value()];
        take(i, sum);
      }
    };
    // The usual widths are unrolled.
    if (width_ == 4) return run(std::integral_constant<std::size_t, 4>());
    if (width_ == 6) return run(std::integral_constant<std::size_t, 6>());
    if (width_ == 8) return run(std::integral_constant<std::size_t, 8>());
    run(width_);
  }

 private:
  void widen(std::size_t width) {
    std::vector<RowIndex> wider(lengths_.size() * width, padding_);
    for (const ColumnIndex column : lengths_.indices()) {
      std::ranges::copy(rows(column), &wider[column.value() * width]);
    }
    rows_ = std::move(wider);
    width_ = width;
  }

  RowIndex padding_;
  std::size_t width_ = 4;  // Even.
  std::vector<RowIndex> rows_;
  IndexedVector<ColumnIndex, std::uint32_t> lengths_;
};

}  // namespace sortie::lp
