#include "policy/order_check.hpp"

#include <algorithm>

#include "model/job.hpp"

namespace sortie {
namespace {

using Fault = std::optional<std::string>;

// The fleet and the calls as the orders so far have left them.
class Ledger {
 public:
  Ledger(const System& system, const State& state, const Guards& guards)
      : system_(system),
        guards_(guards),
        state_(state),
        units_(state.units.size(), Fate::kNoOrder),
        calls_(state.calls.size(), Fate::kNoOrder),
        is_replaced_(state.units.size(), false),
        occupancy_(system.stations.size(), 0),
        vacated_(system.stations.size(), 0) {
    for (const Unit& unit : state.units) {
      if (unit.holds_place()) ++occupancy_[unit.station];
    }
    for (const StationIndex station : state.held_places) ++occupancy_[station];
    for (const Call& call : state.calls) details_.add(&call);
  }

  Fault enter(const DispatchOrder& order) {
    if (Fault fault = order.recalls ? enter_recall(order, *order.recalls) : std::nullopt)
      return fault;
    if (Fault fault = enter_call(order.call, Fate::kDispatched)) return fault;
    const bool interrupts = system_.call_types[details_[order.call]->type].interrupts_break;
    if (Fault fault = enter_unit(order.unit, Fate::kDispatched, interrupts)) return fault;
    const Unit& unit = state_.units[order.unit];
    const Call& call = *details_[order.call];
    const CallType& type = system_.call_types[call.type];
    sent_.push_back(order);
    if (!type.cost.mismatches[unit.type]) return unit.id + " may not serve " + call.id;
    if (state_.now >= unit.duty.shift_end) return "the shift of " + unit.id + " is over";
    if (has_been_at(order.unit, call)) return unit.id + " has filled another need of " + call.id;
    if (!order.hospital && type.transport_probability > 0) return call.id + " has no hospital";
    if (order.hospital && std::ranges::count(type.hospitals, *order.hospital) == 0) {
      return call.id + " has a hospital that does not take its type";
    }
    const auto is_open = [&](HospitalIndex hospital) {
      const HospitalStatus status = state_.report(hospital).status;
      return status != HospitalStatus::kClosed &&
             (status != HospitalStatus::kDiverting || type.ignores_diversion);
    };
    if (order.hospital && !is_open(*order.hospital) &&
        std::ranges::any_of(type.hospitals, is_open)) {
      return call.id + " has a hospital that is closed to it";
    }
    return std::nullopt;
  }

  Fault enter(const QueueOrder& order) { return enter_call(order.call, Fate::kWaits); }

  Fault enter(const StationOrder& order) {
    if (Fault fault = enter_unit(order.unit, Fate::kWaits)) return fault;
    if (order.station.value() >= system_.stations.size()) return "an order names no station";
    if (!has_room(order.station)) return system_.stations[order.station].id + " is full";
    if (Fault fault = find_posting_breach(order)) return fault;
    ++occupancy_[order.station];
    return std::nullopt;
  }

  Fault enter(const BreakOrder& order) {
    if (Fault fault = enter_unit(order.unit, Fate::kRests)) return fault;
    const Unit& unit = state_.units[order.unit];
    if (unit.status != UnitStatus::kAtStation) return unit.id + " is not at a station";
    if (!unit.duty.meal || state_.now < unit.duty.meal->from)
      return unit.id + " is owed no break yet";
    std::size_t resting = 0;
    for (const UnitIndex other : units_.indices()) {
      const bool goes_on =
          state_.units[other].status == UnitStatus::kOnBreak && units_[other] == Fate::kNoOrder;
      resting += goes_on || units_[other] == Fate::kRests ? 1U : 0U;
    }
    if (resting > system_.crews.max_on_break.value_or(resting))
      return "too many crews are on a break";
    return std::nullopt;
  }

  [[nodiscard]] Fault find_omission() const {
    const auto* event = std::get_if<CallEvent>(&state_.event);
    for (const CallIndex call : calls_.indices()) {
      const bool is_new =
          call.value() >= state_.calls.size() || (event != nullptr && event->includes(call));
      if (is_new && calls_[call] == Fate::kNoOrder) return details_[call]->id + " has no order";
    }
    bool any_room = false;
    for (const StationIndex station : occupancy_.indices()) any_room |= has_room(station);
    for (const UnitIndex index : units_.indices()) {
      const Unit& unit = state_.units[index];
      const bool is_free = unit.status == UnitStatus::kFree || is_replaced_[index];
      if (is_free && units_[index] == Fate::kNoOrder && any_room) {
        return unit.id + " has no order";
      }
    }
    return find_overdue_call();
  }

