#include "explain/reason.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "explain/situation.hpp"
#include "explain/wording.hpp"

namespace sortie::explain {
namespace {

// A smaller difference would be shown as "0.0 min".
constexpr Seconds kNoticeable{6};

std::string followed_by(const std::string& first, const std::string& second) {
  return first.empty() || second.empty() ? first + second : first + " " + second;
}

// Each method returns whole sentences, or nothing if it has nothing to say.
class Explainer {
 public:
  Explainer(const System& system, const State& state, const Decision& decision)
      : system_(system), state_(state), facts_(system, state, decision) {}

  [[nodiscard]] std::string explain() const {
    if (const Order* order = facts_.main_order()) {
      return std::visit([&](const auto& kind) { return describe(kind); }, *order);
    }
    if (const auto* event = std::get_if<UnitFreeEvent>(&state_.event)) {
      return fmt::format("Every station is full, so {} stays where it is.", id(event->unit));
    }
    if (const std::optional<CallIndex> call = facts_.oldest_waiting()) {
      return describe(QueueOrder{*call});
    }
    return "No call is waiting.";
  }

 private:
  [[nodiscard]] const std::string& id(UnitIndex unit) const { return state_.units[unit].id; }
  [[nodiscard]] std::string label(UnitIndex unit) const {
    return unit_label(system_, state_.units[unit]);
  }
  [[nodiscard]] const std::string& type_name(UnitIndex unit) const {
    return system_.unit_types[state_.units[unit].type];
  }
  [[nodiscard]] Cost cost(const Call& call, UnitIndex unit, Seconds arrives_in) const {
    return system_.call_types[call.type].cost(state_.units[unit].type, arrives_in);
  }

  // The unit type that suits the call best, if this unit's is a worse one.
  [[nodiscard]] std::optional<UnitTypeIndex> better_type(const Call& call, UnitIndex unit) const {
    UnitTypeIndex best = state_.units[unit].type;
    for (const UnitTypeIndex type : system_.unit_types.indices()) {
      if (system_.call_types[call.type].cost.mismatch(type) <
          system_.call_types[call.type].cost.mismatch(best))
        best = type;
    }
    if (best == state_.units[unit].type) return std::nullopt;
    return best;
  }

  [[nodiscard]] std::string describe(const DispatchOrder& order) const {
    const bool chose_call = std::holds_alternative<UnitFreeEvent>(state_.event);
    std::string why = hold_limit(order);
    if (why.empty() && chose_call) why = older_call(order);
    if (why.empty()) why = closer_unit(order);
    if (why.empty()) why = unsuited_type(order);
    if (why.empty()) why = slower_neighbour(order);
    why = followed_by(why, farther_hospital(order));
    return followed_by(arrival(order), why.empty() ? "It is the nearest free unit." : why);
  }

  [[nodiscard]] std::string arrival(const DispatchOrder& order) const {
    const Unit& unit = state_.units[order.unit];
    const Call& call = state_.calls[order.call];
    std::string subject = label(order.unit);
    if (unit.status == UnitStatus::kToStation) {
      subject += fmt::format(", diverted on its way to {},", system_.stations[unit.station].id);
    }
    if (!system_.travel.has_route(unit.position, call.location)) {
      return fmt::format("{} goes to {}, but no route is known.", subject, call.id);
    }
    const std::string eta = minutes(facts_.drive(order.unit, call));
    const auto* event = std::get_if<CallEvent>(&state_.event);
    if (event != nullptr && event->call == order.call) {
      return fmt::format("{} arrives in {}.", subject, eta);
    }
    return fmt::format("{} reaches {} in {}.", subject, call.id, eta);
  }

  [[nodiscard]] std::string hold_limit(const DispatchOrder& order) const {
    const Call& call = state_.calls[order.call];
    const CallType& type = system_.call_types[call.type];
    if (!is_overdue(system_, call, state_.now)) return {};
    if (*type.max_hold > Seconds{}) {
      return fmt::format("{} has reached its hold limit of {}.", call.id, minutes(*type.max_hold));
    }
    // A limit of zero is worth a mention only where waiting would have looked better.
    const std::optional<Relief> relief = facts_.relief(call);
    const Cost now = cost(call, order.unit, facts_.drive(order.unit, call));
    if (!relief || cost(call, relief->unit, relief->arrives_in) >= now) return {};
    return fmt::format("{} should clear in {}, but type {} calls are never held.",
                       label(relief->unit), minutes(relief->clears_in), type.id);
  }

