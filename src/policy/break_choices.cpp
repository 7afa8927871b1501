#include "policy/break_choices.hpp"

#include <algorithm>

#include "model/crews.hpp"
#include "rules/crew_care.hpp"

namespace sortie {
namespace {

constexpr std::size_t kMostValued = 31;

// The time that a crew can still let pass. It allows for a job that may take the crew away first,
// and for the others whose windows close no later, of whom only so many can rest at once.
Seconds slack_of(const State& state, UnitIndex unit, Seconds job_time, std::size_t at_once) {
  const Break& own = state.units[unit].duty.meal.value();
  Seconds queue;
  for (const Unit& other : state.units) {
    if (!other.is_resting() && other.duty.meal && other.duty.meal->until <= own.until)
      queue += other.duty.meal->duration;
  }
  return own.until - state.now - 2 * job_time -
         (queue - own.duration) / static_cast<double>(at_once);
}

bool suits_a_waiting_call(const System& system, const State& state, const Unit& unit) {
  return std::ranges::any_of(state.calls, [&](const Call& call) {
    return may_serve(system, unit, call) && system.call_types[call.type].cost.is_suited(unit.type);
  });
}

}  // namespace

std::vector<UnitIndex> choose_breaks(const CoverModel& model, const Plan& plan, State after,
                                     const Deadline& deadline) {
  const System& system = plan.system();
  BreakCount count(plan);
  // Up to a fifth of the crews may rest at once, and up to a third once their windows are closing.
  const std::size_t usual = std::min(count.most, std::max<std::size_t>(1, count.on_duty / 5));
  const std::size_t most =
      system.crews.max_on_break.value_or(std::max<std::size_t>(1, (count.on_duty + 1) / 3));
  std::vector<UnitIndex> chosen;
  for (; count.resting < most; ++count.resting) {
    std::vector<std::pair<Seconds, UnitIndex>> ready;
    for (const UnitIndex unit : after.units.indices()) {
      if (after.units[unit].is_resting() || !can_rest_now(plan, unit)) continue;
      const Seconds slack = slack_of(after, unit, model.job_time(), usual);
      if (slack <= Seconds{} ||
          (count.resting < usual && !suits_a_waiting_call(system, after, after.units[unit])))
        ready.emplace_back(std::max(slack, Seconds{}), unit);
    }
    if (ready.empty()) break;
    std::ranges::sort(ready);
    ready.resize(std::min(ready.size(), kMostValued));
    std::vector<Order> orders;
    for (const auto& [slack, unit] : ready) orders.emplace_back(BreakOrder{unit});
    orders.emplace_back(
        StationOrder{ready.front().second, after.units[ready.front().second].station});
    const std::optional<std::vector<Cost>> costs = model.costs(after, orders, deadline);
    if (!costs) return usual_breaks(plan);

    // How much a crew would be missed: 1 if the cost of calls were to rise by its share of the
    // fleet.
    const auto strain = [&](std::size_t i) {
      const Seconds duration = after.units[ready[i].second].duty.meal.value().duration;
      const double rise =
          costs->back() > Cost{} ? ((*costs)[i] - costs->back()) / costs->back() : 0;
      return rise * (model.job_time() / std::max(duration, kMinute)) *
             static_cast<double>(count.on_duty);
    };
    std::optional<std::size_t> best;
    double least = 0.5;
    for (std::size_t i = 0; i < ready.size(); ++i) {
      const Seconds left = after.units[ready[i].second].duty.meal.value().until - after.now;
      // Among those with no time left, the window that closes first counts most.
      const double score = ready[i].first <= Seconds{}
                               ? -1e3 + strain(i) + 4 * std::clamp(left / kHour, -1.0, 24.0)
                               : strain(i) * std::min(ready[i].first / kHour, 1.0);
      if (score >= least) continue;
      least = score;
      best = i;
    }
    if (!best) break;
    chosen.push_back(ready[*best].second);
    give_order(system, orders[*best], after);
  }
  return chosen;
}

}  // namespace sortie
