#include "model/scenario.hpp"

#include <algorithm>
#include <cmath>

namespace sortie {
namespace {

enum StreamLabel : std::uint64_t { kArrivals, kWaitingCalls, kUnits };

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

void raise_call(const System& system, Seconds received, CallTypeIndex type,
                const Location& location, const RandomStream& first,
                std::vector<FutureCall>& calls) {
  const std::vector<CallTypeIndex>& needs = system.call_types[type].needs;
  if (needs.empty()) calls.push_back({received, type, location, draw_job(system, type, first)});
  for (std::size_t i = 0; i < needs.size(); ++i) {
    const Draws draws = draw_job(system, needs[i], i == 0 ? first : first.branch(i));
    calls.push_back({received, needs[i], location, draws, type, i > 0});
  }
}

std::vector<FutureCall> draw_arrivals(const System& system, Seconds from, Seconds to,
                                      const RandomStream& stream, double demand_scale) {
  std::vector<FutureCall> calls;
  double expected = 0;
  for (std::size_t number = 0; demand_scale > 0; ++number) {
    RandomStream own = stream.branch(number);
    expected += own.exponential() / demand_scale;
    const Seconds time = system.demand.time_after(from, expected);
    if (time >= to) break;
    const auto [zone, type] = system.demand.source(time, own.uniform());
    const Location location = draw_location(system.zones[zone], own);
    raise_call(system, time, type, location, own.branch(0), calls);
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
    scenario.units.add(draw_for_unit(system, state, state.units[unit], units.branch(unit.value())));
  }
  return scenario;
}

}  // namespace sortie
