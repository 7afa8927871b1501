#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "lp/lists.hpp"
#include "lp/problem.hpp"
#include "lp/sparse_vector.hpp"
#include "lp/tolerances.hpp"

namespace sortie::lp {

// Zero if the two cancel but for rounding error.
inline double clean_difference(double a, double b) {
  return std::abs(a - b) > tolerance::kCancellation * std::abs(a) ? a - b : 0;
}

// The rows, or the columns, of a matrix that is being reduced. `I` numbers these lines, and `J` the
// ones that cross them. A removed line's entries stay in those until they are next read.
template <typename I, typename J>
class Lines {
 public:
  using Entries = std::span<const Nonzero<J>>;

  struct Line {
    Bounds bounds;
    std::uint32_t length = 0;
    bool is_live = true;
    bool is_changed = true;  // Since presolve last looked at it.
  };

  Lines(std::size_t count, std::size_t crossing_count) : lines_(count), terms_(crossing_count) {
    lists_.reset(count);
  }

  // To fill the lines: expect() each entry, allocate(), and push() each entry.
  void expect(I line) { lists_.expect(line); }
  void allocate() { lists_.allocate(0); }
  void push(I line, Nonzero<J> entry) {
    lists_.push(line, entry);
    ++lines_[line].length;
  }

  [[nodiscard]] std::size_t size() const { return lines_.size(); }
  [[nodiscard]] IndexRange<I> indices() const { return lines_.indices(); }
  Line& operator[](I line) { return lines_[line]; }
  const Line& operator[](I line) const { return lines_[line]; }

  Entries entries(I line, const Lines<J, I>& crossing) {
    if (lists_[line].size() != lines_[line].length) {
      lists_.erase_if(line,
                      [&](const Nonzero<J>& entry) { return !crossing[entry.index].is_live; });
    }
    return lists_[line];
  }

  void remove(I line, Lines<J, I>& crossing) {
    for (const Nonzero<J>& entry : entries(line, crossing)) {
      --crossing[entry.index].length;
      crossing[entry.index].is_changed = true;
    }
    lines_[line].is_live = false;
  }

  // Takes factor × term / pivot from the line's entry for each term. The matrix's other copy passes
  // the same two numbers the other way round, and so gets the same bits.
  void subtract(I line, double factor, Entries terms, double pivot, const Lines<J, I>& crossing) {
    entries(line, crossing);
    for (const auto& [index, value] : terms) terms_[index] = factor * value / pivot;
    for (auto& [index, value] : lists_[line]) {
      if (terms_[index] == 0) continue;
      value = clean_difference(value, std::exchange(terms_[index], 0));
    }
    lists_.erase_if(line, [](const Nonzero<J>& entry) { return entry.value == 0; });
    for (const Nonzero<J>& term : terms) {
      const double fill = std::exchange(terms_[term.index], 0);
      if (fill != 0) lists_.push(line, {term.index, -fill});
    }
    lines_[line].length = static_cast<std::uint32_t>(lists_[line].size());
  }

 private:
  IndexedVector<I, Line> lines_;
  ListPool<I, Nonzero<J>> lists_;
  IndexedVector<J, double> terms_;  // Zero between calls.
};

}  // namespace sortie::lp
