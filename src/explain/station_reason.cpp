#include "explain/station_reason.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/stable_sort.hpp"
#include "explain/coverage.hpp"
#include "explain/crew_reason.hpp"
#include "explain/recall_reason.hpp"
#include "explain/wording.hpp"
#include "model/crews.hpp"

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
    const StationIndex nearest = nearest_station();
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

  [[nodiscard]] std::string going_home() const {
    return sentences(
        {fmt::format("That is its home, and its {}.", shift_text(unit_, state_.now)),
         unit_.has_station() && !facts_.is_past_shift(order_.unit) ? cover_left() : ""});
  }

  // What the crew's next hour holds, which limits where it can wait.
  [[nodiscard]] std::string hours_ahead() const {
    if (unit_.duty.shift_end - state_.now < kHour && is_shut_out(facts_, order_.unit)) {
      return fmt::format("Its {}, but its home, {}, is full.", shift_text(unit_, state_.now),
                         id(unit_.home.value()));
    }
    const std::optional<Break>& meal = unit_.duty.meal;
    if (!meal || meal->until - state_.now > kHour ||
        state_.now + drive(order_.station) + meal->duration > unit_.duty.shift_end)
      return {};
    // A break speaks for a short drive, and does not excuse a long one.
    if (drive(order_.station) - drive(nearest_station()) > kMinute)
      return fmt::format("Its break is {}.", break_due_text(unit_, state_.now));
    return fmt::format("It needs a station for its break, which is {}.",
                       break_due_text(unit_, state_.now));
  }

 private:
  [[nodiscard]] const std::string& id(StationIndex station) const {
    return system_.stations[station].id;
  }
  [[nodiscard]] Seconds drive(StationIndex station) const {
    return facts_.drive(order_.unit, station);
  }
  [[nodiscard]] StationIndex nearest_station() const {
    return *least_by(system_.stations.indices(),
                     [&](StationIndex station) { return drive(station); });
  }

  // The other units that the decision leaves at a station or bound for it. Those of this unit's
  // type come first, then those on call, and then those that are there.
  [[nodiscard]] std::vector<UnitIndex> others_at(StationIndex station) const {
    std::vector<UnitIndex> units;
    for (const UnitIndex unit : state_.units.indices()) {
      if (unit != order_.unit && plan_.station_for(unit) == station) units.push_back(unit);
    }
    stably_sort(units, std::less(), [&](UnitIndex unit) {
      return std::tuple(!is_alike(unit), !is_on_call(unit), !is_there(unit));
    });
    return units;
  }
  [[nodiscard]] bool is_alike(UnitIndex unit) const {
    return state_.units[unit].type == unit_.type;
  }
  [[nodiscard]] bool is_on_call(UnitIndex unit) const { return facts_.absence(unit).empty(); }
  // "U4 (ALS)", or "U4 (ALS) on its break".
  [[nodiscard]] std::string occupant(UnitIndex unit) const {
    return sentences({unit_label(system_, state_.units[unit]), facts_.absence(unit)});
  }
  [[nodiscard]] bool is_there(UnitIndex index) const {
    const Unit& unit = state_.units[index];
    return unit.is_parked() && plan_.station_for(index) == unit.station;
  }

  // It follows "but".
  [[nodiscard]] std::string objection_to(StationIndex nearest) const {
    if (!system_.travel.has_route(unit_.position, system_.stations[nearest].location))
      return "has no route";
    const bool was_full = !Plan(system_, state_).has_room(nearest);
    if (was_full) return plan_.has_room(nearest) ? "was full before these orders" : "full";
    if (std::string hours = objection_of_shift(nearest); !hours.empty()) return hours;
    const bool had_foresight = facts_.had_foresight(order_);
    const bool is_full = !plan_.has_room(nearest);
    if (!is_full && !had_foresight && unit_.home == order_.station)
      return id(order_.station) + " is its home";
    // A unit there is no reason if the chosen station is as well off.
    const std::vector<UnitIndex> there = others_at(nearest);
    const std::vector<UnitIndex> here = others_at(order_.station);
    const auto alike = [&](UnitIndex unit) { return is_alike(unit) && is_on_call(unit); };
    if (!there.empty() &&
        (is_full || (here.empty() && is_on_call(there.front())) ||
         std::ranges::count_if(there, alike) > std::ranges::count_if(here, alike))) {
      return fmt::format("{} {}", is_there(there.front()) ? "already has" : "is getting",
                         occupant(there.front())) +
             (is_full ? ", and has no more room" : "");
    }
    if (!had_foresight) return std::string(facts_.ranked_lower());
    return id(order_.station) + " is better placed for the calls expected";
  }

  // It follows "but".
  [[nodiscard]] std::string objection_of_shift(StationIndex nearest) const {
    const auto way_home = [&](StationIndex station) {
      return drive_home(system_, unit_, system_.stations[station].location, state_.now);
    };
    if (is_worth_a_stay(facts_.guards(), system_, state_, {order_.unit, nearest}) ||
        way_home(nearest) - way_home(order_.station) < kNoticeable)
      return {};
    return fmt::format("{} is {}its home, and its {}", id(order_.station),
                       unit_.home == order_.station ? "" : "nearer ",
                       shift_text(unit_, state_.now));
  }

  [[nodiscard]] std::string cover_gained(Effort& effort) const {
    constexpr double kLeastShown = 0.1;  // Calls an hour.
    const std::string noun = unit_noun(system_, unit_.type);
    const std::vector<UnitIndex> others = others_at(order_.station);
    if (!others.empty() && is_alike(others.front())) {
      const std::string& other = state_.units[others.front()].id;
      if (is_on_call(others.front())) return fmt::format("It moves up to back up {}.", other);
      return fmt::format("It moves up to stand in for {}, which is {}.", other,
                         facts_.absence(others.front()));
    }
    if (effort.spend(4 * system_.zones.size())) {
      std::vector<Location> rivals;
      for (const UnitIndex unit : facts_.crews(unit_.type).spare) {
        if (unit != order_.unit && is_on_call(unit)) rivals.push_back(facts_.post_of(unit));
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
                         occupant(others.front()));
    }
    const std::optional<Situation::Cover> cover = facts_.nearest_cover(unit_.station);
    if (!cover) return left.id + " is left empty.";
    if (cover->unit == order_.unit)
      return left.id + " is left empty, with no other unit posted nearer.";
    return fmt::format("{} is left empty, with {} posted {} away.", left.id,
                       unit_label(system_, state_.units[cover->unit]), minutes(cover->drive));
  }

  const Situation& facts_;
  const System& system_;
  const State& state_;
  const Plan& plan_;
  StationOrder order_;
  const Unit& unit_;
};

