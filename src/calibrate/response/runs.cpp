#include "calibrate/response/runs.hpp"

#include <algorithm>

namespace sortie::calibrate {
namespace {

bool has_moment(const Trip& trip, Milestone milestone) { return trip.after_call_s(milestone) >= 0; }

// The first status time that the trip has, or else its call's.
Seconds first_moment(const CallLog& log, const Trip& trip) {
  const Seconds received = log.calls[trip.call].received;
  for (const int second : trip.seconds) {
    if (second >= 0) return received + Seconds(second);
  }
  return received;
}

Seconds cleared(const CallLog& log, const Trip& trip) {
  return log.calls[trip.call].received + Seconds(trip.after_call_s(Milestone::kClear));
}

// Finds each unit's previous job.
class UnitDiaries {
 public:
  explicit UnitDiaries(const CallLog& log) : log_(log), trips_(log.trips.units.size()) {
    for (std::uint32_t place = 0; place < log.trips.all.size(); ++place) {
      if (const std::size_t unit = log.trips.all[place].unit; unit != Trip::kNone)
        trips_[unit].push_back(place);
    }
  }

  // Jobs are in order of their calls, which a queue shuffles only a little.
  [[nodiscard]] const Trip* before(std::uint32_t place) const {
    constexpr std::ptrdiff_t kReach = 8;
    const std::vector<std::uint32_t>& own = trips_[log_.trips.all[place].unit];
    const auto here = std::ranges::lower_bound(own, place);
    const Seconds began = first_moment(log_, log_.trips.all[place]);
    const Trip* latest = nullptr;
    for (auto other = here - std::min(kReach, here - own.begin());
         other != own.end() && other - here < kReach; ++other) {
      const Trip& trip = log_.trips.all[*other];
      const Seconds moment = first_moment(log_, trip);
      if (moment < began && (latest == nullptr || moment >= first_moment(log_, *latest)))
        latest = &trip;
    }
    return latest;
  }

