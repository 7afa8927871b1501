#pragma once

#include <cstdint>

#include "model/location.hpp"
#include "model/types.hpp"

namespace sortie::calibrate {

// What a unit's status times tell of its job. Spans are in seconds, and 0 where unknown. They are
// single precision because a log holds millions.
struct ObservedJob {
  // In order of how much it says about the call.
  enum class Outcome : std::uint8_t { kUnknown, kLeftAtScene, kTransported };

  float scene_s = 0;  // Until the unit left for a hospital or, if it is not seen to, came free.
  float handover_s = 0;
  Outcome outcome = Outcome::kUnknown;
};

struct ObservedCall {
  Seconds received;  // On the local clock, counted from a Monday before the first call.
  Location location;
  CallTypeIndex type;
  ObservedJob job;
};

}  // namespace sortie::calibrate
