#include "rules/stations.hpp"

#include <algorithm>

#include "rules/parameters.hpp"

namespace sortie {
namespace {

constexpr Seconds kRedeploymentThreshold{720};
constexpr double kRedeploymentBusyFraction = 0.5;
constexpr std::size_t kPreparednessChoices = 5;

}  // namespace

StationChooser::StationChooser(const System& system, StationRule rule, const RuleOptions& options)
    : system_(&system),
      rule_(rule),
      coverage_(system, coverage_threshold(system, options, kRedeploymentThreshold),
                options.busy_fraction.value_or(kRedeploymentBusyFraction)),
      preparedness_(system) {}

void StationChooser::send_free_units(Round& round) {
  plan_ = &round.plan();
  bool counted = false;
  for (const UnitIndex index : round.available()) {
    const Unit& unit = round.state().units[index];
    if (unit.has_station()) continue;
    if (!std::exchange(counted, true)) count_placed_units(round);
    if (!afford(round, choice_steps())) applied_ = StationRule::kNearest;
    std::optional<StationIndex> station = choose(unit);
    if (station &&
        !system_->travel.has_route(unit.position, system_->stations[*station].location)) {
      station = nearest(unit.position);
    }
    if (!station) return;
    round.send_to_station(index, *station);
    place(*station);
  }
}

bool StationChooser::afford(Round& round, std::size_t steps) const {
  return rule_ == StationRule::kHome || rule_ == StationRule::kNearest || round.afford(steps);
}

std::size_t StationChooser::choice_steps() const {
  const bool tries_all = rule_ == StationRule::kDmexclp;
  return system_->zones.size() * (tries_all ? system_->stations.size() : kPreparednessChoices);
}

void StationChooser::count_placed_units(Round& round) {
  applied_ = afford(round, round.survey_steps()) ? rule_ : StationRule::kNearest;
  if (applied_ == StationRule::kDmexclp) coverage_.reset(round.state().now);
  if (applied_ == StationRule::kPreparedness) preparedness_.reset(round.state().now);
  for (const UnitIndex index : round.available()) {
    const Unit& unit = round.state().units[index];
    if (!unit.has_station()) continue;

    // DMEXCLP counts a unit at its destination, and preparedness where it is.
    if (applied_ == StationRule::kDmexclp) coverage_.add(coverage_.zones_of(unit.station));
    if (applied_ == StationRule::kPreparedness) preparedness_.add(preparedness_.nearness(unit));
  }
}

void StationChooser::place(StationIndex station) {
  if (applied_ == StationRule::kDmexclp) coverage_.add(coverage_.zones_of(station));
  if (applied_ == StationRule::kPreparedness) preparedness_.add(preparedness_.nearness(station));
}

std::optional<StationIndex> StationChooser::choose(const Unit& unit) {
  if (applied_ == StationRule::kDmexclp) return best_coverage(unit.position);
  if (applied_ == StationRule::kPreparedness) return best_preparedness(unit.position);
  if (applied_ == StationRule::kHome && unit.home && plan_->has_room(*unit.home)) return unit.home;
  return nearest(unit.position);
}

std::optional<StationIndex> StationChooser::nearest(const Location& from) const {
  return least_by(system_->stations.indices(), [&](StationIndex station) {
    return plan_->has_room(station)
               ? system_->travel.free_flow(from, system_->stations[station].location)
               : Seconds::infinite();
  });
}

std::optional<StationIndex> StationChooser::best_coverage(const Location& from) {
  const auto distance = [&](StationIndex station) {
    return system_->travel.free_flow(from, system_->stations[station].location).value();
  };
  std::optional<StationIndex> best;
  double most = 0;
  for (const StationIndex station : system_->stations.indices()) {
    if (!plan_->has_room(station)) continue;
    const double gain = coverage_.gain(coverage_.zones_of(station));
    if (!best || gain > most || (gain == most && distance(station) < distance(*best))) {
      most = gain;
      best = station;
    }
  }
  return best;
}

std::optional<StationIndex> StationChooser::best_preparedness(const Location& from) {
  by_distance_.clear();
  for (const StationIndex station : system_->stations.indices()) {
    if (!plan_->has_room(station)) continue;
    by_distance_.emplace_back(
        system_->travel.free_flow(from, system_->stations[station].location).value(), station);
  }
  const auto choices = std::min(kPreparednessChoices, by_distance_.size());
  std::partial_sort(by_distance_.begin(),
                    by_distance_.begin() + static_cast<std::ptrdiff_t>(choices),
                    by_distance_.end());
  std::optional<StationIndex> best;
  double most = 0;
  for (const auto& [distance, station] : std::span(by_distance_).first(choices)) {
    const double level = preparedness_.with(preparedness_.nearness(station));
    if (!best || level > most) {
      most = level;
      best = station;
    }
  }
  return best;
}

}  // namespace sortie
