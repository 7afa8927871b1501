#include "solve/itinerary/crew_costs.hpp"

#include <algorithm>

namespace sortie::itinerary {
namespace {

// The ordered job is left out of `legs`: it is what the crew's start ends with.
double lateness_cost(const Network& network, const Crew& crew, std::span<const Leg> legs,
                     bool with_drives = true) {
  double free_at = crew.free_at;
  double at_home = crew.at_home;
  double at_station = crew.at_station;
  bool has_rested = false;
  for (const Leg& leg : legs) {
    const Job& job = network.jobs()[leg.job];
    const double sent = std::max(free_at, network.requests()[job.request].received);
    if (leg.is_for_next_crew) break;
    if (sent < crew.shift_end) at_home = leg.finish + (with_drives ? crew.drives_home[job.end] : 0);
    has_rested = has_rested || std::max(at_station, crew.break_from) + crew.break_length <= sent;
    if (!has_rested) at_station = leg.finish + network.places()[job.end].to_station;
    free_at = leg.finish;
  }
  // A further job may end nearer to home or to a station, but not sooner than the last.
  if (!with_drives) at_home = std::min(at_home, free_at);
  if (!with_drives && !has_rested) at_station = std::min(at_station, free_at);
  return network.crew_prices().overtime * std::max(0.0, at_home - crew.shift_end) +
         network.crew_prices().late_break * std::max(0.0, at_station - crew.break_until);
}

}  // namespace

bool CrewLister::is_in_sight(Seconds moment) const {
  // All but a rare few itineraries are over so long after their last dispatch.
  constexpr double kLongestJob = 3 * 3600;
  return from_now(moment) < network_.last_dispatch() + kLongestJob;
}

double CrewLister::drive(const Spot& from, StationIndex to) const {
  return geometry_.drive(from, geometry_.spot(system_.stations[to].location)) *
         network_.return_pace();
}

void CrewLister::add_shift(const Unit& unit, const Spot& place, Crew& crew) const {
  crew.shift_end = from_now(unit.duty.shift_end);
  if (!unit.duty.is_relieved) crew.last_dispatch = crew.shift_end;
  if (!unit.home) return;
  const Spot home = geometry_.spot(system_.stations[*unit.home].location);
  crew.at_home += geometry_.drive(place, home) * network_.return_pace();
  for (const PlaceIndex end : spots_.indices())
    crew.drives_home[end] = geometry_.drive(spots_[end], home) * network_.return_pace();
}

std::optional<Crew> CrewLister::crew_of(const Start& start,
                                        std::optional<StationIndex> goal) const {
  const Unit& unit = state_.units[start.unit];
  const Break meal = unit.duty.meal.value_or(Break{});
  const bool is_resting = unit.status == UnitStatus::kOnBreak && !start.ordered;
  const bool is_owed = unit.duty.meal && !is_resting && is_in_sight(meal.until);
  const bool ends = is_in_sight(unit.duty.shift_end);
  if (!ends && !is_owed) return std::nullopt;

  Crew crew;
  Spot place;
  if (start.ordered) {
    crew.free_at = start.ordered->finish;
    place = spots_[network_.jobs()[start.ordered->job].end];
  } else {
    const Release release = release_of(system_, state_, unit, scenario_.units[start.unit]);
    crew.free_at = from_now(release.time);
    place = geometry_.spot(release.place);
    if (!goal && unit.has_station()) goal = unit.station;
  }
  crew.at_home = crew.free_at;
  crew.drives_home.assign(spots_.size(), 0);
  if (ends) add_shift(unit, place, crew);
  if (is_owed) {
    crew.break_from = from_now(meal.from);
    crew.break_until = from_now(meal.until);
    crew.break_length = meal.duration.value();
    crew.at_station = crew.free_at + (goal ? drive(place, *goal) : drive_to_station(place));
  }
  return crew;
}

double least_crew_cost(const Network& network, const Start& start, std::span<const Leg> legs) {
  const Crew& crew = network.crews()[start.crew.value()];
  return std::max(0.0, lateness_cost(network, crew, legs.subspan(start.ordered ? 1 : 0), false) -
                           lateness_cost(network, crew, {}));
}

double crew_cost(const Network& network, const Start& start, std::span<const Leg> legs) {
  const Crew& crew = network.crews()[start.crew.value()];
  return std::max(0.0, lateness_cost(network, crew, legs.subspan(start.ordered ? 1 : 0)) -
                           lateness_cost(network, crew, {}));
}

}  // namespace sortie::itinerary