  // The guards on calls, which depend on the units that all the orders leave spare.
  [[nodiscard]] Fault find_breach() const {
    for (const DispatchOrder& order : sent_) {
      const Call& call = *details_[order.call];
      const Seconds detour = guards_.of(call.type).max_detour;
      if (detour == Seconds::infinite()) continue;
      const Unit& unit = state_.units[order.unit];
      if (expected_arrival(system_, unit, call, state_.now) >
          spare_arrival(call, Spares::kFromTheStart) + detour + kRounding) {
        return "a spare unit would reach " + call.id + " well before " + unit.id;
      }
    }
    for (const CallIndex index : calls_.indices()) {
      const Call& call = *details_[index];
      if (calls_[index] == Fate::kDispatched || !guards_.of(call.type).limits_hold) continue;
      const Seconds spare = spare_arrival(call, Spares::kAll);
      if (spare < Seconds::infinite() && !may_wait(call, spare))
        return call.id + " is urgent, and is held beside a spare unit";
    }
    return std::nullopt;
  }

 private:
  static constexpr Seconds kRounding{1e-3};

  enum class Fate : std::uint8_t { kNoOrder, kDispatched, kWaits, kRests };
  // Whether units that a swap has freed count.
  enum class Spares : std::uint8_t { kFromTheStart, kAll };

  // A unit that is taken off its way to a call has filled no need of it.
  [[nodiscard]] bool has_been_at(UnitIndex index, const Call& call) const {
    const Unit& unit = state_.units[index];
    if (is_replaced_[index] && unit.job.call.value().id == call.id) return false;
    return std::ranges::find(call.attended_by, unit.id) != call.attended_by.end();
  }

  [[nodiscard]] bool is_spare_for(UnitIndex index, const Call& call) const {
    const Unit& unit = state_.units[index];
    const bool may_interrupt =
        unit.status == UnitStatus::kOnBreak && system_.call_types[call.type].interrupts_break;
    return (!unit.is_busy() || is_replaced_[index] || may_interrupt) &&
           state_.now < unit.duty.shift_end && units_[index] != Fate::kDispatched &&
           !has_been_at(index, call);
  }

  Fault enter_recall(const DispatchOrder& order, UnitIndex index) {
    if (index.value() >= units_.size() || order.unit.value() >= units_.size())
      return "an order names no unit";
    const Unit& unit = state_.units[index];
    if (!system_.diversion) return "the system allows no diversion";
    if (unit.status != UnitStatus::kToScene || !unit.job.call || is_replaced_[index])
      return unit.id + " is not on its way to a known call";
    const Call& left = *unit.job.call;
    const bool has_lost_one =
        std::any_of(details_.begin() + static_cast<std::ptrdiff_t>(state_.calls.size()),
                    details_.end(), [&](const Call* other) { return other->id == left.id; });
    if (left.keeps_unit || has_lost_one) return left.id + " loses its unit a second time";
    const CallIndex again = details_.add(&left);
    calls_.add(Fate::kNoOrder);
    is_replaced_[index] = true;
    const CallType& type = system_.call_types[left.type];
    if (order.unit == index) {
      if (order.call >= again) return "an order names no call";
      if (system_.call_types[details_[order.call]->type].weight() > type.weight())
        return std::nullopt;
      return unit.id + " is diverted to a call that is no heavier";
    }
    if (order.call != again) return "a swap names another call than " + left.id;
    const Seconds gain = expected_arrival(system_, unit, left, state_.now) -
                         expected_arrival(system_, state_.units[order.unit], left, state_.now);
    if (gain + kRounding >= system_.diversion->min_gain || !type.cost.mismatches[unit.type])
      return std::nullopt;
    return left.id + " gains too little by a swap";
  }

  [[nodiscard]] bool has_room(StationIndex station) const {
    const std::optional<std::size_t>& capacity = system_.stations[station].capacity;
    return !capacity || occupancy_[station] < *capacity;
  }

  // How soon a suited unit that has no call could be there. Infinite if there is none.
  [[nodiscard]] Seconds spare_arrival(const Call& call, Spares spares) const {
    const auto& mismatches = system_.call_types[call.type].cost.mismatches;
    Cost least = Cost::infinite();
    for (const std::optional<Cost>& mismatch : mismatches)
      least = std::min(least, mismatch.value_or(least));
    Seconds soonest = Seconds::infinite();
    for (const UnitIndex index : units_.indices()) {
      const Unit& unit = state_.units[index];
      if (!is_spare_for(index, call) || mismatches[unit.type] != least ||
          (is_replaced_[index] && spares == Spares::kFromTheStart)) {
        continue;
      }
      const Seconds arrival = expected_arrival(system_, unit, call, state_.now);
      if (arrival < soonest && system_.travel.has_route(unit.position, call.location))
        soonest = arrival;
    }
    return soonest;
  }

