#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "shadow/snapshot.hpp"

namespace sortie::shadow {

// What a disagreement is expected to have cost.
struct Stake {
  // The first two are in weighted minutes over all calls, and the next three in plain minutes at
  // the one call. So they are never added up.
  enum class Kind : std::uint8_t {
    kCostlier,
    kCostTooClose,
    kLater,
    kSooner,
    kArrivalTooClose,
    kUnpriced,
  };
  static constexpr std::size_t kKinds = 6;

  Kind kind = Kind::kUnpriced;
  double minutes = 0;
  bool is_bound = false;  // It is at least that.
};

// The fields of an order that the dispatcher gave. Those left empty may be anything.
struct Choice {
  std::string_view action;
  std::string_view unit;
  std::string_view call;
  std::string_view need;
  std::string_view station;
};

// From the decision's alternatives, if the choice is among them and they were weighed for the same
// call or unit as the advice. Otherwise from how much later the dispatcher's unit should arrive, if
// that is known.
Stake stake_of(const Advice& advice, const Choice& choice, std::optional<Seconds> later = {});

}  // namespace sortie::shadow
