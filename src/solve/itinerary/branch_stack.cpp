#include "solve/itinerary/branch_stack.hpp"

#include <cstdint>

#include "base/simd.hpp"

namespace sortie::itinerary {
namespace {

// Every lane becomes the least of them all.
[[gnu::always_inline]] inline void spread_least(FloatLanes& lanes) {
  const auto lower = [&](const FloatLanes& other) { lanes = other < lanes ? other : lanes; };
  lower(FloatLanes{lanes[4], lanes[5], lanes[6], lanes[7], lanes[0], lanes[1], lanes[2], lanes[3]});
  lower(FloatLanes{lanes[2], lanes[3], lanes[0], lanes[1], lanes[6], lanes[7], lanes[4], lanes[5]});
  lower(FloatLanes{lanes[1], lanes[0], lanes[3], lanes[2], lanes[5], lanes[4], lanes[7], lanes[6]});
}

}  // namespace

std::span<float> BranchStack::push(std::size_t branches) {
  const std::size_t begin = tops_.back();
  const std::size_t end = begin + (branches / kFloatLanes + 1) * kFloatLanes;
  if (bounds_.size() < end) bounds_.resize(4 * end);
  tops_.push_back(end);
  lanes_at(&bounds_[end - kFloatLanes]) = kClosed - FloatLanes{};
  return {&bounds_[begin], branches};
}

SORTIE_VECTORISED BranchStack::Branch BranchStack::best() const {
  FloatLanes least = kClosed - FloatLanes{};
  FloatLanes where{};
  FloatLanes numbers{0, 1, 2, 3, 4, 5, 6, 7};
  for (std::size_t i = first(); i < tops_.back(); i += kFloatLanes) {
    const FloatLanes bounds = lanes_at(&bounds_[i]);
    where = bounds < least ? numbers : where;
    least = bounds < least ? bounds : least;
    numbers += static_cast<float>(kFloatLanes);
  }
  FloatLanes overall = least;
  spread_least(overall);
  where = least == overall ? where : numbers;
  spread_least(where);
  return {static_cast<std::uint32_t>(where[0]), overall[0]};
}

}  // namespace sortie::itinerary