  [[nodiscard]] std::string older_call(const DispatchOrder& order) const {
    const Call& call = state_.calls[order.call];
    const std::optional<CallIndex> oldest = facts_.oldest_waiting(order.unit);
    if (!oldest) return {};
    const Call& other = state_.calls[*oldest];
    if (other.received >= call.received) {
      return fmt::format("{} has waited longest, {}.", call.id,
                         minutes(state_.now - call.received));
    }
    const std::string lead = other.id + " has waited longer";
    if (system_.call_types[other.type].weight() < system_.call_types[call.type].weight()) {
      return lead + " but is less urgent.";
    }
    if (const auto type = better_type(other, order.unit); type && !better_type(call, order.unit)) {
      return fmt::format("{} but is better served by {}.", lead, system_.unit_types[*type]);
    }
    const Seconds farther = facts_.drive(order.unit, other) - facts_.drive(order.unit, call);
    if (farther >= kNoticeable) return fmt::format("{} but is {} farther.", lead, minutes(farther));
    return lead +
           (facts_.was_scored(order) ? ", but taking it first should cost more in all." : ".");
  }

  [[nodiscard]] std::string closer_unit(const DispatchOrder& order) const {
    const Call& call = state_.calls[order.call];
    const UnitIndex nearest = facts_.nearest_unit(call).value_or(order.unit);
    const Seconds gain = facts_.drive(order.unit, call) - facts_.drive(nearest, call);
    if (gain < kNoticeable) return {};
    return fmt::format("{} is {} closer but {}.", id(nearest), minutes(gain),
                       objection_to(nearest, order));
  }

  [[nodiscard]] std::string objection_to(UnitIndex nearest, const DispatchOrder& order) const {
    const Call& call = state_.calls[order.call];
    const UnitTypeIndex type = state_.units[nearest].type;
    if (const std::optional<CallIndex> other = facts_.plan().call_for(nearest)) {
      return "goes to " + state_.calls[*other].id;
    }
    if (!system_.call_types[call.type].is_served_by(type)) {
      return fmt::format("is {}, which may not take this call", type_name(nearest));
    }
    const bool is_worse_now = cost(call, nearest, facts_.drive(nearest, call)) >
                              cost(call, order.unit, facts_.drive(order.unit, call));
    const bool was_scored = facts_.was_scored(order);
    if (!is_worse_now && !was_scored) return "the rule ranks it lower";
    if (facts_.is_worth_saving(type, state_.units[order.unit].type, call)) {
      return fmt::format("is {}{}, saved for calls that need it",
                         facts_.spare_units(type) == 1 ? "the last free " : "", type_name(nearest));
    }
    if (is_worse_now) return "is " + type_name(nearest);
    const IndexedVector<UnitIndex, double> covered = facts_.covered_demand();
    if (covered[nearest] > covered[order.unit] + 0.1) {
      return fmt::format("keeps a busier area covered ({:.1f} calls an hour against {:.1f})",
                         covered[nearest], covered[order.unit]);
    }
    return "should be worth more to other calls where it is";
  }

  [[nodiscard]] std::string unsuited_type(const DispatchOrder& order) const {
    const Call& call = state_.calls[order.call];
    const std::optional<UnitTypeIndex> type = better_type(call, order.unit);
    if (!type) return {};
    if (facts_.spare_units(*type) == 0) {
      return fmt::format("No {} unit is free.", system_.unit_types[*type]);
    }
    const std::optional<UnitIndex> suited = facts_.best_spare_unit(call);
    if (!suited || state_.units[*suited].type != *type) return {};
    return fmt::format("The nearest free {} unit, {}, is {} away.", type_name(*suited), id(*suited),
                       minutes(facts_.drive(*suited, call)));
  }

  // A unit that looks nearer on the map, but would not arrive sooner.
  [[nodiscard]] std::string slower_neighbour(const DispatchOrder& order) const {
    const Call& call = state_.calls[order.call];
    const auto km = [&](UnitIndex unit) {
      return distance_km(state_.units[unit].position, call.location);
    };
    UnitIndex nearest = order.unit;
    for (const UnitIndex unit : state_.units.indices()) {
      if (can_dispatch(system_, state_.units[unit], call) && km(unit) < km(nearest)) nearest = unit;
    }
    const Seconds loss = facts_.drive(nearest, call) - facts_.drive(order.unit, call);
    if (loss < kNoticeable) return {};
    if (!system_.travel.has_route(state_.units[nearest].position, call.location)) {
      return fmt::format("{} is nearer on the map but has no route.", id(nearest));
    }
    return fmt::format("{} is nearer on the map but would take {} longer.", id(nearest),
                       minutes(loss));
  }

