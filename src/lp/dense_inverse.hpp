#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "base/simd.hpp"
#include "lp/problem.hpp"

namespace sortie::lp {

// The explicit inverse of a basis of zero-one columns. Such an inverse is mostly zeros, so a pivot
// touches few of its columns, and each of those is one vector operation.
class DenseInverse {
 public:
  void reset_to_identity(std::size_t size);
  void release() { entries_ = AlignedDoubles(); }

  // Every vector has this many entries. At least the last is padding, and zero.
  [[nodiscard]] std::size_t stride() const { return stride_; }

  // B⁻¹a, for the column a that has ones in `rows`. A row past the stride stands for a -1.
  void column(std::span<const RowIndex> rows, std::span<double> result) const;

  // One row of B⁻¹. If there is room, its negative follows, here and in pivot().
  void row(std::size_t position, std::span<double> result) const;

  // Of every row of B⁻¹, for the dual method's steepest edge.
  void squared_row_lengths(std::span<double> result) const;

  // Replaces the basis column at `position` by the one whose column() is given, and leaves the new
  // row(position) in `pivot_row`.
  void pivot(std::size_t position, std::span<const double> column, std::span<double> pivot_row);

 private:
  // A vector that straddles two cache lines takes twice as long to store.
  template <typename T>
  struct Aligned : std::allocator<T> {
    static constexpr std::align_val_t kAlignment{sizeof(Lanes)};
    // NOLINTBEGIN(readability-identifier-naming): the standard library looks for these.
    template <typename U>
    struct rebind {
      using other = Aligned<U>;
    };
    // NOLINTEND(readability-identifier-naming)
    T* allocate(std::size_t count) {
      return static_cast<T*>(operator new(count * sizeof(T), kAlignment));
    }
    void deallocate(T* first, std::size_t /*count*/) { operator delete(first, kAlignment); }
  };
  using AlignedDoubles = std::vector<double, Aligned<double>>;

  std::size_t size_ = 0;
  std::size_t stride_ = 0;
  AlignedDoubles entries_;  // Column by column.
  std::vector<std::uint32_t> touched_;
};

// target += factor × source.
void add_multiple(std::span<double> target, double factor, std::span<const double> source);

}  // namespace sortie::lp
