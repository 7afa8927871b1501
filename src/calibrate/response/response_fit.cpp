#include "calibrate/response/response_fit.hpp"

#include <algorithm>

#include "calibrate/defaults.hpp"
#include "calibrate/response/speeds.hpp"
#include "calibrate/response/whereabouts.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

constexpr double kLongestTurnoutS = 900;  // Past this, somebody forgot a button.

bool is_from_station(const Departure& departure) {
  return departure.is_from_station && departure.run->group == kAmbulances;
}

std::optional<double> turnout_of(const Run& run) {
  const std::optional<double> time = run.between(Milestone::kDispatched, Milestone::kEnRoute);
  return time <= kLongestTurnoutS ? time : std::nullopt;
}

void measure_turnout(const std::vector<Departure>& departures, ResponseFit& fit) {
  Moments all;
  Moments from_stations;
  for (const Departure& departure : departures) {
    const std::optional<double> time = turnout_of(*departure.run);
    if (time && departure.run->group == kAmbulances) all.add(*time);
    if (time && is_from_station(departure)) from_stations.add(*time);
  }
  const Moments& seen = from_stations.is_enough() ? from_stations : all;
  if (!seen.is_enough()) return;
  fit.turnout = Seconds(seen.mean());
  fit.turnout_basis = Basis::kMeasured;
  fit.turnouts = static_cast<std::size_t>(seen.count);
}

// Of a lead that the log does not divide, the turnout has its usual share.
void assume_turnout(double lead_s, ResponseFit& fit) {
  fit.turnout = std::min(kUsualTurnout, Seconds(lead_s / 2));
  fit.turnout_basis = Basis::kAssumed;
}

// Beyond this, a call was held for some reason that the log does not show.
double longest_lead_s(const std::vector<double>& leads) {
  constexpr double kFold = 8;
  constexpr double kAnyLeadS = 600;
  return std::max(kAnyLeadS, kFold * median_of(leads));
}

// From each call's receipt until its first ambulance passed the milestone.
void measure_dispatch(const Runs& runs, Milestone milestone, ResponseFit& fit) {
  std::vector<const Run*> firsts;
  for (const Run& run : runs.all) {
    if (run.group != kAmbulances || run.at(milestone) < 0) continue;
    if (firsts.empty() || firsts.back()->call != run.call) firsts.push_back(&run);
    if (run.at(milestone) < firsts.back()->at(milestone)) firsts.back() = &run;
  }
  fit.queued = std::erase_if(firsts, [](const Run* run) { return run->may_have_queued; });
  if (static_cast<double>(firsts.size()) < Moments::kFewestToTell) return;
  IndexedVector<CallTypeIndex, std::vector<double>> leads(fit.types.size());
  for (const Run* run : firsts) leads[run->call->type].push_back(run->at(milestone));
  fit.dispatch_basis = Basis::kMeasured;
  if (milestone == Milestone::kEnRoute) {
    assume_turnout(median_of(*std::ranges::max_element(leads, {}, &std::vector<double>::size)),
                   fit);
    fit.dispatch_basis = Basis::kInferred;
  }
  const double turnout_s = milestone == Milestone::kEnRoute ? fit.turnout.value() : 0;
  DurationSample all;
  for (const CallTypeIndex type : leads.indices()) {
    if (leads[type].empty()) continue;
    const double longest = longest_lead_s(leads[type]);
    for (const double lead : leads[type]) {
      if (lead <= longest) fit.types[type].dispatches.add(std::max(0.0, lead - turnout_s));
      if (lead > longest) ++fit.queued;
    }
    all.add(fit.types[type].dispatches);
  }
  for (const Run& run : runs.all) {
    TypeFit& type = fit.types[run.call->type];
    if (!type.time_to_dispatch)
      type.time_to_dispatch = (type.dispatches.is_enough() ? type.dispatches : all).service_time();
  }
}

void measure_leads(const Runs& runs, const std::vector<Departure>& departures, ResponseFit& fit) {
  measure_turnout(departures, fit);
  if (runs.has_dispatches) {
    measure_dispatch(runs, Milestone::kDispatched, fit);
  } else if (runs.set_out) {
    measure_dispatch(runs, Milestone::kEnRoute, fit);
  }
}

// What a way of no length would take, if the times follow the lengths well enough to tell.
std::optional<double> lead_shown_by(const std::vector<Timing>& ways) {
  return follow_lengths(ways) ? std::optional(fit_line(ways, true).intercept) : std::nullopt;
}

