#include "model/crews.hpp"

#include <cmath>

#include "model/job.hpp"

namespace sortie {
namespace {

// Control rooms bring a crew home for so long before its shift ends.
constexpr Seconds kUsualTimeAtHome{2700};
// We leave it until the drive could take as long as one in thirty does, and this much more.
constexpr double kSlowTrip = 3.4;
constexpr Seconds kTimeInHand{300};
constexpr Seconds kMostAllowance{1200};  // For a slow trip. A crew on its way home is poor cover.
constexpr Seconds kShortestStay{900};
// A break that cover cannot spare, or a home that is full, is looked at again this often.
constexpr Seconds kRetry{300};

double lightest_weight(const System& system) {
  double lightest = 0;
  for (const CallTypeIndex index : system.call_types.indices()) {
    const double weight = system.call_types[index].cost.delay.per_second();
    if (weight > 0 && (lightest == 0 || weight < lightest) && !system.is_only_a_plan(index))
      lightest = weight;
  }
  return lightest > 0 ? lightest : 1;
}

bool is_bound_for_home(const Unit& unit, std::optional<StationIndex> station) {
  return !unit.home || station == unit.home;
}

Cost cost_after(const System& system, const CrewPrices& prices, const Unit& unit, Seconds time,
                const Location& place, double pace) {
  const auto past = [](Seconds moment, Seconds limit) {
    return std::max(0.0, (moment - limit).value());
  };
  const auto arrival = [&](StationIndex station) {
    return time + system.travel.free_flow(place, system.stations[station].location) *
                      (pace * system.travel.traffic.slowness(time));
  };
  double cost = 0;
  if (unit.duty.ends())
    cost += prices.overtime * past(unit.home ? arrival(*unit.home) : time, unit.duty.shift_end);
  if (unit.duty.meal && !unit.is_resting()) {
    const StationIndex station = unit.has_station() ? unit.station : system.nearest_station(place);
    cost += prices.late_break * past(arrival(station), unit.duty.meal->until);
  }
  return Cost(cost);
}

// The shortest move that frees a place at a full station, by a unit whose home is elsewhere. It
// keeps to the limits on move-ups, unless that unit is going home too.
std::optional<StationOrder> visitor_leaving(const Guards& guards, const Plan& plan,
                                            StationIndex full) {
  const System& system = plan.system();
  const State& state = plan.state();
  if (plan.occupancy(full) != system.stations[full].capacity) return std::nullopt;
  std::optional<StationOrder> best;
  Seconds shortest = Seconds::infinite();
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    if (!unit.has_station() || unit.station != full || unit.home == full ||
        plan.order_for(index) != nullptr)
      continue;
    const bool is_rested =
        unit.status != UnitStatus::kAtStation || state.now - unit.since >= guards.rest;
    for (const StationIndex station : system.stations.indices()) {
      const Seconds drive = expected_travel(system, state, StationOrder{index, station});
      const bool is_allowed =
          (unit.duty.ends() && unit.home == station) ||
          (is_rested && drive <= std::min(guards.max_move_up, guards.max_drive));
      if (drive >= shortest || !is_allowed || !plan.has_room(station)) continue;
      shortest = drive;
      best = {index, station};
    }
  }
  return best;
}

Seconds break_review(const Plan& plan, UnitIndex index) {
  const State& state = plan.state();
  const Unit& unit = state.units[index];
  const Order* order = plan.order_for(index);
  if (!unit.duty.meal) return Seconds::infinite();
  if (order != nullptr && std::holds_alternative<BreakOrder>(*order))
    return unit.duty.meal->duration;
  const Seconds drive =
      expected_travel(plan.system(), state, StationOrder{index, plan.station_for(index).value()});
  if (unit.duty.meal->from > state.now) return std::max(unit.duty.meal->from - state.now, drive);
  const bool is_there = unit.status == UnitStatus::kAtStation && order == nullptr;
  return is_there ? kRetry : std::max(drive, kMinute);
}

bool is_due_home(const Guards& guards, const Plan& plan, UnitIndex unit) {
  const Unit& crew = plan.state().units[unit];
  if (!crew.duty.ends() || !crew.has_station() || !crew.home || crew.station == crew.home ||
      plan.order_for(unit) != nullptr) {
    return false;
  }
  // One that is driving away from home turns round when it would have to on arrival.
  const Location& station = plan.system().stations[crew.station].location;
  return plan.state().now >= std::min(leaves_for_home(guards, plan.system(), crew, station),
                                      leaves_for_home(guards, plan.system(), crew, crew.position));
}

}  // namespace

CrewPrices::CrewPrices(const System& system)
    : overtime(system.crews.overtime_cost.value_or(kUsualOvertimeCost * lightest_weight(system))),
      late_break(
          system.crews.late_break_cost.value_or(kUsualLateBreakCost * lightest_weight(system))) {}

Shift shift_from(std::span<const Shift> roster, Seconds moment) {
  // Last week's last shift may still be under way.
  for (Seconds week = kWeek * (std::floor(moment / kWeek) - 1);; week += kWeek) {
    for (const Shift& shift : roster) {
      if (shift.end + week > moment) return shift.later_by(week);
    }
  }
}

bool is_relieved_at(std::span<const Shift> roster, Seconds shift_end) {
  constexpr Seconds kHandover{900};
  return !roster.empty() && shift_from(roster, shift_end + kHour).start <= shift_end + kHandover;
}

Seconds drive_home(const System& system, const Unit& unit, const Location& from, Seconds start) {
  return unit.home ? system.travel.expected(from, system.stations[*unit.home].location, start)
                   : Seconds{};
}

