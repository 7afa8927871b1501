#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "model/state.hpp"

namespace sortie::test {

// The place so many kilometres east and north of the town's centre.
Location at(double east_km, double north_km = 0);

// A system and a state for a worked example. It starts with no places, units or calls, at noon on a
// Monday. Units drive 1 km a minute with no delays. Costs are the paper's, every call takes 600 s
// on scene, and nobody is transported until a hospital is added.
class Town {
 public:
  static constexpr UnitTypeIndex kBls{0};
  static constexpr UnitTypeIndex kAls{1};
  static constexpr CallTypeIndex kLow{0};        // Weight 1; an ALS unit costs 3600 more.
  static constexpr CallTypeIndex kUrgent{1};     // Weight 4; an ALS unit costs 3600 more.
  static constexpr CallTypeIndex kLowAls{2};     // Weight 1; a BLS unit costs 14400 more.
  static constexpr CallTypeIndex kUrgentAls{3};  // Weight 4; a BLS unit costs 14400 more.

  Town();

  StationIndex add_station(const Location& location, std::optional<std::size_t> capacity = {});
  // From then on every call is transported, with a handover of 600 s.
  HospitalIndex add_hospital(const Location& location);
  // A new zone with a constant rate.
  ZoneIndex add_demand(const Location& location, CallTypeIndex type, double calls_per_hour);

  // A unit at its home station. It joins the system's fleet as well.
  UnitIndex add_unit(UnitTypeIndex type, StationIndex home);
  // A unit that has just cleared. It becomes the event.
  UnitIndex add_free_unit(UnitTypeIndex type, const Location& position);
  // A unit that has been on the scene of a low call for `elapsed`.
  UnitIndex add_busy_unit(UnitTypeIndex type, const Location& scene, Seconds elapsed = {});
  // A unit on its way to a call, named J and a number, that was received 2 minutes ago.
  UnitIndex add_unit_on_way(UnitTypeIndex type, const Location& position, CallTypeIndex call,
                            const Location& scene);
  // A waiting call. It becomes the event if it has not waited yet.
  CallIndex add_call(CallTypeIndex type, const Location& location, Seconds waited = {});

  // The same for a call with these needs. Returns the first, as System::sort_needs has them.
  CallIndex add_call_with_needs(std::vector<CallTypeIndex> needs, const Location& location,
                                Seconds waited = {});

  // Gives the system a matrix over its zones, stations and hospitals as they stand.
  void set_roads(const std::function<Seconds(const Location& from, const Location& to)>& time);

  System system;
  State state;

 private:
  UnitIndex add(Unit unit);

  std::vector<DemandRow> demand_;
};

// A small town with every feature of the model: forbidden pairs, hospital choice and reports, calls
// without transport, capacities, delays, a queue, and units in each status. Its event is any of the
// three.
Town random_town(std::uint64_t seed);

// Adds turnout, speed factors and, for three seeds in four, a matrix that is asymmetric, breaks the
// triangle inequality and may lack routes.
void add_random_travel(Town& town, std::uint64_t seed);

// Allows diversion, and adds units on their way to calls, a few of which have lost a unit before.
void add_random_diversion(Town& town, std::uint64_t seed);

// Adds a first-response type, gives two types response plans, and makes some calls needs of one.
void add_random_plans(Town& town, std::uint64_t seed);

// Gives most units a shift that ends, or a break, within hours, and adds resting ones.
void add_random_crews(Town& town, std::uint64_t seed);

// Has the system state guards, some of them tight, and gives the parked units times of arrival.
void state_random_guards(Town& town, std::uint64_t seed);

}  // namespace sortie::test
