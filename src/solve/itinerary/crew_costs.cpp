#include "solve/itinerary/crew_costs.hpp"

#include <algorithm>

namespace sortie::itinerary {
namespace {

// The ordered job is left out of `legs`: it is what the crew's start ends with.
double lateness_cost(const Network& network, const Crew& crew, std::span<const Leg> legs) {
  double free_at = crew.free_at;
  double at_home = crew.at_home;
  double at_station = crew.at_station;
  bool has_rested = false;
  for (const Leg& leg : legs) {
    const Job& job = network.jobs()[leg.job];
    const double sent = std::max(free_at, network.requests()[job.request].received);
    if (sent < crew.shift_end) at_home = leg.finish + crew.drives_home[job.end];
    has_rested = has_rested || std::max(at_station, crew.break_from) + crew.break_length <= sent;
    if (!has_rested) at_station = leg.finish + network.places()[job.end].to_station;
    free_at = leg.finish;
  }
  return network.crew_prices().overtime * std::max(0.0, at_home - crew.shift_end) +
         network.crew_prices().late_break * std::max(0.0, at_station - crew.break_until);
}

}  // namespace

double crew_cost(const Network& network, const Start& start, std::span<const Leg> legs) {
  const Crew& crew = network.crews()[start.crew.value()];
  return std::max(0.0, lateness_cost(network, crew, legs.subspan(start.ordered ? 1 : 0)) -
                           lateness_cost(network, crew, {}));
}

}  // namespace sortie::itinerary