// The crew that the very next order sends home to the place that this unit leaves, if that was
// full.
std::optional<UnitIndex> crew_coming_home(const Situation& facts, UnitIndex visitor) {
  const Plan& plan = facts.plan();
  const Unit& unit = facts.state().units[visitor];
  const Order* own = plan.order_for(visitor);
  if (!unit.has_station() || own == nullptr || own == &plan.orders().back() ||
      plan.has_room(unit.station) || is_homeward(facts.system(), facts.state(), *own)) {
    return std::nullopt;
  }
  const Order& next = *std::next(own);
  const auto* move = std::get_if<StationOrder>(&next);
  const bool takes_place = move != nullptr && move->station == unit.station &&
                           is_homeward(facts.system(), facts.state(), next);
  return takes_place ? std::optional(move->unit) : std::nullopt;
}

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
  if (const std::optional<UnitIndex> owner = crew_coming_home(facts, order.unit)) {
    return sentences(
        {arrival, fmt::format("It makes room for {}, which must be home to end its shift.",
                              facts.state().units[*owner].id)});
  }
  const StationWording wording(facts, order);
  const bool goes_home = is_homeward(system, facts.state(), order);
  if (unit.has_station())
    return sentences({arrival, goes_home ? wording.going_home() : wording.move_up(effort)});
  return sentences({arrival, goes_home ? wording.going_home() : wording.choice_of_station(),
                    wording.hours_ahead(),
                    swap_not_made(facts, {&order.unit, 1}, facts.had_foresight(order), effort)});
}

}  // namespace sortie::explain
