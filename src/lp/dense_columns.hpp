#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lp/problem.hpp"

namespace sortie::lp {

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

  // The vector has an entry for the padding row, which is zero.
  [[nodiscard, gnu::always_inline]] double dot(ColumnIndex column,
                                               const std::vector<double>& by_row) const {
    const RowIndex* rows = &rows_[column.value() * width_];
    const auto pair = [&](std::size_t k) {
      return by_row[rows[k].value()] + by_row[rows[k + 1].value()];
    };
    double sum = pair(0) + pair(2);
    for (std::size_t k = kLeastWidth; k < width_; k += 2) sum += pair(k);
    return sum;
  }

 private:
  static constexpr std::size_t kLeastWidth = 4;

  void widen(std::size_t width) {
    std::vector<RowIndex> wider(lengths_.size() * width, padding_);
    for (const ColumnIndex column : lengths_.indices()) {
      std::ranges::copy(rows(column), &wider[column.value() * width]);
    }
    rows_ = std::move(wider);
    width_ = width;
  }

  RowIndex padding_;
  std::size_t width_ = kLeastWidth;  // Even.
  std::vector<RowIndex> rows_;
  IndexedVector<ColumnIndex, std::uint32_t> lengths_;
};

}  // namespace sortie::lp
