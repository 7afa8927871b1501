#include "study/portrait.hpp"

#include <algorithm>

#include "study/scoring.hpp"

namespace sortie {
namespace {

Seconds replay_end(const Setting& setting, const IndexedVector<CallNumber, Outcome>& outcomes,
                   std::size_t max_calls) {
  Seconds end = setting.end();
  std::size_t calls = 0;
  for (const Outcome& call : outcomes) {
    if (!is_scored(setting, call)) continue;
    if (++calls > max_calls) return call.received;
    if (call.unit) end = std::max(end, call.reached);
  }
  return end;
}

// A unit that is recalled while it turns out never begins its leg to the scene.
std::vector<Leg> legs_begun(const std::vector<Leg>& legs, std::size_t units) {
  IndexedVector<UnitIndex, Seconds> next_start(units, Seconds::infinite());
  std::vector<Leg> begun;
  for (std::size_t left = legs.size(); left > 0; --left) {
    const Leg& leg = legs[left - 1];
    if (leg.start > next_start[leg.unit]) continue;
    next_start[leg.unit] = leg.start;
    begun.push_back(leg);
  }
  std::ranges::reverse(begun);
  return begun;
}

}  // namespace

ZoneCounts count_by_zone(const System& system, const Setting& setting,
                         const IndexedVector<CallNumber, Outcome>& outcomes) {
  ZoneCounts counts(system.zones.size());
  for (const Outcome& call : outcomes) {
    if (counts.empty() || !call.unit || !is_scored(setting, call)) continue;
    ZoneCount& count = counts[system.nearest_zone(call.location)];
    ++count.calls;
    if (is_late(system, call)) ++count.late;
  }
  return counts;
}

Replay cut_replay(const System& system, const Setting& setting,
                  const IndexedVector<CallNumber, Outcome>& outcomes, const std::vector<Leg>& legs,
                  std::size_t max_calls) {
  Replay replay{
      setting.start, replay_end(setting, outcomes, max_calls), {}, {}, fleet_places(system)};
  const std::vector<Leg> begun = legs_begun(legs, system.fleet.size());
  std::map<UnitIndex, Leg> at_start;
  for (const Leg& leg : begun) {
    if (leg.start <= replay.start) at_start[leg.unit] = leg;
  }
  for (const auto& [unit, leg] : at_start) replay.legs.push_back(leg);
  for (const Leg& leg : begun) {
    if (leg.start > replay.start && leg.start < replay.end) replay.legs.push_back(leg);
  }
  for (const Outcome& call : outcomes) {
    if (call.unit && call.released > replay.start && call.received < replay.end) {
      replay.calls.push_back(call);
    }
  }
  return replay;
}

}  // namespace sortie
