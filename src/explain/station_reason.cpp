#include "explain/station_reason.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "explain/coverage.hpp"
#include "explain/recall_reason.hpp"
#include "explain/wording.hpp"

namespace sortie::explain {
namespace {

// Each method that returns text gives whole sentences or nothing, unless it says otherwise.
class StationWording {
 public:
  StationWording(const Situation& facts, const StationOrder& order)
      : facts_(facts),
        system_(facts.system()),
        state_(facts.state()),
        plan_(facts.plan()),
        order_(order),
        unit_(state_.units[order.unit]) {}

  [[nodiscard]] std::string choice_of_station() const {
    const Seconds limit = facts_.guards().max_drive;
    const bool is_over_limit = drive(order_.station) > limit;
    const StationIndex nearest =
        *least_by(system_.stations.indices(), [&](StationIndex station) { return drive(station); });
    const Seconds gain = drive(order_.station) - drive(nearest);
    if (gain < kNoticeable) return "It is the nearest station.";
    std::string first =
        fmt::format("{} is {} closer but {}.", id(nearest), minutes(gain), objection_to(nearest));
    if (!is_over_limit) return first;
    if (unit_.home == order_.station) {
      return fmt::format("{} The {} drive limit does not apply to its home.", first,
                         minutes(limit));
    }
    for (const StationIndex station : system_.stations.indices()) {
      if (drive(station) <= limit && plan_.has_room(station)) return first;
    }
    return fmt::format("{} No station within the {} drive limit has room.", first, minutes(limit));
  }

  [[nodiscard]] std::string move_up(Effort& effort) const {
    if (order_.station == unit_.station) return "It keeps its station.";
    return sentences({cover_gained(effort), cover_left()});
  }

 private:
  [[nodiscard]] const std::string& id(StationIndex station) const {
    return system_.stations[station].id;
  }
  [[nodiscard]] Seconds drive(StationIndex station) const {
    return facts_.drive(order_.unit, station);
  }

  // The other units that the decision leaves at a station or bound for it. Those of this unit's
  // type come first, and then those that are there.
  [[nodiscard]] std::vector<UnitIndex> others_at(StationIndex station) const {
    std::vector<UnitIndex> units;
    for (const UnitIndex unit : state_.units.indices()) {
      if (unit != order_.unit && plan_.station_for(unit) == station) units.push_back(unit);
    }
    std::ranges::stable_sort(
        units, {}, [&](UnitIndex unit) { return std::pair(!is_alike(unit), !is_there(unit)); });
    return units;
  }
  [[nodiscard]] bool is_alike(UnitIndex unit) const {
    return state_.units[unit].type == unit_.type;
  }
  [[nodiscard]] bool is_there(UnitIndex index) const {
    const Unit& unit = state_.units[index];
    return unit.status == UnitStatus::kAtStation && plan_.station_for(index) == unit.station;
  }

  // It follows "but".
  [[nodiscard]] std::string objection_to(StationIndex nearest) const {
    if (!system_.travel.has_route(unit_.position, system_.stations[nearest].location))
      return "has no route";
    const bool was_full = !Plan(system_, state_).has_room(nearest);
    if (was_full) return plan_.has_room(nearest) ? "was full before these orders" : "full";
    const bool had_foresight = facts_.had_foresight(order_);
    const bool is_full = !plan_.has_room(nearest);
    if (!is_full && !had_foresight && unit_.home == order_.station)
      return id(order_.station) + " is its home";
    // A unit there is no reason if the chosen station is as well off.
    const std::vector<UnitIndex> there = others_at(nearest);
    const std::vector<UnitIndex> here = others_at(order_.station);
    const auto alike = [&](UnitIndex unit) { return is_alike(unit); };
    if (!there.empty() &&
        (is_full || here.empty() ||
         std::ranges::count_if(there, alike) > std::ranges::count_if(here, alike))) {
      return fmt::format("{} {}", is_there(there.front()) ? "already has" : "is getting",
                         unit_label(system_, state_.units[there.front()])) +
             (is_full ? ", and has no more room" : "");
    }
    if (!had_foresight) return std::string(facts_.ranked_lower());
    return id(order_.station) + " is better placed for the calls expected";
  }

