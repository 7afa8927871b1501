#include "model/guards.hpp"

namespace sortie {
namespace {

Guards with_stated(const System& system, Guards guards) {
  for (const CallTypeIndex index : system.call_types.indices()) {
    const std::optional<Seconds>& detour = system.call_types[index].max_detour;
    if (!detour) continue;
    guards.calls.resize(system.call_types.size());
    guards.calls[index].max_detour = *detour;
  }
  const Posting& posting = system.posting;
  guards.max_drive = posting.max_drive.value_or(guards.max_drive);
  guards.drive_cost = posting.cost_per_second.value_or(guards.drive_cost);
  guards.max_move_up = posting.max_move_up.value_or(guards.max_move_up);
  guards.rest = posting.rest.value_or(guards.rest);
  return guards;
}

}  // namespace

Guards Guards::stated(const System& system) { return with_stated(system, {}); }

Guards Guards::usual(const System& system) {
  Guards guards{{}, kUsualMaxDrive, kUsualDriveCost, kUsualMaxMoveUp, kUsualRest, true};
  const IndexedVector<CallTypeIndex, bool> urgent = system.urgent_types();
  for (const CallTypeIndex type : urgent.indices()) {
    guards.calls.add(urgent[type] ? ForCalls{kUsualMaxDetour, !system.call_types[type].max_hold}
                                  : ForCalls{});
  }
  return with_stated(system, std::move(guards));
}

}  // namespace sortie