 private:
  const CallLog& log_;
  std::vector<std::vector<std::uint32_t>> trips_;
};

void note_previous(const CallLog& log, const Trip* previous, Run& run) {
  constexpr Seconds kAnyJob = 2 * kHour;
  if (previous == nullptr) {
    run.idle = Seconds::infinite();
    return;
  }
  const double sent_s = run.at(Milestone::kDispatched) >= 0 ? run.at(Milestone::kDispatched)
                                                            : run.at(Milestone::kEnRoute);
  const Seconds received = run.call->received;
  if (!has_moment(*previous, Milestone::kClear)) {
    if (const Seconds idle = received - first_moment(log, *previous) - kAnyJob; idle > Seconds{})
      run.idle = idle;
    return;
  }
  const Seconds free = cleared(log, *previous);
  run.previous = previous;
  run.may_have_queued = free > received;
  run.idle = (sent_s >= 0 ? received + Seconds(sent_s) : std::max(received, free)) - free;
}

// Without ids, a call that waited is known by getting its unit just after some job has ended.
bool follows_a_clearing(const CallLog& log, std::size_t place, const Run& run) {
  constexpr std::size_t kReach = 300;
  constexpr Seconds kJustAfter{15};
  const Seconds sent = first_moment(log, *run.trip);
  for (std::size_t other = place - std::min(place, kReach);
       other < std::min(place + kReach / 10, log.trips.all.size()); ++other) {
    const Trip& trip = log.trips.all[other];
    const Seconds lag = sent - cleared(log, trip);
    if (has_moment(trip, Milestone::kClear) && lag >= Seconds{} && lag <= kJustAfter) return true;
  }
  return false;
}

}  // namespace

TripRoles::TripRoles(const CallLog& log, const std::optional<ResponseSurvey>& survey,
                     const RoleOptions& options) {
  for (const LoggedUnitTypeIndex type : log.units.types.indices()) {
    const std::string& name = log.units.types[type];
    const bool carries = options.transports(name).value_or(transports_by_name(name).value_or(true));
    by_type_.push_back(survey    ? survey->groups.of_type[type]
                       : carries ? std::optional(kAmbulances)
                                 : std::nullopt);
  }
  if (!by_type_.empty()) return;
  // A unit that has been to enough scenes, and left none with a patient, is no ambulance.
  constexpr std::size_t kEnoughScenes = 15;
  std::vector<std::size_t> scenes(log.trips.units.size());
  std::vector<bool> has_carried(scenes.size());
  for (const Trip& trip : log.trips.all) {
    if (trip.unit == Trip::kNone) continue;
    if (has_moment(trip, Milestone::kOnScene)) ++scenes[trip.unit];
    if (has_moment(trip, Milestone::kLeftScene) || has_moment(trip, Milestone::kAtHospital))
      has_carried[trip.unit] = true;
  }
  if (std::find(has_carried.begin(), has_carried.end(), true) == has_carried.end()) return;
  for (std::size_t unit = 0; unit < scenes.size(); ++unit)
    never_carries_.push_back(!has_carried[unit] && scenes[unit] >= kEnoughScenes);
}

std::optional<UnitGroupIndex> TripRoles::group_of(const Trip& trip) const {
  if (trip.unit_type < by_type_.size()) return by_type_[trip.unit_type];
  if (never_carries(trip.unit)) return std::nullopt;
  return kAmbulances;
}

UnitGroupIndex group_of_need(const CallType& need, const ResponsePlans& plans) {
  const auto found = std::ranges::find(plans.need_types, need.id, &NeedType::id);
  return found == plans.need_types.end() ? kAmbulances : found->group;
}

std::optional<CallTypeIndex> need_met(const System& system, const ResponsePlans& plans,
                                      CallTypeIndex type, UnitGroupIndex group) {
  const std::vector<CallTypeIndex>& needs = system.call_types[type].needs;
  if (group == kAmbulances && (needs.empty() || std::ranges::count(needs, type) > 0)) return type;
  for (const CallTypeIndex need : needs) {
    if (group_of_need(system.call_types[need], plans) == group) return need;
  }
  return std::nullopt;
}

std::optional<double> Run::between(Milestone first, Milestone last) const {
  if (at(first) < 0 || at(last) < at(first)) return std::nullopt;
  return at(last) - at(first);
}

std::optional<double> Runs::way_s(const Run& run) const {
  if (set_out) return run.between(*set_out, Milestone::kOnScene);
  const double response = run.at(Milestone::kOnScene);
  return response >= 0 && !run.may_have_queued ? std::optional(response) : std::nullopt;
}

Runs sample_runs(const CallLog& log, const TripRoles& roles) {
  const std::vector<Trip>& trips = log.trips.all;
  const std::size_t stride = 1 + trips.size() / Runs::kMost;
  const UnitDiaries diaries(log);
  Runs runs;
  for (std::uint32_t place = 0; place < trips.size(); ++place) {
    const Trip& trip = trips[place];
    const std::optional<UnitGroupIndex> group = roles.group_of(trip);
    if (trip.call % stride != 0 || !group || runs.all.size() == 2 * Runs::kMost) continue;
    Run& run = runs.all.emplace_back(Run{&trip, &log.calls[trip.call], *group});
    if (trip.unit != Trip::kNone) {
      note_previous(log, diaries.before(place), run);
    } else if (has_moment(trip, Milestone::kDispatched)) {
      run.may_have_queued = follows_a_clearing(log, place, run);
    }
  }
  const auto most_have = [&](Milestone milestone) {
    const auto has = [&](const Run& run) { return run.at(milestone) >= 0; };
    return 2 * static_cast<std::size_t>(std::ranges::count_if(runs.all, has)) > runs.all.size();
  };
  runs.has_dispatches = most_have(Milestone::kDispatched);
  if (runs.has_dispatches) runs.set_out = Milestone::kDispatched;
  if (most_have(Milestone::kEnRoute)) runs.set_out = Milestone::kEnRoute;
  return runs;
}

}  // namespace sortie::calibrate
