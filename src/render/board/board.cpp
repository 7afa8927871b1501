#include "render/board/board.hpp"

#include <cmath>

#include "explain/named_order.hpp"
#include "explain/recall_reason.hpp"
#include "formats/state_writer.hpp"
#include "render/asset.hpp"
#include "render/board/map_json.hpp"
#include "render/html_text.hpp"
#include "text/text.hpp"

namespace sortie::render {
namespace {

// Null for never, and for long ago.
Json board_seconds(Seconds span) { return std::round(span.value()); }

std::string_view kind_of(const explain::Situation& facts, const Order& order) {
  if (const auto* dispatch = std::get_if<DispatchOrder>(&order)) {
    if (dispatch->diverts()) return "diversion";
    return dispatch->swaps() ? "swap" : "dispatch";
  }
  if (std::holds_alternative<QueueOrder>(order)) return "hold";
  if (std::holds_alternative<BreakOrder>(order)) return "break";
  return explain::is_homeward(facts.system(), facts.state(), order) ? "home" : "station";
}

Json board_orders(const explain::Situation& facts, const engine::Answer& answer) {
  Json orders = Json::array();
  for (const Order& order : answer.decision.orders) {
    const std::string& reason = answer.explanation.reasons.at(orders.items().size());
    Json& json = orders.push(Json::object());
    json.add("kind", kind_of(facts, order));
    json.add("text", explain::order_text(facts.system(), facts.state(), order));
    json.add("reason", printable(reason));
    json.add("isMain", &order == facts.main_order());
    const explain::NamedOrder named = explain::name_order(facts.system(), facts.state(), order);
    json.add("unit", printable(named.unit));
    json.add("call", printable(named.call));
    json.add("hospital", printable(named.hospital));
    json.add("leaves", printable(named.from_call));
    json.add("replaces", printable(named.replaces));
  }
  return orders;
}

Json board_calls(const explain::Situation& facts, const engine::Answer& answer) {
  const State& state = facts.state();
  Json calls = Json::array();
  const auto add = [&](CallIndex index) -> Json& {
    const Call& call = state.calls[index];
    const CallType& type = facts.system().call_types[call.type];
    Json& json = calls.push(Json::object());
    json.add("id", printable(call.id));
    json.add("type", printable(type.id));
    json.add("isUrgent", facts.is_urgent(call));
    json.add("received", board_seconds(call.received - state.now));
    json.add("target", board_seconds(type.target));
    return json;
  };
  for (const Order& order : answer.decision.orders) {
    if (const auto* sent = std::get_if<DispatchOrder>(&order))
      add(sent->call).add("gets", printable(state.units[sent->unit].id));
  }
  for (const explain::WaitingCall& waiting : answer.explanation.waiting) {
    Json& json = add(waiting.call);
    json.add("reason", printable(waiting.reason));
    json.add("missesTarget", waiting.misses_target.value_or(false));
    if (const std::optional<Relief>& promise = waiting.promise) {
      json.add("awaits", printable(state.units[promise->unit].id));
      json.add("due", board_seconds(promise->arrives_in));
    }
  }
  return calls;
}

Json board_units(const explain::Situation& facts) {
  const State& state = facts.state();
  Json units = Json::array();
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    Json& json = units.push(Json::object());
    json.add("type", printable(facts.system().unit_types[unit.type]));
    json.add("status", printable(explain::standing_text(facts, index)));
    if (unit.status == UnitStatus::kOffDuty) continue;
    json.add("since", board_seconds(unit.since - state.now));
    json.add("shiftEnd", board_seconds(unit.duty.shift_end - state.now));
    if (const std::optional<Break>& meal = unit.duty.meal; meal && !unit.is_resting()) {
      json.add("breakFrom", board_seconds(meal->from - state.now));
      json.add("breakUntil", board_seconds(meal->until - state.now));
    }
  }
  return units;
}

Json board_solver(const System& system, const engine::Answer& answer) {
  constexpr std::size_t kMostAlternatives = 10;
  const Decision& decision = answer.decision;
  Json json = Json::object();
  json.add("policy", answer.policy);
  json.add("status", engine::status_name(decision.status));
  json.add("scenarios", decision.scenarios);
  json.add("seed", std::to_string(answer.seed));
  json.add("milliseconds", answer.elapsed.count());
  json.add("programs", decision.work.programs);
  json.add("pivots", decision.work.pivots);
  Json& ranking = json.add("alternatives", Json::array());
  for (const ScoredAlternative& scored : decision.alternatives) {
    if (ranking.items().size() == kMostAlternatives) break;
    Json& row = ranking.push(Json::object());
    row.add("text", explain::order_text(system, answer.state, scored.order));
    row.add("extra", (scored.cost - decision.alternatives.front().cost).value());
    row.add("error", scored.standard_error.value());
    row.add("isExact", scored.exact);
  }
  return json;
}

}  // namespace

std::string board_page() {
  return fill_page(asset("board/board.html"),
                   {{"style", assets({"board/board.css", "board/map.css"})},
                    {"script", assets({"elements.js", "board/clocks.js", "board/advice.js",
                                       "board/lists.js", "board/areas.js", "board/map.js",
                                       "board/controls.js", "board/feed.js"})}});
}

Json board_view(const System& system, const engine::Answer& answer) {
  const explain::Situation facts(system, answer.state, answer.decision);
  Json view = Json::object();
  view.add("name", printable(system.name));
  view.add("timeOfDay", std::fmod(answer.state.now.value(), kDay.value()));
  Json& event = view.add("event", Json::object());
  const Json subject = formats::event_json(answer.state);
  for (const Json& field : subject.items()) event.add(field.key(), printable(field.text()));
  view.add("reason", printable(answer.explanation.reason));
  view.add("orders", board_orders(facts, answer));
  view.add("calls", board_calls(facts, answer));
  view.add("units", board_units(facts));
  Json& warnings = view.add("warnings", Json::array());
  for (const std::string& warning : answer.decision.warnings)
    warnings.push(printable(as_sentence(warning)));
  view.add("solver", board_solver(system, answer));
  add_board_map(facts, answer, view);
  return view;
}

}  // namespace sortie::render
