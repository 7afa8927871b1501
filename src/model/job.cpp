#include "model/job.hpp"

#include "model/hospitals.hpp"

namespace sortie {
namespace {

// The time that a busy unit has spent on the scene and at the hospital, as far as it matters.
struct JobProgress {
  Seconds scene;
  Seconds handover;
};

// For a unit at a hospital. Its record need not say which.
HandoverScale present_scale(const System& system, const State& state, const Unit& unit) {
  if (state.hospitals.empty()) return {};
  const Job& job = unit.job;
  return handover_scale(
      state, job.hospital ? job.hospital : system.nearest_hospital(job.type, unit.position),
      system.call_types[job.type]);
}

inline JobProgress progress_of(const System& system, const State& state, const Unit& unit) {
  const Seconds elapsed = state.now - unit.since;
  if (unit.status == UnitStatus::kAtHospital)
    return {{}, elapsed / present_scale(system, state, unit).factor};
  return {unit.status == UnitStatus::kOnScene ? elapsed : Seconds{}, {}};
}

bool has_left_scene(const Unit& unit) { return unit.status >= UnitStatus::kToHospital; }

// A unit whose status has lasted longer than it plausibly can is stuck, or has failed to report. It
// is expected to take half the excess again, so that no call is held as if it were about to clear.
Seconds overstay(const System& system, const State& state, const Unit& unit) {
  constexpr Seconds kAnyDrive{1800};
  const Job& job = unit.job;
  const Seconds elapsed = state.now - unit.since;
  Seconds longest = kAnyDrive;
  if (unit.status == UnitStatus::kOnScene) {
    longest = system.call_types[job.type].scene.longest();
  } else if (unit.status == UnitStatus::kAtHospital) {
    longest = present_scale(system, state, unit)(system.call_types[job.type].handover.longest());
  } else if (elapsed > kAnyDrive) {
    // A state does not say where a drive to a scene began, nor always where one from it ends.
    const bool is_known = unit.status == UnitStatus::kToHospital && job.hospital;
    const Location& other_end = is_known
                                    ? system.hospitals[*job.hospital].location
                                    : system.stations[system.covering_station(job.scene)].location;
    longest += 3 * system.travel.expected(job.scene, other_end, state.now);
  }
  return std::max(Seconds{}, elapsed - longest) / 2;
}

// A first responder stays until a unit that can transport the patient is there.
Seconds end_of_stay(const System& system, const State& state, const Call& need) {
  constexpr Seconds kUsualResponse{900};  // For a need that has no unit yet.
  const Seconds relieved = transporter_arrival(system, state, need).value_or(kLongAgo);
  return relieved < Seconds::infinite() ? std::min(relieved, state.now + kLongestStay)
                                        : state.now + kUsualResponse;
}

// A crew that has not come on duty in time is expected to take half as long again.
inline Release rest_of(const State& state, const Unit& unit) {
  if (!unit.is_resting()) [[likely]]
    return {state.now, unit.position, {}};
  const Seconds due = unit.status == UnitStatus::kOffDuty
                          ? unit.duty.shift_start
                          : unit.since + unit.duty.meal.value_or(Break{}).duration;
  return {due >= state.now ? due : state.now + (state.now - due) / 2, unit.position, {}};
}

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

Seconds transport_time(const System& system, CallTypeIndex type, const Draws& draws, Seconds start,
                       Seconds ride) {
  return ride * (draws.transport_pace * system.transport_slowness(type, start));
}

}  // namespace

std::optional<Seconds> transporter_arrival(const System& system, const State& state,
                                           const Call& need) {
  if (!need.plan || system.call_types[need.type].transports()) return std::nullopt;
  const auto is_awaited = [&](const Call& other) {
    return system.call_types[other.type].transports() && other.id == need.id;
  };
  Seconds soonest = Seconds::infinite();
  for (const Unit& other : state.units) {
    if (!other.has_job() || !other.job.call || !is_awaited(*other.job.call)) continue;
    if (other.status != UnitStatus::kToScene) return state.now;
    soonest =
        std::min(soonest, state.now + expected_arrival(system, other, *other.job.call, state.now));
  }
  if (soonest < Seconds::infinite() || std::ranges::any_of(state.calls, is_awaited)) return soonest;
  return std::nullopt;
}

Draws draw_job(const System& system, CallTypeIndex type, RandomStream stream) {
  return draw_rest_of_job(system, type, {}, stream);
}

Draws draw_for_unit(const System& system, const State& state, const Unit& unit,
                    RandomStream stream) {
  if (!unit.has_job()) return {.return_pace = system.travel.pace(stream.exponential())};
  Draws draws = draw_rest_of_job(system, unit.job.type, progress_of(system, state, unit), stream);
  draws.transported = draws.transported || has_left_scene(unit);
  if (const Seconds excess = overstay(system, state, unit); excess > Seconds{})
    draws.delay = excess * stream.exponential();
  return draws;
}

Release release_of(const System& system, const State& state, const Unit& unit, const Draws& draws,
                   std::vector<Phase>* phases) {
  Release at{state.now + draws.delay, unit.position, {}};
  if (!unit.has_job()) return rest_of(state, unit);
  const Job& job = unit.job;
  const auto pass = [&](UnitStatus status, Seconds length, const Location& to) {
    if (phases != nullptr) phases->push_back({status, at.time, at.time + length, at.place, to});
    at.time += length;
    at.place = to;
  };
  if (unit.status == UnitStatus::kToScene) {
    at.time = moves_off(system, unit, at.time);
    const double pace = draws.response_pace * system.response_slowness(job.type, at.time);
    pass(UnitStatus::kToScene, system.travel.free_flow(at.place, job.scene) * pace, job.scene);
  }
  if (!has_left_scene(unit)) {
    const Seconds stay = job.call ? end_of_stay(system, state, *job.call) - at.time : Seconds{};
    pass(UnitStatus::kOnScene, std::max(draws.scene, stay), job.scene);
    if (!draws.transported) return at;
  }
  at.hospital = job.hospital;
  HandoverScale scale;
  if (unit.status == UnitStatus::kAtHospital) {
    scale = present_scale(system, state, unit);
    scale.fixed = std::max(Seconds{}, scale.fixed - (state.now - unit.since));
  } else {
    if (!at.hospital) at.hospital = usual_hospital(system, state, job.type, job.scene);
    const Location& goal = at.hospital ? system.hospitals[*at.hospital].location : at.place;
    const Seconds ride = system.travel.free_flow(at.place, goal);
    pass(UnitStatus::kToHospital, transport_time(system, job.type, draws, at.time, ride), goal);
    scale = handover_scale(state, at.hospital, system.call_types[job.type]);
  }
  pass(UnitStatus::kAtHospital, scale(draws.handover), at.place);
  return at;
}

Release expected_release(const System& system, const State& state, const Unit& unit) {
  if (!unit.has_job()) return rest_of(state, unit);
  const CallType& type = system.call_types[unit.job.type];
  const JobProgress progress = progress_of(system, state, unit);
  const double pace = system.travel.mean_pace();
  const Seconds scene =
      has_left_scene(unit) ? Seconds{} : type.scene.mean_remaining(progress.scene);
  Draws draws{pace, pace, pace, scene, type.handover.mean_remaining(progress.handover)};
  draws.delay = overstay(system, state, unit);
  const Release transported = release_of(system, state, unit, draws);
  const double probability = has_left_scene(unit) ? 1 : type.transport_probability;
  if (probability >= 1) return transported;
  draws.transported = false;
  const Release treated = release_of(system, state, unit, draws);
  Release release = probability >= 0.5 ? transported : treated;
  release.time = treated.time + (transported.time - treated.time) * probability;
  return release;
}

Seconds time_from_scene(const System& system, const State& state, CallTypeIndex type,
                        const Draws& draws, Seconds reached, HospitalIndex hospital, Seconds ride) {
  if (!draws.transported) return draws.scene;
  return draws.scene + handover_scale(state, hospital, system.call_types[type])(draws.handover) +
         transport_time(system, type, draws, reached + draws.scene, ride);
}

}  // namespace sortie