Seconds leaves_for_home(const Guards& guards, const System& system, const Unit& unit,
                        const Location& from) {
  if (!unit.duty.ends() || !unit.home) return Seconds::infinite();
  if (!guards.are_usual) return unit.duty.shift_end - kUsualTimeAtHome;
  const Seconds drive = drive_home(system, unit, from, unit.duty.shift_end);
  const double slow = system.travel.pace(kSlowTrip) / system.travel.mean_pace();
  return unit.duty.shift_end - kTimeInHand - std::min(slow * drive, drive + kMostAllowance);
}

bool is_worth_a_stay(const Guards& guards, const System& system, const State& state,
                     const StationOrder& order) {
  const Unit& unit = state.units[order.unit];
  if (!unit.duty.ends() || is_bound_for_home(unit, order.station)) return true;
  const Location& station = system.stations[order.station].location;
  if (state.now + expected_travel(system, state, order) + kShortestStay >
      leaves_for_home(guards, system, unit, station))
    return false;
  return unit.duty.shift_end - state.now > kHour ||
         drive_home(system, unit, station, state.now) <=
             drive_home(system, unit, unit.position, state.now);
}

std::vector<StationOrder> homecoming(const Guards& guards, const Plan& plan, UnitIndex unit) {
  if (!is_due_home(guards, plan, unit)) return {};
  const StationOrder own{unit, plan.state().units[unit].home.value()};
  if (plan.has_room(own.station)) return {own};
  const std::optional<StationOrder> leaves = visitor_leaving(guards, plan, own.station);
  return leaves ? std::vector{*leaves, own} : std::vector<StationOrder>{};
}

bool will_come_free(const System& system, const State& state, const Unit& unit) {
  if (unit.is_available()) return unit.duty.is_relieved && unit.duty.shift_end - state.now < kHour;
  const Seconds free = expected_release(system, state, unit).time;
  return (free < unit.duty.shift_end || unit.duty.is_relieved) &&
         (unit.has_job() || free - state.now < kHour);
}

BreakCount::BreakCount(const Plan& plan) {
  const State& state = plan.state();
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    const Order* order = plan.order_for(index);
    if (unit.status != UnitStatus::kOffDuty) ++on_duty;
    if (order != nullptr ? std::holds_alternative<BreakOrder>(*order)
                         : unit.status == UnitStatus::kOnBreak)
      ++resting;
  }
  most = plan.system().crews.max_on_break.value_or(on_duty);
}

bool can_rest_now(const Plan& plan, UnitIndex unit) {
  const Unit& crew = plan.state().units[unit];
  const Seconds now = plan.state().now;
  if (!may_begin_break(crew, now) || plan.order_for(unit) != nullptr) return false;
  return now + crew.duty.meal.value().duration +
             drive_home(plan.system(), crew, crew.position, now) <=
         crew.duty.shift_end;
}

Cost expected_crew_cost(const System& system, const CrewPrices& prices, const State& state,
                        const Unit& unit) {
  // The cost grows only in the tail of a job's length, so its mean will not do.
  constexpr std::uint32_t kDraws = 32;
  constexpr Seconds kLongestJob = 6 * kHour;
  const Seconds due =
      std::min(unit.duty.shift_end, unit.duty.meal ? unit.duty.meal->until : Seconds::infinite());
  if (due - state.now > kLongestJob) return {};
  const RandomStream family(0, Purpose::kScenario);
  Cost total;
  for (std::uint32_t i = 0; i < kDraws; ++i) {
    const Draws draws = draw_for_unit(system, state, unit, family.stratum(i));
    const Release release = release_of(system, state, unit, draws);
    total += cost_after(system, prices, unit, release.time, release.place, draws.return_pace);
  }
  return total / kDraws;
}

Cost added_crew_cost(const System& system, const CrewPrices& prices, const State& state,
                     const Order& order) {
  const auto change = [&](const Unit& before, const Unit& after) {
    return expected_crew_cost(system, prices, state, after) -
           expected_crew_cost(system, prices, state, before);
  };
  Cost added;
  if (const std::optional<UnitIndex> index = unit_of(order);
      index && state.units[*index].has_hours()) {
    const Unit& unit = state.units[*index];
    added += change(unit, unit_after(system, state, order));
    if (unit.status == UnitStatus::kOnBreak)
      added += Cost(prices.late_break *
                    (expected_release(system, state, unit).time - state.now).value());
  }
  if (const std::optional<UnitIndex> freed = recalled_by(order); freed && freed != unit_of(order)) {
    Unit after = state.units[*freed];
    after.status = UnitStatus::kFree;
    added += change(state.units[*freed], after);
  }
  return added;
}

Seconds next_crew_review(const Guards& guards, const Plan& plan) {
  const State& state = plan.state();

  bool is_any_waiting = false;
  for (const CallIndex call : state.calls.indices()) is_any_waiting |= plan.is_waiting(call);
  Seconds soonest = Seconds::infinite();
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    if (!unit.has_hours() || plan.call_for(index)) continue;
    if (unit.is_resting()) {
      soonest = std::min(
          soonest,
          std::max(kMinute, expected_release(plan.system(), state, unit).time - state.now));
      continue;
    }
    const std::optional<StationIndex> station = plan.station_for(index);
    if (!station) continue;
    soonest = std::min(soonest, break_review(plan, index));
    if (is_any_waiting && unit.duty.is_relieved && unit.duty.shift_end > state.now)
      soonest = std::min(soonest, unit.duty.shift_end - state.now);
    if (is_bound_for_home(unit, station)) continue;
    const Seconds left =
        leaves_for_home(guards, plan.system(), unit, plan.system().stations[*station].location) -
        state.now;
    soonest = std::min(soonest, left > Seconds{} ? left : kRetry);
  }
  return soonest;
}

}  // namespace sortie
