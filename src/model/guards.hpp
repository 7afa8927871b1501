#pragma once

#include "model/system.hpp"

namespace sortie {

inline constexpr Seconds kUsualMaxDetour{60};
inline constexpr Seconds kUsualMaxDrive{1800};
inline constexpr double kUsualDriveCost = 0.05;  // For each second.
inline constexpr Seconds kUsualMaxMoveUp{900};
inline constexpr Seconds kUsualRest{900};
// Never holding an urgent call ruins a fleet that is near saturation, and so does a much shorter
// cap.
inline constexpr Seconds kLongestUrgentHold{900};

// The limits that keep advice to what a dispatcher would follow. A default one limits nothing.
// A call type's max_hold binds every policy alike, and so is not here.
struct Guards {
  struct ForCalls {
    // How much later than the soonest spare unit the one that is sent may arrive.
    Seconds max_detour = Seconds::infinite();
    // Whether the call may wait beside a spare unit only as Wait says.
    bool limits_hold = false;
  };

  // Only what the system states, for the published methods.
  static Guards stated(const System& system);
  // That, and the usual value of all else.
  static Guards usual(const System& system);

  [[nodiscard]] ForCalls of(CallTypeIndex type) const {
    return calls.empty() ? ForCalls{} : calls[type];
  }

  IndexedVector<CallTypeIndex, ForCalls> calls;  // Empty if no type has a guard.
  Seconds max_drive = Seconds::infinite();       // To a station, unless it is home or the nearest.
  double drive_cost = 0;                         // For each second on the way to a station.
  Seconds max_move_up = Seconds::infinite();
  // How long a unit that has reached a station stays, and a station that one has left stays empty.
  Seconds rest;
  bool are_usual = false;  // Whether the policy is ours to refine, and not a published method.
};

}  // namespace sortie
