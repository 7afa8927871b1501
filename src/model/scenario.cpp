#include "model/scenario.hpp"

#include <algorithm>
#include <cmath>

namespace sortie {
namespace {

enum StreamLabel : std::uint64_t { kArrivals, kWaitingCalls, kUnits };

// The time that a busy unit has spent on the scene and at the hospital, as far as it matters.
struct JobProgress {
  Seconds scene;
  Seconds handover;
};

JobProgress progress_of(const Unit& unit, Seconds now) {
  const Seconds elapsed = now - unit.since;
  return {unit.status == UnitStatus::kOnScene ? elapsed : Seconds{},
          unit.status == UnitStatus::kAtHospital ? elapsed : Seconds{}};
}

bool has_left_scene(const Unit& unit) { return unit.status >= UnitStatus::kToHospital; }

Draws draw_rest_of_job(const System& system, CallTypeIndex type_index, JobProgress progress,
                       RandomStream& stream) {
  const CallType& type = system.call_types[type_index];
  Draws draws;
  draws.response_pace = system.travel.pace(stream.exponential());
  draws.transport_pace = system.travel.pace(stream.exponential());
  draws.return_pace = system.travel.pace(stream.exponential());
  draws.scene = type.scene.remaining(stream.exponential(), progress.scene);
  draws.handover = type.handover.remaining(stream.exponential(), progress.handover);
  draws.transported = stream.uniform() < type.transport_probability;
  return draws;
}

Draws draw_for_unit(const System& system, const Unit& unit, Seconds now, RandomStream stream) {
  if (unit.is_available()) return {.return_pace = system.travel.pace(stream.exponential())};
  Draws draws = draw_rest_of_job(system, unit.job.type, progress_of(unit, now), stream);
  draws.transported = draws.transported || has_left_scene(unit);
  return draws;
}

Location draw_location(const Zone& zone, RandomStream& stream) {
  if (zone.radius_km <= 0) return zone.centre;
  while (true) {
    const double east = 2 * stream.uniform() - 1;
    const double north = 2 * stream.uniform() - 1;
    if (east * east + north * north <= 1) {
      return FlatMap(zone.centre).locate({east * zone.radius_km, north * zone.radius_km});
    }
  }
}

}  // namespace

Draws draw_job(const System& system, CallTypeIndex type, RandomStream stream) {
  return draw_rest_of_job(system, type, {}, stream);
}

std::vector<FutureCall> draw_arrivals(const System& system, Seconds from, Seconds to,
                                      const RandomStream& stream, double demand_scale) {
  std::vector<FutureCall> calls;
  double expected = 0;
  while (demand_scale > 0) {
    RandomStream own = stream.branch(calls.size());
    expected += own.exponential() / demand_scale;
    const Seconds time = system.demand.time_after(from, expected);
    if (time >= to) break;
    const auto [zone, type] = system.demand.source(time, own.uniform());
    const Location location = draw_location(system.zones[zone], own);
    calls.push_back({time, type, location, draw_job(system, type, own.branch(0))});
  }
  return calls;
}

Scenario draw_scenario(const System& system, const State& state, Seconds horizon,
                       const RandomStream& stream, double demand_scale) {
  Scenario scenario;
  scenario.end = state.now + horizon;
  scenario.arrivals =
      draw_arrivals(system, state.now, scenario.end, stream.branch(kArrivals), demand_scale);
  const RandomStream calls = stream.branch(kWaitingCalls);
  scenario.calls.reserve(state.calls.size());
  for (const CallIndex call : state.calls.indices()) {
    scenario.calls.add(draw_job(system, state.calls[call].type, calls.branch(call.value())));
  }
  const RandomStream units = stream.branch(kUnits);
  scenario.units.reserve(state.units.size());
  for (const UnitIndex unit : state.units.indices()) {
    scenario.units.add(
        draw_for_unit(system, state.units[unit], state.now, units.branch(unit.value())));
  }
  return scenario;
}

Release release_of(const System& system, const Unit& unit, const Draws& draws, Seconds now) {
  Release release{now, unit.position, {}};
  if (unit.is_available()) return release;
  if (unit.status == UnitStatus::kAtHospital) {
    return {now + draws.handover, unit.position, unit.job.hospital};
  }
  if (unit.status == UnitStatus::kToScene) {
    release.time = moves_off(system, unit, now);
    release.time += system.travel.free_flow(unit.position, unit.job.scene) *
                    (draws.response_pace * system.response_slowness(unit.job.type, release.time));
  }
  if (!has_left_scene(unit)) {
    release.time += draws.scene;
    release.place = unit.job.scene;
  }
  if (!draws.transported) return release;
  release.hospital = unit.job.hospital ? unit.job.hospital
                                       : system.nearest_hospital(unit.job.type, unit.job.scene);
  if (release.hospital) {
    const Location& hospital = system.hospitals[*release.hospital].location;
    release.time += system.travel.free_flow(release.place, hospital) *
                    (draws.transport_pace * system.transport_slowness(unit.job.type, release.time));
    release.place = hospital;
  }
  release.time += draws.handover;
  return release;
}

Release expected_release(const System& system, const Unit& unit, Seconds now) {
  if (unit.is_available()) return {now, unit.position, {}};
  const CallType& type = system.call_types[unit.job.type];
  const JobProgress progress = progress_of(unit, now);
  const double pace = system.travel.mean_pace();
  Draws draws{pace, pace, pace, type.scene.mean_remaining(progress.scene),
              type.handover.mean_remaining(progress.handover)};
  const Release transported = release_of(system, unit, draws, now);
  const double probability = has_left_scene(unit) ? 1 : type.transport_probability;
  if (probability >= 1) return transported;
  draws.transported = false;
  const Release treated = release_of(system, unit, draws, now);
  Release release = probability >= 0.5 ? transported : treated;
  release.time = treated.time + (transported.time - treated.time) * probability;
  return release;
}

}  // namespace sortie