// Where the log does not say when units moved off, the time before that is the part of their ways
// from stations that distance does not explain. The ways are by the type of their call.
void infer_leads(const Runs& runs, const IndexedVector<CallTypeIndex, std::vector<Timing>>& ways,
                 ResponseFit& fit) {
  constexpr double kMostOfTheWay = 0.6;
  constexpr std::size_t kFewestOfAType = 150;
  std::vector<Timing> all;
  std::vector<double> times;
  for (const std::vector<Timing>& of_type : ways)
    all.insert(all.end(), of_type.begin(), of_type.end());
  times.reserve(all.size());
  for (const Timing& way : all) times.push_back(way.seconds);
  if (static_cast<double>(all.size()) < Moments::kFewestToTell) return;
  const std::optional<double> shown = fit.knows_starts ? lead_shown_by(all) : std::nullopt;
  const Seconds usual = kUsualTurnout + (runs.set_out ? Seconds{} : kUsualTimeToDispatch);
  const double longest_s = kMostOfTheWay * median_of(times);
  const double lead_s = std::min(shown.value_or(usual.value()), longest_s);
  const Basis basis = shown ? Basis::kInferred : Basis::kAssumed;
  if (runs.set_out) {
    fit.turnout = Seconds(std::min(lead_s, kLongestTurnoutS));
    fit.turnout_basis = basis;
    fit.turnouts = shown ? all.size() : 0;
    return;
  }
  assume_turnout(lead_s, fit);
  fit.dispatch_basis = basis;
  for (const Run& run : runs.all) {
    std::optional<ServiceTime>& time = fit.types[run.call->type].time_to_dispatch;
    if (time) continue;
    const std::vector<Timing>& own = ways[run.call->type];
    const bool has_own = shown && own.size() >= kFewestOfAType;
    const double own_s =
        has_own ? std::min(lead_shown_by(own).value_or(lead_s), longest_s) : lead_s;
    time = ServiceTime{.fixed = std::max(Seconds{}, Seconds(own_s) - fit.turnout)};
  }
}

// The model has one turnout, and none for a unit on the road. Whatever else each kind of unit takes
// to move off is added to its drives, so that its responses keep their mean.
class UnmodelledTurnout {
 public:
  UnmodelledTurnout(const std::vector<Departure>& departures, const ResponseFit& fit)
      : modelled_s_(fit.turnout.value()), seen_(2 * fit.types.size()) {
    for (const Departure& departure : departures) {
      const std::optional<double> time = turnout_of(*departure.run);
      if (time && departure.need && departure.start) seen_[kind_of(departure)].add(*time);
    }
  }

  [[nodiscard]] double of(const Departure& departure) const {
    const Moments& seen = seen_[kind_of(departure)];
    return seen.is_enough() ? seen.mean() - (departure.is_from_station ? modelled_s_ : 0) : 0;
  }

 private:
  static std::size_t kind_of(const Departure& departure) {
    return 2 * departure.need.value().value() + (departure.is_from_station ? 1 : 0);
  }

  double modelled_s_;
  std::vector<Moments> seen_;
};

Drive drive_between(const System& system, const Departure& departure, const Location& from,
                    const Location& to, double end_s, double seconds) {
  return {departure.need.value(),
          departure.run->call->received + Seconds(end_s - seconds),
          distance_km(from, to),
          {system.travel.free_flow(from, to).value(), seconds}};
}

std::vector<Drive> drives_to_scenes(const Runs& runs, const std::vector<Departure>& departures,
                                    const System& system, ResponseFit& fit) {
  std::vector<Drive> drives;
  std::vector<const Departure*> sources;
  IndexedVector<CallTypeIndex, std::vector<Timing>> from_stations(fit.types.size());
  for (const Departure& departure : departures) {
    const Run& run = *departure.run;
    const double way = runs.way_s(run).value_or(0);
    if (!departure.need || !departure.start || way <= 0) continue;
    drives.push_back(drive_between(system, departure, *departure.start, run.call->location,
                                   run.at(Milestone::kOnScene), way));
    sources.push_back(&departure);
    if (is_from_station(departure)) from_stations[run.call->type].push_back(drives.back().timing);
  }
  const bool has_own_times = runs.set_out == Milestone::kEnRoute;
  if (!has_own_times) infer_leads(runs, from_stations, fit);
  const UnmodelledTurnout unmodelled(departures, fit);
  for (std::size_t i = 0; i < drives.size(); ++i) {
    double& seconds = drives[i].timing.seconds;
    const std::optional<ServiceTime>& dispatch =
        fit.types[sources[i]->run->call->type].time_to_dispatch;
    if (has_own_times) seconds += unmodelled.of(*sources[i]);
    if (!has_own_times && sources[i]->is_from_station) seconds -= fit.turnout.value();
    if (!runs.set_out && dispatch) seconds -= dispatch->fixed.value();
  }
  return drives;
}

