#pragma once

#include <cstdint>
#include <utility>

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

  [[nodiscard]] bool reached_scene() const { return outcome != Outcome::kUnknown; }
  [[nodiscard]] bool transported() const { return outcome == Outcome::kTransported; }
  // Highest for the unit that carried the patient or else stayed longest.
  [[nodiscard]] std::pair<Outcome, float> rank() const { return {outcome, scene_s}; }
};

// A job, and when it ran: in seconds after the call came, and negative where unknown.
struct ObservedVisit {
  static constexpr float kLongestStatusS = 6 * 3600;  // Past this, somebody forgot a button.
  static constexpr float kUsualArrivalS = 600;

  ObservedJob job;
  float arrived_s = -1;
  float cleared_s = -1;

  [[nodiscard]] float arrival_s() const { return arrived_s < 0 ? kUsualArrivalS : arrived_s; }
  [[nodiscard]] bool is_at_call(float time_s) const {
    return job.reached_scene() && arrival_s() <= time_s && (cleared_s < 0 || time_s < cleared_s);
  }
  // From reaching the scene to coming free, or 0 if unknown.
  [[nodiscard]] float stay_s() const {
    const float stay = cleared_s - arrived_s;
    return arrived_s >= 0 && stay > 0 && stay <= kLongestStatusS ? stay : 0;
  }
};

struct ObservedCall {
  Seconds received;  // On the local clock, counted from a Monday before the first call.
  Location location;
  CallTypeIndex type;
  ObservedJob job;
  std::uint32_t first_unit = 0;  // Its place among the log's units, if those were read.
  std::uint32_t number = 0;      // By which the log's trips know it.
};

}  // namespace sortie::calibrate
