#pragma once

#include <optional>
#include <vector>

#include "model/state.hpp"

// Where a patient can be taken now, and how long the handover takes there.
namespace sortie {

// Whether its status lets a hospital take the type.
inline bool is_accepting(const State& state, HospitalIndex hospital, const CallType& type) {
  const HospitalStatus status = state.report(hospital).status;
  return status == HospitalStatus::kOpen ||
         (status == HospitalStatus::kDiverting && type.ignores_diversion);
}

// The nearest hospital for the type that is accepting it, or else the nearest of all for the type.
// None if the type is never transported.
std::optional<HospitalIndex> usual_hospital(const System& system, const State& state,
                                            CallTypeIndex type, const Location& scene);

// That one and the next nearest that are accepting, as many as a decision chooses among. The one
// whose handover would be over soonest comes first.
std::vector<HospitalIndex> hospital_options(const System& system, const State& state,
                                            CallTypeIndex type, const Location& scene);
// The same, in a list that is used again and again.
void list_hospital_options(const System& system, const State& state, CallTypeIndex type,
                           const Location& scene, std::vector<HospitalIndex>& options);

// Turns a handover of a type's usual length into one at a hospital's present mean. The whole
// distribution is stretched, so a draw stays the call's own wherever the patient is taken.
struct HandoverScale {
  double factor = 1;
  Seconds fixed;  // For a type that usually has no handover to stretch.

  [[nodiscard]] Seconds operator()(Seconds usual) const { return usual * factor + fixed; }
};

inline HandoverScale handover_scale(const State& state, std::optional<HospitalIndex> hospital,
                                    const CallType& type) {
  const std::optional<Seconds> present = hospital ? state.report(*hospital).handover : std::nullopt;
  if (!present) return {};
  const Seconds usual = type.handover.mean_remaining();
  return usual >= Seconds(1) ? HandoverScale{*present / usual, {}} : HandoverScale{1, *present};
}

// The mean time of a handover that begins there now.
inline Seconds mean_handover(const State& state, HospitalIndex hospital, const CallType& type) {
  return state.report(hospital).handover.value_or(type.handover.mean_remaining());
}

}  // namespace sortie