std::vector<Drive> rides_to_hospitals(const std::vector<Departure>& departures,
                                      const System& system, const Whereabouts& whereabouts) {
  std::vector<Drive> rides;
  for (const Departure& departure : departures) {
    const Run& run = *departure.run;
    const double ride = run.between(Milestone::kLeftScene, Milestone::kAtHospital).value_or(0);
    if (!departure.need || run.group != kAmbulances || ride <= 0) continue;
    if (const auto hospital = whereabouts.nearest_hospital(*departure.need, run.call->location)) {
      rides.push_back(drive_between(system, departure, run.call->location, *hospital,
                                    run.at(Milestone::kAtHospital), ride));
    }
  }
  return rides;
}

// A call's further ambulances are counted with its first, and so drive as that does.
void lend_paces(const System& system, const ResponsePlans& plans, ResponseFit& fit) {
  for (const CallTypeIndex type : system.call_types.indices()) {
    const std::optional<CallTypeIndex> first = need_met(system, plans, type, kAmbulances);
    for (const CallTypeIndex need : system.call_types[type].needs) {
      TypeFit& other = fit.types[need];
      if (first && other.is_ambulance && other.pace == 0 &&
          std::ranges::count(plans.need_types, other.id, &NeedType::id) > 0)
        other.pace = fit.types[*first].pace;
    }
  }
}

void note_misplaced(const CallLog& log, const System& system, const Homes& listed,
                    const Homes& homes, ResponseFit& fit) {
  for (std::size_t unit = 0; unit < homes.size(); ++unit) {
    if (!listed[unit] || homes[unit] == listed[unit]) continue;
    fit.misplaced.push_back(printable(log.trips.units[unit]) + " at " +
                            printable(system.stations[homes[unit].value()].id));
  }
}

}  // namespace

bool ResponseFit::has_doubtful_speeds() const {
  return std::ranges::any_of(types, [](const TypeFit& type) {
    return type.is_ambulance && type.drives > 0 && type.pace_basis != Basis::kMeasured;
  });
}

ResponseFit ResponseFit::without_speeds() const {
  ResponseFit leads = *this;
  leads.drives = 0;
  for (TypeFit& type : leads.types) type.pace = type.ride_pace = 0;
  return leads;
}

ResponseFit fit_leads_alone(const CallLog& log, const Runs& runs) {
  ResponseFit fit;
  for (const std::string& id : log.types) fit.types.add({id});
  std::vector<Departure> departures;
  for (const Run& run : runs.all) departures.push_back({&run});
  measure_leads(runs, departures, fit);
  return fit;
}

ResponseFit fit_response(const CallLog& log, const Runs& runs, const System& system,
                         const ResponsePlans& plans) {
  constexpr std::size_t kMostRouted = 4000;
  ResponseFit fit{
      .is_by_road = system.travel.matrix() != nullptr || system.travel.streets() != nullptr,
      .speed_kmh = system.travel.speed_kmh,
      .delay_mean_ratio = system.travel.delay_mean_ratio};
  for (const CallType& type : system.call_types)
    fit.types.add({type.id, group_of_need(type, plans) == kAmbulances});
  const Homes listed = listed_homes(log, system);
  const Homes homes = infer_homes(log, runs, system, listed);
  note_misplaced(log, system, listed, homes, fit);
  const Whereabouts whereabouts(log, runs, system, homes);
  const std::size_t stride =
      system.travel.streets() != nullptr ? 1 + runs.all.size() / kMostRouted : 1;
  std::vector<Departure> departures;
  double known = 0;
  for (std::size_t i = 0; i < runs.all.size(); i += stride) {
    const Run& run = runs.all[i];
    Departure& departure = departures.emplace_back(
        Departure{&run, need_met(system, plans, run.call->type, run.group)});
    whereabouts.place(departure);
    if (departure.start && departure.need && runs.way_s(run)) ++known;
  }
  fit.knows_starts = known >= 2 * Moments::kFewestToTell;
  for (Departure& departure : departures) {
    if (!fit.knows_starts) whereabouts.presume(departure);
  }
  measure_leads(runs, departures, fit);
  fit_speeds(drives_to_scenes(runs, departures, system, fit), fit);
  fit_rides(rides_to_hospitals(departures, system, whereabouts), fit);
  lend_paces(system, plans, fit);
  return fit;
}

}  // namespace sortie::calibrate
