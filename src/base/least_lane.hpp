#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "base/simd.hpp"

namespace sortie {

// Finds where the least number of an array is, as the array is offered four numbers at a time.
class LeastLane {
 public:
  // Only numbers under the limit count.
  [[gnu::always_inline]] explicit LeastLane(double limit) : least_(limit - Lanes{}) {}

  [[gnu::always_inline]] void offer(const Lanes& values) {
    where_ = values < least_ ? next_ : where_;
    least_ = values < least_ ? values : least_;
    next_ += static_cast<double>(kLanes);
  }

  [[nodiscard, gnu::always_inline]] double value() const {
    const Lanes least = least_;
    return std::min(std::min(least[0], least[1]), std::min(least[2], least[3]));
  }
  // Among equals, the first.
  [[nodiscard, gnu::always_inline]] std::optional<std::size_t> position() const {
    const Lanes where = least_ == value() ? where_ : kNowhere - Lanes{};
    const double first = std::min(std::min(where[0], where[1]), std::min(where[2], where[3]));
    if (first == kNowhere) return std::nullopt;
    return static_cast<std::uint32_t>(first);
  }

 private:
  static constexpr double kNowhere = 1e18;

  Lanes least_;
  Lanes where_ = kNowhere - Lanes{};
  Lanes next_{0, 1, 2, 3};
};

}  // namespace sortie
