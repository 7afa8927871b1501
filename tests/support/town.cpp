#include "support/town.hpp"

#include <memory>
#include <string>
#include <utility>

#include <algorithm>
#include "model/random.hpp"

namespace sortie::test {
namespace {

CallType paper_type(std::string id, double weight, Cost bls, Cost als) {
  CallType type;
  type.id = std::move(id);
  type.cost.delay.weight = weight;
  type.target = Seconds(weight > 1 ? 900 : 1800);
  type.cost.mismatches = {bls, als};
  type.transport_probability = 0;
  type.scene.fixed = Seconds(600);
  type.handover.fixed = Seconds(600);
  return type;
}

std::string numbered(char prefix, std::size_t count) { return prefix + std::to_string(count + 1); }

Location random_place(RandomStream& random) {
  const double east = 14 * random.uniform();
  return at(east, 10 * random.uniform());
}

void vary_call_types(System& system, RandomStream& random) {
  for (CallType& type : system.call_types) {
    type.transport_probability = 0.5 * static_cast<double>(random.below(3));
    type.scene = {Seconds(300 + 400 * random.uniform()), Seconds(500 * random.uniform())};
    type.handover = {Seconds(400), Seconds(300 * random.uniform()), Seconds(500)};
    if (random.below(5) == 0) type.cost.mismatches[UnitTypeIndex(random.below(2))].reset();
    if (random.below(6) == 0) type.max_hold = Seconds(300 * static_cast<double>(random.below(3)));
    if (type.hospitals.size() > 1 && random.below(3) == 0) type.hospitals.pop_back();
  }
}

void report_hospitals(Town& town, RandomStream& random) {
  town.system.call_types[Town::kUrgentAls].ignores_diversion = true;
  town.state.hospitals.resize(town.system.hospitals.size());
  for (HospitalReport& report : town.state.hospitals) {
    if (random.below(2) == 0) report.status = static_cast<HospitalStatus>(1 + random.below(2));
    if (random.below(2) == 0) report.handover = Seconds(100 + 2000 * random.uniform());
  }
}

void vary_status(Town& town, UnitIndex index, RandomStream& random) {
  Unit& unit = town.state.units[index];
  constexpr std::size_t kStatuses = 7;
  const std::size_t draw = random.below(kStatuses + 2);
  if (draw == 0 || draw >= kStatuses) return;
  unit.status = static_cast<UnitStatus>(draw);
  unit.position = random_place(random);
  unit.since = town.state.now - Seconds(500 * random.uniform());
  unit.job = {CallTypeIndex(random.below(4)), random_place(random), {}};
  if (unit.status == UnitStatus::kOnScene) unit.position = unit.job.scene;
  if (unit.status >= UnitStatus::kToHospital) {
    unit.job.hospital = HospitalIndex(random.below(town.system.hospitals.size()));
  }
  if (unit.status == UnitStatus::kAtHospital) {
    unit.position = town.system.hospitals[*unit.job.hospital].location;
  }
}

}  // namespace

Location at(double east_km, double north_km) {
  static const FlatMap kMap(Location::from_degrees(45, 10));
  return kMap.locate({east_km, north_km});
}

Town::Town() {
  system.name = "Town";
  system.unit_types = {"BLS", "ALS"};
  system.call_types = {
      paper_type("A", 1, Cost(0), Cost(3600)), paper_type("B", 4, Cost(0), Cost(3600)),
      paper_type("C", 1, Cost(14400), Cost(0)), paper_type("D", 4, Cost(14400), Cost(0))};
  state.now = 12 * kHour;
}

StationIndex Town::add_station(const Location& location, std::optional<std::size_t> capacity) {
  return system.stations.add({numbered('S', system.stations.size()), location, capacity});
}

HospitalIndex Town::add_hospital(const Location& location) {
  const HospitalIndex hospital =
      system.hospitals.add({numbered('H', system.hospitals.size()), location});
  for (CallType& type : system.call_types) {
    type.transport_probability = 1;
    type.hospitals.push_back(hospital);
  }
  return hospital;
}

ZoneIndex Town::add_demand(const Location& location, CallTypeIndex type, double calls_per_hour) {
  const ZoneIndex zone = system.zones.add({numbered('Z', system.zones.size()), location, 0});
  demand_.push_back({zone, type, {}, kWeek, calls_per_hour});
  system.demand = Demand(system.zones.size(), system.call_types.size(), demand_);
  return zone;
}

UnitIndex Town::add(Unit unit) {
  unit.id = numbered('U', state.units.size());
  return state.units.add(std::move(unit));
}

UnitIndex Town::add_unit(UnitTypeIndex type, StationIndex home) {
  const UnitIndex unit = add({.type = type,
                              .status = UnitStatus::kAtStation,
                              .position = system.stations[home].location,
                              .station = home,
                              .home = home});
  system.fleet.push_back({state.units[unit].id, type, home});
  return unit;
}

UnitIndex Town::add_free_unit(UnitTypeIndex type, const Location& position) {
  const UnitIndex unit = add({.type = type, .status = UnitStatus::kFree, .position = position});
  state.event = UnitFreeEvent{unit};
  return unit;
}

UnitIndex Town::add_busy_unit(UnitTypeIndex type, const Location& scene, Seconds elapsed) {
  return add({.type = type,
              .status = UnitStatus::kOnScene,
              .position = scene,
              .since = state.now - elapsed,
              .job = {kLow, scene, {}}});
}

UnitIndex Town::add_unit_on_way(UnitTypeIndex type, const Location& position, CallTypeIndex call,
                                const Location& scene) {
  const Seconds received = state.now - 2 * kMinute;
  return add({.type = type,
              .status = UnitStatus::kToScene,
              .position = position,
              .since = received,
              .job = {call, scene, system.nearest_hospital(call, scene),
                      Call{numbered('J', state.units.size()), call, scene, received}}});
}

CallIndex Town::add_call_with_needs(std::vector<CallTypeIndex> needs, const Location& location,
                                    Seconds waited) {
  const CallIndex first(state.calls.size());
  system.sort_needs(needs);
  for (const CallTypeIndex need : needs)
    state.calls.add(
        {numbered('C', first.value()), need, location, state.now - waited, needs.front()});
  if (waited == Seconds{}) state.event = CallEvent{first, needs.size()};
  return first;
}

CallIndex Town::add_call(CallTypeIndex type, const Location& location, Seconds waited) {
  const CallIndex call =
      state.calls.add({numbered('C', state.calls.size()), type, location, state.now - waited});
  if (waited == Seconds{}) state.event = CallEvent{call};
  return call;
}

void Town::set_roads(const std::function<Seconds(const Location& from, const Location& to)>& time) {
  IndexedVector<PointIndex, Location> points;
  for (const Zone& zone : system.zones) points.add(zone.centre);
  for (const Station& station : system.stations) points.add(station.location);
  for (const Hospital& hospital : system.hospitals) points.add(hospital.location);
  std::vector<Seconds> times;
  for (const Location& from : points) {
    for (const Location& to : points) times.push_back(time(from, to));
  }
  system.travel.set_matrix(std::make_shared<const Roads>(points, times, system.travel.speed_kmh));
}

void add_random_travel(Town& town, std::uint64_t seed) {
  RandomStream random = RandomStream(seed, Purpose::kTest).branch(2);
  Travel& travel = town.system.travel;
  travel.turnout = Seconds(120 * static_cast<double>(random.below(3)));
  for (Seconds from = town.state.now - kHour; from < town.state.now + 4 * kHour; from += kHour) {
    travel.traffic.set_speed_factor(from, from + kHour, 0.6 + 0.8 * random.uniform());
  }
  for (CallType& type : town.system.call_types) {
    type.speed_factor = 1 + 0.5 * random.uniform();
    type.transport_speed_factor = 1 + 0.3 * random.uniform();
  }
  if (random.below(4) == 0) return;
  const bool has_gaps = random.below(3) == 0;
  town.set_roads([&](const Location& from, const Location& to) {
    if (has_gaps && random.below(12) == 0) return Seconds::infinite();
    const double draw = random.uniform();
    return kMinute * distance_km(from, to) * (0.2 + 4 * draw * draw);
  });
}

void add_random_diversion(Town& town, std::uint64_t seed) {
  RandomStream random = RandomStream(seed, Purpose::kTest).branch(4);
  town.system.diversion = {kMinute * static_cast<double>(random.below(3))};
  for (std::size_t i = 1 + random.below(3); i > 0; --i) {
    const UnitTypeIndex type(random.below(2));
    const Location position = random_place(random);
    const CallTypeIndex call(random.below(4));
    Unit& unit = town.state.units[town.add_unit_on_way(type, position, call, random_place(random))];
    unit.job.call.value().keeps_unit = random.below(5) == 0;
    unit.turns_out = random.below(4) == 0;
  }
}

void add_random_plans(Town& town, std::uint64_t seed) {
  RandomStream random = RandomStream(seed, Purpose::kTest).branch(5);
  System& system = town.system;
  // The town's demand table has a column for each of its four types, so one of those must serve.
  CallType& first_aid = system.call_types[Town::kUrgent];
  first_aid.transport_probability = 0;
  first_aid.scene.fixed = Seconds(200);
  system.call_types[Town::kUrgentAls].needs = {Town::kUrgentAls, Town::kUrgent};
  system.call_types[Town::kLowAls].needs = {Town::kLow, Town::kLow};
  for (CallType& type : system.call_types) system.sort_needs(type.needs);
  const Event event = town.state.event;
  const bool is_new = !std::holds_alternative<UnitFreeEvent>(event) && random.below(2) == 0;
  const CallTypeIndex plan = random.below(2) == 0 ? Town::kUrgentAls : Town::kLowAls;
  const Location scene = random_place(random);
  const CallIndex first = town.add_call_with_needs(
      system.call_types[plan].needs, scene, Seconds(is_new ? 0 : 1 + 600 * random.uniform()));
  const std::string attendant =
      town.state.units[UnitIndex(random.below(town.state.units.size()))].id;
  const bool is_attended = !is_new && random.below(2) == 0;
  for (CallIndex need = first; need.value() < town.state.calls.size(); ++need) {
    town.state.calls[need].plan = plan;
    if (is_attended) town.state.calls[need].attended_by = {attendant};
  }
}

void add_random_crews(Town& town, std::uint64_t seed) {
  RandomStream random = RandomStream(seed, Purpose::kTest).branch(6);
  const Seconds now = town.state.now;
  const auto between = [&](double least, double most) {
    return now + kMinute * (least + (most - least) * random.uniform());
  };
  const auto any_station = [&] { return StationIndex(random.below(town.system.stations.size())); };
  for (CallType& type : town.system.call_types) type.interrupts_break = random.below(3) == 0;
  if (random.below(3) == 0)
    town.system.crews = {3 * random.uniform(), 3 * random.uniform(), 1 + random.below(2)};
  for (std::size_t i = random.below(3); i > 0; --i) {
    const UnitTypeIndex type(random.below(2));
    Unit& unit = town.state.units[town.add_unit(type, any_station())];
    unit.status = random.below(2) == 0 ? UnitStatus::kOnBreak : UnitStatus::kOffDuty;
    unit.since = between(-25, 0);
    if (unit.status == UnitStatus::kOffDuty) unit.duty.shift_start = between(-5, 60);
    if (unit.status == UnitStatus::kOnBreak)
      unit.duty.meal = {unit.since, between(0, 60), 30 * kMinute};
  }
  for (Unit& unit : town.state.units) {
    if (unit.status == UnitStatus::kOffDuty) continue;
    if (random.below(3) > 0) {
      if (random.below(8) > 0) unit.home = any_station();
      unit.duty.shift_end = between(-10, 150);
      unit.duty.is_relieved = random.below(2) == 0;
    }
    if (unit.is_resting() || random.below(2) == 0) continue;
    const Seconds from = between(-90, 30);
    unit.duty.meal = {from, from + 2 * kHour * random.uniform(), 20 * kMinute};
  }
}

void state_random_guards(Town& town, std::uint64_t seed) {
  RandomStream random = RandomStream(seed, Purpose::kTest).branch(3);
  const auto up_to = [&](double seconds) { return Seconds(seconds * random.uniform()); };
  for (CallType& type : town.system.call_types) {
    if (random.below(2) == 0) type.urgent = random.below(3) > 0;
    if (random.below(2) == 0) type.max_detour = kMinute * static_cast<double>(random.below(3));
    type.target = up_to(900);
  }
  town.system.posting = {up_to(900), random.uniform(), up_to(900), up_to(900)};
  for (Unit& unit : town.state.units) {
    if (unit.status == UnitStatus::kAtStation) unit.since = town.state.now - up_to(1800);
  }
}

Town random_town(std::uint64_t seed) {
  RandomStream random(seed, Purpose::kTest);
  Town town;
  town.state.now = kWeek * random.uniform();
  town.system.travel.delay_mean_ratio = 0.5 * static_cast<double>(random.below(3));
  town.system.hospital_choices = 1 + random.below(2);
  const std::size_t stations = 2 + random.below(3);
  for (std::size_t i = 0; i < stations; ++i) town.add_station(random_place(random), 3);
  for (std::size_t i = 1 + random.below(3); i > 0; --i) town.add_hospital(random_place(random));
  vary_call_types(town.system, random);
  for (const CallTypeIndex type : town.system.call_types.indices()) {
    const Location centre = random_place(random);
    const ZoneIndex zone = town.add_demand(centre, type, 0.3 + 1.4 * random.uniform());
    town.system.zones[zone].radius_km = 3 * random.uniform();
  }
  for (std::size_t i = 2 + random.below(4); i > 0; --i) {
    const UnitIndex unit = town.add_unit(UnitTypeIndex(i % 2), StationIndex(i % stations));
    vary_status(town, unit, random);
  }
  const auto add_call = [&](Seconds waited) {
    const CallTypeIndex type(random.below(4));
    town.add_call(type, random_place(random), waited);
  };
  for (std::size_t i = random.below(3); i > 0; --i) add_call(Seconds(1 + 900 * random.uniform()));
  const std::size_t event = random.below(5);
  if (event < 2) {
    add_call({});
  } else if (event < 4) {
    const UnitTypeIndex type(random.below(2));
    town.add_free_unit(type, random_place(random));
  }
  if (seed % 7 < 2) report_hospitals(town, random);
  return town;
}

}  // namespace sortie::test
