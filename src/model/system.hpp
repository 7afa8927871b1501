#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/demand.hpp"
#include "model/location.hpp"
#include "model/objective.hpp"
#include "model/service_time.hpp"
#include "model/travel/travel.hpp"
#include "model/types.hpp"

namespace sortie {

struct CallType {
  std::string id;
  Objective cost;
  Seconds target = Seconds::infinite();
  // As the system states them. Guards supplies the defaults.
  std::optional<bool> urgent;
  std::optional<Seconds> max_hold;
  std::optional<Seconds> max_detour;
  double transport_probability = 1;
  // The hospitals that take this type. There is at least one if it is ever transported.
  std::vector<HospitalIndex> hospitals;
  bool ignores_diversion = false;
  bool interrupts_break = false;
  // From a call's receipt until a unit can be chosen. Only a simulated world has a use for it: in
  // service it has passed by the time that the call is asked about.
  ServiceTime time_to_dispatch;
  ServiceTime scene;
  ServiceTime handover;
  // What lights and sirens multiply the speed by, to the scene and to the hospital.
  double speed_factor = 1;
  double transport_speed_factor = 1;
  // The response plan: a call of this type raises one need of each of these, in the order of
  // System::sort_needs. Without a plan, its one need is of its own type.
  std::vector<CallTypeIndex> needs;
  // What System::rank_call_types gives a type whose cost is a penalty alone. Otherwise 0.
  double stand_in_weight = 0;

  [[nodiscard]] bool is_served_by(UnitTypeIndex type) const {
    return cost.mismatches[type].has_value();
  }
  // How pressing the type is: heavier calls come first, and may take a unit from lighter ones. It
  // is for comparing types, and is no part of any cost.
  [[nodiscard]] double weight() const { return cost.delay.weight + stand_in_weight; }
  [[nodiscard]] bool transports() const { return transport_probability > 0; }
};

struct Station {
  std::string id;
  Location location;
  std::optional<std::size_t> capacity;
};

// How a hospital fills up in a simulation. Advice goes only by what a state reports.
struct HospitalQueue {
  std::size_t bays = 1;                  // The units that it takes at once without delay.
  Seconds extra;                         // What each unit beyond those adds to the mean handover.
  std::optional<std::size_t> divert_at;  // It is on diversion while so many units are there.
};

struct Hospital {
  std::string id;
  Location location;
  std::optional<HospitalQueue> queue{};
};

struct Zone {
  std::string id;
  Location centre;
  double radius_km = 0;
};

// A break that should begin from one moment until another.
struct Break {
  Seconds from;
  Seconds until;
  Seconds duration;
  friend bool operator==(const Break&, const Break&) = default;
};

// A crew's time on duty. In a roster it comes round each week, and starts in the first.
struct Shift {
  Seconds start;
  Seconds end;
  std::optional<Break> meal{};

  [[nodiscard]] Shift later_by(Seconds span) const {
    Shift later{start + span, end + span};
    if (meal) later.meal = {meal->from + span, meal->until + span, meal->duration};
    return later;
  }
};

struct FleetUnit {
  std::string id;
  UnitTypeIndex type;
  StationIndex home;
  std::vector<Shift>
      shifts{};  // By start, and never overlapping. Without any, it is always on duty.
};

// What the system states about crews. model/crews.hpp supplies the defaults.
struct CrewTerms {
  std::optional<double> overtime_cost;    // For each second.
  std::optional<double> late_break_cost;  // For each second past the window.
  std::optional<std::size_t> max_on_break;
};

// The limits on sending units to stations, as the system states them.
struct Posting {
  std::optional<Seconds> max_drive;
  std::optional<double> cost_per_second;
  std::optional<Seconds> max_move_up;
  std::optional<Seconds> rest;
};

// Lets a unit be taken off a call that it has not reached.
struct Diversion {
  Seconds min_gain{60};  // What another unit must save the call, to take it over.
};

// What stays the same from one decision to the next. It has at least one station. Ids are for
// display only: everything refers to everything else by index.
struct System {
  std::string name;
  IndexedVector<UnitTypeIndex, std::string> unit_types;
  IndexedVector<CallTypeIndex, CallType> call_types;
  IndexedVector<StationIndex, Station> stations;
  IndexedVector<HospitalIndex, Hospital> hospitals;
  IndexedVector<ZoneIndex, Zone> zones;
  std::vector<FleetUnit> fleet;
  std::size_t hospital_choices = 1;
  Posting posting;
  std::optional<Diversion> diversion;
  CrewTerms crews;
  Travel travel;
  Demand demand;

  // What multiplies the time of a trip to a scene, or on to a hospital, that begins at `start`.
  [[nodiscard]] double response_slowness(CallTypeIndex type, Seconds start) const {
    return travel.traffic.slowness(start) / call_types[type].speed_factor;
  }
  [[nodiscard]] double transport_slowness(CallTypeIndex type, Seconds start) const {
    return travel.traffic.slowness(start) / call_types[type].transport_speed_factor;
  }
  [[nodiscard]] double greatest_speed_factor() const;
  // Unless it says itself, a type is urgent if it is heavier than the lightest, or all weigh alike.
  [[nodiscard]] IndexedVector<CallTypeIndex, bool> urgent_types() const;
  // Places the types whose cost is a penalty alone among the others, by the slope of that penalty.
  // An urgent one is heavier than every type that is not, and any other lighter than all that are.
  void rank_call_types();
  [[nodiscard]] bool has_penalties() const;
  // For a response of that mean, of which `drive` is spent on the road and so may be delayed.
  [[nodiscard]] LikelyResponse likely_response(Seconds response, Seconds drive) const {
    return {response, drive * delayed_share()};
  }
  // Of a mean drive, the part that is random delay.
  [[nodiscard]] double delayed_share() const { return 1 - 1 / travel.mean_pace(); }

  [[nodiscard]] bool has_roster() const;
  [[nodiscard]] bool has_response_plans() const;
  // Whether the type only names a plan, and is itself no need of any.
  [[nodiscard]] bool is_only_a_plan(CallTypeIndex type) const;
  // Those that transport come first, since a call cannot do without them.
  void sort_needs(std::vector<CallTypeIndex>& needs) const;
  // Demand counts calls. This counts the needs of one type that they raise during [from, to).
  [[nodiscard]] IndexedVector<ZoneIndex, double> expected_needs(Seconds from, Seconds to,
                                                                CallTypeIndex type) const;
  // Over a week.
  [[nodiscard]] double needs_per_call() const;

  // The expected drive to a call that begins at `start`, without turnout.
  [[nodiscard]] Seconds expected_drive(CallTypeIndex type, const Location& from,
                                       const Location& scene, Seconds start) const {
    return travel.expected(from, scene) * response_slowness(type, start);
  }

  // The nearest hospital for the type, however full it is. None if the type is never transported.
  [[nodiscard]] std::optional<HospitalIndex> nearest_hospital(CallTypeIndex type,
                                                              const Location& scene) const;

  // The station that is quickest to drive to, and the one that is quickest to come from.
  [[nodiscard]] StationIndex nearest_station(const Location& location) const;
  [[nodiscard]] StationIndex covering_station(const Location& scene) const;

  // The zone with the nearest centre. There must be one.
  [[nodiscard]] ZoneIndex nearest_zone(const Location& location) const;
};

// The system as a look-ahead takes it, with a table in place of routes over streets. Without
// streets it is the same object, which must then outlive the result.
std::shared_ptr<const System> with_estimated_travel(const System& system);

}  // namespace sortie
