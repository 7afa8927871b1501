#pragma once

#include <vector>

#include "model/guards.hpp"
#include "model/plan.hpp"

// Which units may be taken off their way to a scene, and for what.
namespace sortie {

inline bool may_recall(const System& system, const Unit& unit) {
  return system.diversion && unit.status == UnitStatus::kToScene && unit.job.call &&
         !unit.job.call->keeps_unit;
}

// The units that may be recalled. All but the first few of a disaster's are left to go on.
std::vector<UnitIndex> recallable_units(const Plan& plan);

// Whether a recallable unit may leave its call for this one, which must be heavier.
bool may_divert(const Guards& guards, const Plan& plan, UnitIndex unit, CallIndex call);
DispatchOrder diversion(const Plan& plan, UnitIndex unit, CallIndex call);

// What a diversion has to beat: the call's cost if the unit were the system's least gain later.
Cost handicapped_cost(const Plan& plan, UnitIndex unit, CallIndex call);

// An available unit's taking over from a recallable one.
struct Swap {
  DispatchOrder order;
  Seconds gain;  // Infinite if the other unit may not serve the call, whose type has changed.
  Cost saving;
  // Whether leaving the unit spare would go against the guard on detours, or leave the call with a
  // unit that may not serve it.
  bool is_due = false;
};

// Those open to the units that gain enough and lower the call's cost, the greatest saving first.
std::vector<Swap> swaps_for(const Guards& guards, const Plan& plan,
                            std::span<const UnitIndex> units,
                            std::span<const UnitIndex> recallable);
inline std::vector<Swap> swaps_for(const Guards& guards, const Plan& plan, UnitIndex unit,
                                   std::span<const UnitIndex> recallable) {
  return swaps_for(guards, plan, {&unit, 1}, recallable);
}

}  // namespace sortie
