#pragma once

#include <algorithm>
#include <optional>

#include "model/types.hpp"

namespace sortie {

// What a response time costs. All that its users may rely on is that it never falls with time.
struct DelayCost {
  double weight = 1;

  [[nodiscard]] Cost operator()(Seconds response) const { return Cost(weight * response.value()); }
  [[nodiscard]] DelayCost scaled(double share) const { return {share * weight}; }
  // The slope of the straight line that stands in for it, in models that need one.
  [[nodiscard]] double per_second() const { return weight; }
};

// The objective for one type of call: its penalised response time, which is the cost of the delay
// plus the mismatch of the unit that comes.
struct Objective {
  DelayCost delay;
  // One entry for each unit type, empty where that type may not serve the call.
  IndexedVector<UnitTypeIndex, std::optional<Cost>> mismatches;

  // Both are infinite for a type that may not serve the call.
  [[nodiscard]] Cost mismatch(UnitTypeIndex type) const {
    return mismatches[type].value_or(Cost::infinite());
  }
  [[nodiscard]] Cost operator()(UnitTypeIndex type, Seconds response) const {
    return delay(response) + mismatch(type);
  }
  // For a unit that is already on its way, and whose call may have changed to a type it cannot
  // serve.
  [[nodiscard]] Cost as_sent(UnitTypeIndex type, Seconds response) const {
    return delay(response) + mismatches[type].value_or(Cost{});
  }
  [[nodiscard]] Cost least_mismatch() const {
    Cost least = Cost::infinite();
    for (const UnitTypeIndex type : mismatches.indices()) least = std::min(least, mismatch(type));
    return least;
  }
  // A unit suits a call if no type has less mismatch.
  [[nodiscard]] bool is_suited(UnitTypeIndex type) const {
    return mismatches[type] == least_mismatch();
  }
};

}  // namespace sortie
