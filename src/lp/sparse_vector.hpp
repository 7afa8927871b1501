#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "base/index.hpp"

namespace sortie::lp {

// A column of the scaled program: one of the user's, or the logical of a row.
using Variable = Index<struct VariableTag>;
// A place in the basis.
using Slot = Index<struct SlotTag>;

template <typename I>
struct Nonzero {
  I index;
  double value = 0;
};

// A full array with a list of the places in use, so that work is in proportion to the nonzeros.
template <typename I>
class SparseVector {
 public:
  void resize(std::size_t size) {
    values_.resize(size);
    indices_.resize(size + 1);
  }

  void clear() {
    if (count_ * 4 > values_.size()) {
      std::fill(values_.begin(), values_.end(), 0.0);
    } else {
      for (const I index : indices()) values_[index] = 0;
    }
    count_ = 0;
  }

  [[nodiscard]] double operator[](I index) const { return values_[index]; }
  [[nodiscard]] std::span<const I> indices() const { return {indices_.data(), count_}; }

  [[nodiscard]] double squared_norm() const {
    double sum = 0;
    for (const I index : indices()) sum += values_[index] * values_[index];
    return sum;
  }

  // Sets a place that is not yet in use. A zero leaves it so.
  void insert(I index, double value) {
    values_[index] = value;
    indices_[count_] = index;
    count_ += static_cast<std::size_t>(value != 0);
  }

  void add_multiple(double factor, std::span<const Nonzero<I>> terms) {
    std::size_t count = count_;
    for (const auto& [index, value] : terms) {
      const double old = values_[index];
      indices_[count] = index;
      count += static_cast<std::size_t>(old == 0);
      values_[index] = (old + factor * value) + kInUse;
    }
    count_ = count;
  }

 private:
  // Keeps a sum that cancels from looking unused, and vanishes beside any other.
  static constexpr double kInUse = 1e-100;

  IndexedVector<I, double> values_;
  std::vector<I> indices_;  // One spare, as the branch-free code writes before it counts.
  std::size_t count_ = 0;
};

}  // namespace sortie::lp
