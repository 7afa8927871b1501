#include "explain/explanation.hpp"

#include <algorithm>

#include "explain/crew_reason.hpp"
#include "explain/dispatch_reason.hpp"
#include "explain/order_warnings.hpp"
#include "explain/recall_reason.hpp"
#include "explain/station_reason.hpp"
#include "explain/waiting_reason.hpp"
#include "explain/wording.hpp"

namespace sortie::explain {
namespace {

std::string order_reason(const Situation& facts, const Order& order,
                         std::span<const WaitingCall> waiting, Effort& effort) {
  if (const auto* dispatch = std::get_if<DispatchOrder>(&order))
    return dispatch_reason(facts, *dispatch, waiting, effort);
  if (const auto* move = std::get_if<StationOrder>(&order))
    return station_reason(facts, *move, effort);
  if (const auto* rest = std::get_if<BreakOrder>(&order)) return break_reason(facts, *rest, effort);
  const CallIndex call = std::get<QueueOrder>(order).call;
  if (const std::optional<UnitIndex> unit = facts.plan().unit_for(call)) {
    return facts.label(call) + " waits only for the order that sends " +
           facts.state().units[*unit].id + ".";
  }
  return std::ranges::find(waiting, call, &WaitingCall::call)->reason;
}

// A review also asks whether a unit that has a station should take over a call.
std::string swap_reviewed(const Situation& facts) {
  const State& state = facts.state();
  if (!facts.system().diversion || !std::holds_alternative<ReviewEvent>(state.event) ||
      !facts.recalls().empty())
    return {};
  std::vector<UnitIndex> idle;
  for (const UnitIndex unit : state.units.indices()) {
    if (state.units[unit].has_station() && facts.plan().is_idle(unit)) idle.push_back(unit);
  }
  Effort effort;
  return swap_not_made(facts, idle, facts.had_foresight(), effort);
}

bool has_needs(const System& system, const State& state) {
  return system.has_response_plans() ||
         std::ranges::any_of(state.calls, [](const Call& call) { return call.plan.has_value(); });
}

std::string main_reason(const Situation& facts, const Decision& decision,
                        const Explanation& parts) {
  std::string lead = "No call is waiting.";
  std::optional<CallIndex> told;
  if (const Order* main = facts.main_order()) {
    lead = parts.reasons[static_cast<std::size_t>(main - decision.orders.data())];
    told = call_of(*main);
  } else if (const auto* event = std::get_if<UnitFreeEvent>(&facts.state().event)) {
    lead =
        "Every station is full, so " + facts.state().units[event->unit].id + " stays where it is.";
  } else if (!parts.waiting.empty()) {
    lead = parts.waiting.front().reason;
    told = parts.waiting.front().call;
  } else {
    lead = sentences({lead, crews_kept_waiting(facts)});
  }
  return sentences({lead, urgent_calls_left(facts, parts.waiting, told), swap_reviewed(facts),
                    decision.status == SolverStatus::kFallback ? "A fallback rule answered." : ""});
}

}  // namespace

Explanation explain_decision(const System& system, const State& state, const Decision& decision,
                             const Method& method) {
  const Situation facts(system, state, decision, method);
  Explanation parts{.waiting = waiting_calls(facts)};
  Effort for_waits;
  for (WaitingCall& waiting : parts.waiting) {
    waiting.reason = waiting_reason(facts, waiting, for_waits);
    if (std::string warning = hold_warning(facts, waiting); !warning.empty())
      parts.warnings.push_back(std::move(warning));
  }
  for (std::string& warning : order_warnings(facts)) parts.warnings.push_back(std::move(warning));
  if (method.looks_ahead_by_arcs && has_needs(system, state)) {
    parts.warnings.emplace_back(
        "The arc model's look-ahead lets one unit fill two needs of a call, so it may expect too "
        "much of the fleet. Its orders never do that.");
  }
  if (method.looks_ahead_by_arcs &&
      std::ranges::any_of(state.units, [](const Unit& unit) { return unit.duty.ends(); })) {
    parts.warnings.emplace_back(
        "The arc model's look-ahead does not know that shifts end, so it may expect too much of "
        "the fleet. Its orders allow for them.");
  }

  // The main order has effort of its own, wherever it comes in the list.
  const Order* main = facts.main_order();
  Effort for_main;
  Effort for_others;
  for (const Order& order : decision.orders) {
    parts.reasons.push_back(
        order_reason(facts, order, parts.waiting, &order == main ? for_main : for_others));
  }
  parts.reason = main_reason(facts, decision, parts);
  if (decision.review_in) {
    const std::string purpose = review_purpose(facts, *decision.review_in);
    parts.review = "Ask again in " + minutes(*decision.review_in) +
                   (purpose.empty() ? "." : ", " + purpose + ".");
  }
  return parts;
}

}  // namespace sortie::explain
