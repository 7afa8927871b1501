#pragma once

#include "model/guards.hpp"
#include "model/plan.hpp"

// Which stations the guards let a unit go to.
namespace sortie {

// Whether the station is near enough, or the unit's home. The nearest with room is allowed as well.
inline bool is_within_reach(const Guards& guards, const System& system, const State& state,
                            const StationOrder& order) {
  return guards.max_drive == Seconds::infinite() || state.units[order.unit].home == order.station ||
         expected_travel(system, state, order) <= guards.max_drive;
}

// The move-ups that a plan leaves open.
class MoveUps {
 public:
  // The arguments must outlive it.
  MoveUps(const Guards& guards, const Plan& plan);

  // Whether the unit has no order, has been left in peace for long enough, and is not being kept
  // from a call that it suits.
  [[nodiscard]] bool may_move(UnitIndex unit) const;
  // For such a unit: whether the station is another, has room, is near, and was not just emptied.
  [[nodiscard]] bool allows(const StationOrder& move) const;

 private:
  const Guards& guards_;
  const Plan& plan_;
  mutable IndexedVector<StationIndex, std::optional<bool>> just_left_;
};

}  // namespace sortie
