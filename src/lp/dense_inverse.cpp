#include "lp/dense_inverse.hpp"

#include <algorithm>
#include <cmath>

#include "base/simd.hpp"

namespace sortie::lp {
namespace {

// Entries are ratios of small integers, so anything smaller than this is rounding error.
constexpr double kInverseNoise = 1e-11;

inline void add_scaled(double* __restrict target, double factor, const double* __restrict source,
                       std::size_t count) {
  for (std::size_t i = 0; i < count; i += kLanes)
    lanes_at(target + i) += factor * lanes_at(source + i);
}

}  // namespace

void DenseInverse::reset_to_identity(std::size_t size) {
  size_ = size;
  stride_ = round_up_to_lanes(size + 1);
  touched_.resize(size);
  entries_.assign(size_ * stride_, 0);
  for (std::size_t i = 0; i < size_; ++i) entries_[i * stride_ + i] = 1;
}

SORTIE_VECTORISED void DenseInverse::column(std::span<const RowIndex> rows,
                                            std::span<double> result) const {
  std::copy_n(&entries_[rows.front().value() * stride_], stride_, result.begin());
  for (const RowIndex row : rows.subspan(1)) {
    const bool is_negated = row.value() >= stride_;
    add_scaled(result.data(), is_negated ? -1 : 1,
               &entries_[(row.value() - (is_negated ? stride_ : 0)) * stride_], stride_);
  }
}

void DenseInverse::row(std::size_t position, std::span<double> result) const {
  for (std::size_t j = 0; j < size_; ++j) result[j] = entries_[j * stride_ + position];
  for (std::size_t j = stride_; j < result.size(); ++j) result[j] = -result[j - stride_];
}

SORTIE_VECTORISED void DenseInverse::squared_row_lengths(std::span<double> result) const {
  for (std::size_t i = 0; i < stride_; i += kLanes) {
    // Separate sums, so that one addition need not wait for the last.
    Lanes even{};
    Lanes odd{};
    const double* entry = &entries_[i];
    for (std::size_t j = 0; j + 1 < size_; j += 2, entry += 2 * stride_) {
      even += lanes_at(entry) * lanes_at(entry);
      odd += lanes_at(entry + stride_) * lanes_at(entry + stride_);
    }
    if (size_ % 2 == 1) even += lanes_at(entry) * lanes_at(entry);
    lanes_at(&result[i]) = even + odd;
  }
}

SORTIE_VECTORISED void DenseInverse::pivot(std::size_t position, std::span<const double> column,
                                           std::span<double> pivot_row) {
  const double scale = 1 / column[position];
  std::size_t count = 0;
  for (std::uint32_t j = 0; j < size_; ++j) {
    touched_[count] = j;
    count += static_cast<std::size_t>(std::abs(entries_[j * stride_ + position]) > kInverseNoise);
  }
  std::fill(pivot_row.begin(), pivot_row.end(), 0);
  for (const std::size_t j : std::span(touched_).first(count)) {
    double* target = &entries_[j * stride_];
    const double factor = target[position] * scale;
    add_scaled(target, -factor, column.data(), stride_);
    target[position] = factor;
    pivot_row[j] = factor;
    if (pivot_row.size() > stride_) pivot_row[stride_ + j] = -factor;
  }
}

SORTIE_VECTORISED void add_multiple(std::span<double> target, double factor,
                                    std::span<const double> source) {
  add_scaled(target.data(), factor, source.data(), target.size());
}

}  // namespace sortie::lp
