#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "base/index.hpp"

namespace sortie::lp {

using RowIndex = Index<struct RowTag>;
using ColumnIndex = Index<struct ColumnTag>;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct Bounds {
  double lower = 0;
  double upper = kInfinity;
};

// A nonzero of a column.
struct Entry {
  RowIndex row;
  double value = 0;
};

// A nonzero of a row.
struct RowEntry {
  ColumnIndex column;
  double value = 0;
};

// Minimise offset + cost · x, with each row's activity and each x within its bounds.
class Problem {
 public:
  RowIndex add_row(Bounds bounds) { return row_bounds_.add(bounds); }

  // The entries name rows already added, each at most once.
  ColumnIndex add_column(double cost, Bounds bounds, std::span<const Entry> entries) {
    entries_.insert(entries_.end(), entries.begin(), entries.end());
    starts_.push_back(entries_.size());
    column_bounds_.add(bounds);
    integer_.add(false);
    return costs_.add(cost);
  }

  [[nodiscard]] std::size_t row_count() const { return row_bounds_.size(); }
  [[nodiscard]] std::size_t column_count() const { return costs_.size(); }
  [[nodiscard]] std::size_t entry_count() const { return entries_.size(); }
  [[nodiscard]] IndexRange<RowIndex> rows() const { return row_bounds_.indices(); }
  [[nodiscard]] IndexRange<ColumnIndex> columns() const { return costs_.indices(); }

  [[nodiscard]] Bounds bounds(RowIndex row) const { return row_bounds_[row]; }
  [[nodiscard]] Bounds bounds(ColumnIndex column) const { return column_bounds_[column]; }
  [[nodiscard]] double cost(ColumnIndex column) const { return costs_[column]; }
  [[nodiscard]] bool is_integer(ColumnIndex column) const { return integer_[column]; }
  [[nodiscard]] double offset() const { return offset_; }
  [[nodiscard]] std::span<const Entry> entries(ColumnIndex column) const {
    const std::size_t start = starts_[column.value()];
    return std::span(entries_).subspan(start, starts_[column.value() + 1] - start);
  }

  void set_bounds(RowIndex row, Bounds bounds) { row_bounds_[row] = bounds; }
  void set_bounds(ColumnIndex column, Bounds bounds) { column_bounds_[column] = bounds; }
  void set_cost(ColumnIndex column, double cost) { costs_[column] = cost; }
  void set_integer(ColumnIndex column) { integer_[column] = true; }
  void set_offset(double offset) { offset_ = offset; }

 private:
  IndexedVector<RowIndex, Bounds> row_bounds_;
  IndexedVector<ColumnIndex, Bounds> column_bounds_;
  IndexedVector<ColumnIndex, double> costs_;
  IndexedVector<ColumnIndex, bool> integer_;
  std::vector<std::size_t> starts_{0};
  std::vector<Entry> entries_;
  double offset_ = 0;
};

}  // namespace sortie::lp
