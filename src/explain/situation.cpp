#include "explain/situation.hpp"

#include <algorithm>
#include <utility>

#include "base/stable_sort.hpp"
#include "explain/wording.hpp"

namespace sortie::explain {

Situation::Situation(const System& system, const State& state, const Decision& decision,
                     Method method)
    : decision_(decision),
      method_(std::move(method)),
      plan_(system, state, decision.orders),
      urgent_(system.urgent_types()),
      crews_(system.unit_types.size()),
      servers_(system.call_types.size()) {
  // Each recall has added one call at the end.
  const auto is_recall = [](const Order& order) { return recalled_by(order).has_value(); };
  CallIndex left(plan_.state().calls.size() -
                 static_cast<std::size_t>(std::ranges::count_if(decision.orders, is_recall)));
  for (const Order& order : decision.orders) {
    if (!is_recall(order)) continue;
    recalls_.push_back({std::get<DispatchOrder>(order), left});
    ++left;
  }
  for (const UnitIndex unit : state.units.indices()) {
    Crews& crews = crews_[state.units[unit].type];
    if (is_spare(unit)) {
      crews.spare.push_back(unit);
    } else {
      ++(is_free(unit) ? crews.sent : crews.busy);
    }
  }
}

const Order* Situation::main_order() const {
  const std::vector<Order>& orders = decision_.orders;
  const Event& event = state().event;
  const auto found = std::find_if(orders.begin(), orders.end(), [&](const Order& order) {
    const bool is_review = std::holds_alternative<ReviewEvent>(event);
    return is_review ? std::holds_alternative<DispatchOrder>(order) : answers(order, event);
  });
  if (found != orders.end()) return &*found;
  return orders.empty() ? nullptr : orders.data();
}

const Recall* Situation::recall_of(UnitIndex unit) const {
  const auto found = std::ranges::find_if(
      recalls_, [&](const Recall& recall) { return recall.order.recalls == unit; });
  return found == recalls_.end() ? nullptr : &*found;
}

const Recall* Situation::recall_of(CallIndex call) const {
  const auto found = std::ranges::find(recalls_, call, &Recall::left);
  return found == recalls_.end() ? nullptr : &*found;
}

bool Situation::is_free(UnitIndex unit) const {
  const Order* order = plan_.order_for(unit);
  return state().units[unit].is_available() && !is_past_shift(unit) &&
         (order == nullptr || recalled_by(*order) != unit);
}

bool Situation::is_spare(UnitIndex unit) const {
  return plan_.is_idle(unit) && !is_past_shift(unit);
}

bool Situation::is_past_shift(UnitIndex unit) const {
  return state().now >= state().units[unit].duty.shift_end;
}

bool Situation::rests(UnitIndex unit) const {
  const Order* order = plan_.order_for(unit);
  return order != nullptr ? std::holds_alternative<BreakOrder>(*order)
                          : state().units[unit].status == UnitStatus::kOnBreak;
}

std::string_view Situation::absence(UnitIndex unit) const {
  if (is_past_shift(unit)) return "past its shift";
  return rests(unit) ? "on its break" : "";
}

bool Situation::weighed_swap_by(UnitIndex unit) const {
  return std::ranges::any_of(decision_.alternatives, [&](const ScoredAlternative& scored) {
    const auto* dispatch = std::get_if<DispatchOrder>(&scored.order);
    return dispatch != nullptr && dispatch->swaps() && dispatch->unit == unit;
  });
}

std::string Situation::label(CallIndex call) const { return call_label(system(), state(), call); }

Seconds Situation::drive(UnitIndex unit, const Call& call) const {
  return expected_arrival(system(), state().units[unit], call, state().now);
}

Seconds Situation::drive(UnitIndex unit, StationIndex station) const {
  return expected_travel(system(), state(), StationOrder{unit, station});
}

std::optional<Release> Situation::release(UnitIndex index) const {
  const Unit& unit = state().units[index];
  const Release usual = expected_release(system(), state(), unit);
  const std::optional<Call>& own = unit.job.call;
  if (!own || !own->plan || system().call_types[own->type].transports() ||
      unit.status > UnitStatus::kOnScene)
    return usual;
  const auto is_awaited = [&](const Call& need) {
    return system().call_types[need.type].transports() && need.id == own->id;
  };
  for (const Unit& other : state().units) {
    if (other.has_job() && other.job.call && is_awaited(*other.job.call)) return usual;
  }
  // The model guesses how long a need with no unit will take, but the orders say more.
  bool awaits = false;
  Seconds soonest = Seconds::infinite();
  for (const CallIndex need : state().calls.indices()) {
    if (!is_awaited(state().calls[need])) continue;
    awaits = true;
    if (const std::optional<UnitIndex> sent = plan_.unit_for(need))
      soonest = std::min(soonest, drive(*sent, state().calls[need]));
  }
  if (!awaits) return usual;
  if (soonest == Seconds::infinite()) return std::nullopt;
  Unit alone = unit;
  alone.job.call.reset();
  Release release = expected_release(system(), state(), alone);
  release.time = std::max(release.time, state().now + std::min(soonest, kLongestStay));
  return release;
}

bool Situation::returns(UnitIndex index, const Release& release) const {
  // A call would get some unit's next job but one, before a crew that comes on later than this.
  constexpr Seconds kAboutToStart = kHour;
  const Unit& unit = state().units[index];
  return !plan_.call_for(index) && release.time < unit.duty.shift_end &&
         (unit.status != UnitStatus::kOffDuty || release.time - state().now <= kAboutToStart);
}

Relief Situation::relief(UnitIndex unit, const Release& release, const Call& call) const {
  const Seconds clears_in = release.time - state().now;
  const Seconds turnout = usual_turnout(system(), state().units[unit]);
  return {
      unit, clears_in,
      clears_in + turnout +
          system().expected_drive(call.type, release.place, call.location, release.time + turnout)};
}

const Location& Situation::post_of(UnitIndex unit) const {
  const std::optional<StationIndex> station = plan_.station_for(unit);
  return station ? system().stations[*station].location : state().units[unit].position;
}

std::optional<Situation::Cover> Situation::nearest_cover(StationIndex station) const {
  const Travel& travel = system().travel;
  const Location& goal = system().stations[station].location;
  const auto trip = [&](UnitIndex unit) {
    return is_spare(unit) && !rests(unit) && travel.has_route(post_of(unit), goal)
               ? travel.expected(post_of(unit), goal, state().now)
               : Seconds::infinite();
  };
  const std::optional<UnitIndex> unit = least_by(state().units.indices(), trip);
  return unit ? std::optional(Cover{*unit, trip(*unit)}) : std::nullopt;
}

bool Situation::is_used_by(UnitIndex unit, const Call& call) const {
  if (has_attended(state().units[unit], call)) return true;
  const std::optional<CallIndex> sent_to = plan_.call_for(unit);
  return call.plan && sent_to && state().calls[*sent_to].id == call.id;
}

Situation::Pool Situation::pool(const Call& call, std::span<const UnitTypeIndex> types) const {
  Pool pool;
  for (const UnitTypeIndex type : types) {
    pool.sent += crews_[type].sent;
    pool.busy += crews_[type].busy;
  }
  if (!call.plan && call.attended_by.empty()) return pool;
  for (const UnitIndex unit : state().units.indices()) {
    if (!is_used_by(unit, call) || std::ranges::count(types, state().units[unit].type) == 0)
      continue;
    if (!is_spare(unit)) --(is_free(unit) ? pool.sent : pool.busy);
    if (!pool.used || (is_free(unit) && !is_free(*pool.used))) pool.used = unit;
  }
  return pool;
}

const std::vector<UnitTypeIndex>& Situation::servers(CallTypeIndex type) const {
  if (servers_[type]) return *servers_[type];
  const CallType& served = system().call_types[type];
  std::vector<UnitTypeIndex>& types = servers_[type].emplace();
  for (const UnitTypeIndex kind : crews_.indices()) {
    const Crews& crews = crews_[kind];
    if (crews.spare.size() + crews.sent + crews.busy > 0 && served.is_served_by(kind))
      types.push_back(kind);
  }
  stably_sort(types, std::less(), [&](UnitTypeIndex kind) { return served.cost.mismatch(kind); });
  return types;
}

bool Situation::had_foresight(const Order& order) const {
  const std::vector<ScoredAlternative>& ranking = decision_.alternatives;
  if (ranking.size() > 1 && order == ranking.front().order) return true;
  return had_foresight();
}

bool Situation::had_foresight() const { return !is_by_rule() && !decision_.progress.interruption; }

bool Situation::is_by_rule() const {
  return !method_.looks_ahead || decision_.status == SolverStatus::kFallback;
}

std::string_view Situation::ranked_lower() const {
  return is_by_rule() ? "the rule ranks it lower" : "is ranked lower";
}

}  // namespace sortie::explain