  [[nodiscard]] std::string farther_hospital(const DispatchOrder& order) const {
    const Call& call = state_.calls[order.call];
    const std::optional<HospitalIndex> nearest = system_.nearest_hospital(call.type, call.location);
    if (!order.hospital || !nearest) return {};
    const Hospital& chosen = system_.hospitals[*order.hospital];
    const Hospital& usual = system_.hospitals[*nearest];
    const Seconds detour = (system_.travel.expected(call.location, chosen.location) -
                            system_.travel.expected(call.location, usual.location)) *
                           system_.transport_slowness(call.type, state_.now);
    if (detour < kNoticeable) return {};
    return fmt::format("{} is {} farther than {}{}.", chosen.id, minutes(detour), usual.id,
                       facts_.was_scored(order) ? " but leaves the unit better placed" : "");
  }

  [[nodiscard]] std::string describe(const QueueOrder& order) const {
    const Call& call = state_.calls[order.call];
    const std::optional<UnitIndex> spare = facts_.best_spare_unit(call);
    const std::optional<Relief> relief = facts_.relief(call);
    if (!spare) {
      const bool any_free = std::ranges::any_of(
          state_.units, [&](const Unit& unit) { return can_dispatch(system_, unit, call); });
      return followed_by(
          any_free ? fmt::format("Every free unit that may take {} goes to another call.", call.id)
                   : fmt::format("No unit that may take {} is free.", call.id),
          relief ? prospect(*relief) + "." : "");
    }
    const Seconds drive = facts_.drive(*spare, call);
    if (relief && cost(call, relief->unit, relief->arrives_in) < cost(call, *spare, drive)) {
      return fmt::format("{} waits: {}. The best free unit, {}, is {} away.", call.id,
                         prospect(*relief), label(*spare), minutes(drive));
    }
    const bool is_last = facts_.spare_units(state_.units[*spare].type) == 1;
    const std::string kind = system_.unit_types.size() > 1 ? type_name(*spare) : "unit";
    return followed_by(
        fmt::format("{} waits: {}, {} away, is kept for other calls.", call.id,
                    is_last ? fmt::format("{}, the last free {}", id(*spare), kind) : label(*spare),
                    minutes(drive)),
        relief ? prospect(*relief) + "." : "");
  }

  [[nodiscard]] std::string prospect(const Relief& relief) const {
    return fmt::format("{} should clear in {} and could arrive in {}", label(relief.unit),
                       minutes(relief.clears_in), minutes(relief.arrives_in));
  }

  [[nodiscard]] std::string describe(const StationOrder& order) const {
    const Station& station = system_.stations[order.station];
    std::string why = call_left_waiting(order);
    if (why.empty()) why = choice_of_station(order);
    return followed_by(fmt::format("{} reaches {} in {}.", label(order.unit), station.id,
                                   minutes(facts_.drive(order.unit, station))),
                       why);
  }

  [[nodiscard]] std::string call_left_waiting(const StationOrder& order) const {
    const std::optional<CallIndex> waiting = facts_.oldest_waiting(order.unit);
    if (!waiting) return facts_.oldest_waiting() ? "It may not take any waiting call." : "";
    const Call& call = state_.calls[*waiting];
    const std::string lead =
        fmt::format("{}, {} away, keeps waiting", call.id, minutes(facts_.drive(order.unit, call)));
    const std::optional<Relief> relief = facts_.relief(call);
    return relief ? fmt::format("{}: {}.", lead, prospect(*relief)) : lead + ".";
  }

  [[nodiscard]] std::string choice_of_station(const StationOrder& order) const {
    const Unit& unit = state_.units[order.unit];
    const StationIndex nearest = system_.nearest_station(unit.position);
    const Seconds gain = facts_.drive(order.unit, system_.stations[order.station]) -
                         facts_.drive(order.unit, system_.stations[nearest]);
    if (gain < kNoticeable) return "It is the nearest station.";
    const std::string lead =
        fmt::format("{} is {} closer but", system_.stations[nearest].id, minutes(gain));
    if (!Plan(system_, state_).has_room(nearest)) return lead + " full.";
    if (!facts_.was_scored(order) && unit.home == order.station) return "It is its home station.";
    const auto cover = std::find_if(state_.units.begin(), state_.units.end(), [&](const Unit& u) {
      return u.has_station() && u.station == nearest;
    });
    if (cover != state_.units.end()) return fmt::format("{} already has {}.", lead, cover->id);
    if (!facts_.was_scored(order)) return lead + " the rule ranks it lower.";
    return fmt::format("{} {} is better placed for the calls expected.", lead,
                       system_.stations[order.station].id);
  }

  const System& system_;
  const State& state_;
  Situation facts_;
};

}  // namespace

std::string reason_for(const System& system, const State& state, const Decision& decision) {
  return followed_by(Explainer(system, state, decision).explain(),
                     decision.status == SolverStatus::kFallback ? "A fallback rule answered." : "");
}

}  // namespace sortie::explain
