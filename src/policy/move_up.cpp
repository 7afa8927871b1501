#include "policy/move_up.hpp"

#include <algorithm>
#include <functional>
#include <span>

#include "model/scenario.hpp"

namespace sortie {
namespace {

constexpr std::size_t kStationsProposed = 5;
constexpr Seconds kMoveUpWindow = kHour;

// The calls of one type in one zone, and the two units that would serve the next most cheaply.
struct Cover {
  const CallType* type;
  Site centre;
  double pace;  // What multiplies a free-flow time to it, now.
  double calls;
  UnitIndex first;
  Cost least = Cost::infinite();
  Cost second_least = Cost::infinite();
};

// Where a unit will wait, and how long it would take to move off from there.
struct Post {
  Site site;
  Seconds delay;
};

Post station_post(const System& system, StationIndex station) {
  return {system.travel.site(system.stations[station].location), system.travel.turnout};
}

Cost cost_from(const System& system, const Cover& cover, UnitTypeIndex type, const Post& post) {
  if (!cover.type->is_served_by(type)) return Cost::infinite();
  return cover.type->cost(
      type, post.delay + system.travel.free_flow(post.site, cover.centre) * cover.pace);
}

std::vector<Cover> present_cover(const System& system, const State& state) {
  IndexedVector<UnitIndex, Post> posts;
  for (const Unit& unit : state.units) {
    const Release release = expected_release(system, unit, state.now);
    posts.add(unit.has_station()
                  ? station_post(system, unit.station)
                  : Post{system.travel.site(release.place), release.time - state.now});
  }
  std::vector<Cover> covers;
  for (const CallTypeIndex type : system.call_types.indices()) {
    const auto calls =
        system.demand.expected_calls_by_zone(state.now, state.now + kMoveUpWindow, type);
    const double pace = system.travel.mean_pace() * system.response_slowness(type, state.now);
    for (const ZoneIndex zone : calls.indices()) {
      Cover cover{&system.call_types[type], system.travel.site(system.zones[zone].centre), pace,
                  calls[zone]};
      for (const UnitIndex unit : posts.indices()) {
        const Cost cost = cost_from(system, cover, state.units[unit].type, posts[unit]);
        cover.second_least = std::min(cover.second_least, std::max(cost, cover.least));
        if (cost < cover.least) cover.first = unit;
        cover.least = std::min(cover.least, cost);
      }
      if (cover.calls > 0 && cover.least < Cost::infinite()) covers.push_back(cover);
    }
  }
  return covers;
}

// What a further unit of the type would save at each station.
IndexedVector<StationIndex, Cost> station_gains(const System& system, std::span<const Cover> covers,
                                                UnitTypeIndex type) {
  IndexedVector<StationIndex, Cost> gains(system.stations.size());
  for (const StationIndex station : gains.indices()) {
    const Post post = station_post(system, station);
    for (const Cover& cover : covers) {
      const Cost cost = cost_from(system, cover, type, post);
      gains[station] += cover.calls * std::max(Cost{}, cover.least - cost);
    }
  }
  return gains;
}

// What the calls that a unit is first for would lose if it moved to the station.
Cost loss_by_leaving(const System& system, std::span<const Cover> own, UnitTypeIndex type,
                     StationIndex station) {
  const Post post = station_post(system, station);
  Cost loss;
  for (const Cover& cover : own) {
    const Cost cost = std::min(cost_from(system, cover, type, post), cover.second_least);
    loss += cover.calls * std::max(Cost{}, cost - cover.least);
  }
  return loss;
}

}  // namespace

std::optional<MoveUp> propose_move_up(const System& system, const State& state,
                                      const IndexedVector<UnitIndex, bool>& movable,
                                      const IndexedVector<StationIndex, bool>& has_room) {
  const std::vector<Cover> covers = present_cover(system, state);
  IndexedVector<UnitIndex, std::vector<Cover>> own(state.units.size());
  for (const Cover& cover : covers) own[cover.first].push_back(cover);
  IndexedVector<UnitTypeIndex, IndexedVector<StationIndex, Cost>> gains(system.unit_types.size());
  std::optional<MoveUp> best;
  Cost best_promise;
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    if (!movable[index]) continue;
    if (gains[unit.type].empty()) gains[unit.type] = station_gains(system, covers, unit.type);
    std::vector<std::pair<Cost, StationIndex>> options;
    for (const StationIndex station : system.stations.indices()) {
      if (!has_room[station] || station == unit.station) continue;
      const Location& goal = system.stations[station].location;
      if (!system.travel.has_route(unit.position, goal)) continue;
      const Seconds trip = system.travel.expected(unit.position, goal, state.now);
      const Cost gain =
          gains[unit.type][station] - loss_by_leaving(system, own[index], unit.type, station);
      if (gain > Cost{}) options.emplace_back(gain / (1 + 2 * (trip / kMoveUpWindow)), station);
    }
    std::ranges::sort(options, std::greater<>());
    if (options.empty() || options.front().first <= best_promise) continue;
    best_promise = options.front().first;
    best = MoveUp{index};
    options.resize(std::min(options.size(), kStationsProposed));
    for (const auto& option : options) best->stations.push_back(option.second);
  }
  return best;
}

}  // namespace sortie