  [[nodiscard]] bool may_wait(const Call& call, Seconds spare) const {
    const CallType& type = system_.call_types[call.type];
    const Seconds waited = state_.now - call.received;
    if (waited >= kLongestUrgentHold || waited + spare <= type.target) return false;
    if (releases_.empty()) {
      for (const Unit& unit : state_.units) {
        if (unit.has_job())
          releases_.emplace_back(unit.type, expected_release(system_, state_, unit));
      }
    }
    return std::ranges::any_of(releases_, [&](const auto& busy) {
      const auto& [unit_type, free] = busy;
      return type.cost.mismatches[unit_type] &&
             free.time + system_.expected_drive(call.type, free.place, call.location, free.time) <
                 state_.now + spare;
    });
  }

  [[nodiscard]] Fault find_posting_breach(const StationOrder& order) const {
    const Unit& unit = state_.units[order.unit];
    if (unit.has_station() && unit.station == order.station) return std::nullopt;
    if (unit.duty.ends() && unit.home == order.station) return std::nullopt;
    const auto drive = [&](StationIndex station) {
      return system_.travel.expected(unit.position, system_.stations[station].location, state_.now);
    };
    const Seconds own = drive(order.station) - kRounding;
    if (unit.has_station() && own > guards_.max_move_up)
      return "the move-up of " + unit.id + " is too long";
    if (unit.status == UnitStatus::kAtStation && state_.now - unit.since < guards_.rest)
      return unit.id + " has only just reached its station";
    if (own <= guards_.max_drive || unit.home == order.station) return std::nullopt;
    for (const StationIndex nearer : occupancy_.indices()) {
      // A place that another order empties may not have been known to be free.
      const std::size_t capacity = system_.stations[nearer].capacity.value_or(SIZE_MAX);
      if (occupancy_[nearer] + vacated_[nearer] < capacity && drive(nearer) < own)
        return "the station of " + unit.id + " is too far";
    }
    return std::nullopt;
  }

  Fault enter_unit(UnitIndex index, Fate fate, bool interrupts_break = false) {
    if (index.value() >= units_.size()) return "an order names no unit";
    const Unit& unit = state_.units[index];
    if (unit.status == UnitStatus::kOffDuty) return unit.id + " is off duty";
    if (unit.status == UnitStatus::kOnBreak && !interrupts_break) return unit.id + " is on a break";
    if (unit.has_job() && !is_replaced_[index]) return unit.id + " is busy";
    if (units_[index] != Fate::kNoOrder) return unit.id + " has two orders";
    units_[index] = fate;
    if (unit.holds_place() && fate != Fate::kRests) {
      --occupancy_[unit.station];
      ++vacated_[unit.station];
    }
    return std::nullopt;
  }

  Fault enter_call(CallIndex index, Fate fate) {
    if (index.value() >= calls_.size()) return "an order names no call";
    if (calls_[index] != Fate::kNoOrder) return details_[index]->id + " has two orders";
    calls_[index] = fate;
    return std::nullopt;
  }

  [[nodiscard]] Fault find_overdue_call() const {
    for (const CallIndex index : calls_.indices()) {
      const Call& call = *details_[index];
      const CallType& type = system_.call_types[call.type];
      if (calls_[index] == Fate::kDispatched || !type.max_hold ||
          state_.now < call.received + *type.max_hold) {
        continue;
      }
      for (const UnitIndex spare : units_.indices()) {
        const Unit& unit = state_.units[spare];
        if (is_spare_for(spare, call) && type.cost.mismatches[unit.type]) {
          return call.id + " is held past its limit while " + unit.id + " is available";
        }
      }
    }
    return std::nullopt;
  }

  const System& system_;
  const Guards& guards_;
  const State& state_;
  std::vector<DispatchOrder> sent_;
  mutable std::vector<std::pair<UnitTypeIndex, Release>>
      releases_;  // Of the busy units, once needed.
  IndexedVector<UnitIndex, Fate> units_;
  IndexedVector<CallIndex, Fate> calls_;
  IndexedVector<CallIndex, const Call*> details_;  // The state's, then those that lose their unit.
  IndexedVector<UnitIndex, bool> is_replaced_;     // Taken off its call.
  IndexedVector<StationIndex, std::size_t> occupancy_;
  IndexedVector<StationIndex, std::size_t> vacated_;
};

}  // namespace

std::optional<std::string> find_fault(const System& system, const State& state,
                                      const std::vector<Order>& orders, const Guards& guards) {
  Ledger ledger(system, state, guards);
  for (const Order& order : orders) {
    Fault fault = std::visit([&](const auto& concrete) { return ledger.enter(concrete); }, order);
    if (fault) return fault;
  }
  if (Fault fault = ledger.find_omission()) return fault;
  return ledger.find_breach();
}

}  // namespace sortie