  // Where a spare unit will wait.
  [[nodiscard]] const Location& post_of(UnitIndex unit) const {
    const std::optional<StationIndex> station = plan_.station_for(unit);
    return station ? system_.stations[*station].location : state_.units[unit].position;
  }

  [[nodiscard]] std::string cover_gained(Effort& effort) const {
    constexpr double kLeastShown = 0.1;  // Calls an hour.
    const std::string noun = unit_noun(system_, unit_.type);
    const std::vector<UnitIndex> others = others_at(order_.station);
    if (!others.empty() && is_alike(others.front()))
      return fmt::format("It moves up to back up {}.", state_.units[others.front()].id);
    if (effort.spend(4 * system_.zones.size())) {
      std::vector<Location> rivals;
      for (const UnitIndex unit : facts_.crews(unit_.type).spare) {
        if (unit != order_.unit) rivals.push_back(post_of(unit));
      }
      const auto covered = [&](StationIndex station) {
        return calls_covered(system_, state_.now, system_.stations[station].location, rivals);
      };
      const double there = covered(order_.station);
      const double here = covered(unit_.station);
      if (there >= here + kLeastShown) {
        return fmt::format(
            "It moves up to be the nearest {} for {:.1f} calls an hour, against {:.1f} at {}.",
            noun, there, here, id(unit_.station));
      }
    }
    return fmt::format("It moves up to cover {}, which has no {}.", id(order_.station), noun);
  }

  [[nodiscard]] std::string cover_left() const {
    const Station& left = system_.stations[unit_.station];
    if (const std::vector<UnitIndex> others = others_at(unit_.station); !others.empty()) {
      return fmt::format("{} {} {}.", left.id, is_there(others.front()) ? "keeps" : "is getting",
                         unit_label(system_, state_.units[others.front()]));
    }
    const auto trip = [&](UnitIndex unit) {
      if (!plan_.is_idle(unit) || !system_.travel.has_route(post_of(unit), left.location))
        return Seconds::infinite();
      return system_.travel.expected(post_of(unit), left.location, state_.now);
    };
    const std::optional<UnitIndex> cover = least_by(state_.units.indices(), trip);
    if (!cover) return left.id + " is left empty.";
    if (cover == order_.unit) return left.id + " is left empty, with no other unit posted nearer.";
    return fmt::format("{} is left empty, with {} posted {} away.", left.id,
                       unit_label(system_, state_.units[*cover]), minutes(trip(*cover)));
  }

  const Situation& facts_;
  const System& system_;
  const State& state_;
  const Plan& plan_;
  StationOrder order_;
  const Unit& unit_;
};

}  // namespace

std::string station_reason(const Situation& facts, const StationOrder& order, Effort& effort) {
  const System& system = facts.system();
  const Unit& unit = facts.state().units[order.unit];
  const Station& station = system.stations[order.station];
  const std::string subject = unit_subject(facts, order.unit);
  if (!system.travel.has_route(unit.position, station.location)) {
    return fmt::format("{} goes to {}, but no route is known.", subject, station.id);
  }
  std::string arrival = fmt::format("{} reaches {} in {}.", subject, station.id,
                                    minutes(facts.drive(order.unit, order.station)));
  if (!effort.spend(system.stations.size() + facts.state().units.size())) return arrival;
  const StationWording wording(facts, order);
  if (unit.has_station()) return sentences({arrival, wording.move_up(effort)});
  return sentences({arrival, wording.choice_of_station(),
                    swap_not_made(facts, {&order.unit, 1}, facts.had_foresight(order), effort)});
}

}  // namespace sortie::explain
