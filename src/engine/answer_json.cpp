#include "engine/answer_json.hpp"

#include <cmath>
#include <new>

#include "explain/named_order.hpp"
#include "formats/state_writer.hpp"

namespace sortie::engine {
namespace {

std::string_view action_name(explain::Action action) {
  if (action == explain::Action::kDispatch) return "dispatch";
  if (action == explain::Action::kBreak) return "break";
  return action == explain::Action::kQueue ? "queue" : "station";
}

Json waiting_json(const System& system, const State& state, const explain::WaitingCall& waiting) {
  Json record = Json::object({{"call", state.calls[waiting.call].id},
                              {"urgent", waiting.is_urgent},
                              {"waited_s", Json::rounded(waiting.waited.value(), 0)},
                              {"cause", explain::cause_name(waiting.cause)},
                              {"calls_ahead", waiting.calls_ahead}});
  if (const Call& call = state.calls[waiting.call]; call.plan)
    record.add("need", system.call_types[call.type].id);
  if (const std::optional<Relief>& promise = waiting.promise) {
    record.add("unit", state.units[promise->unit].id);
    record.add("eta_s", Json::rounded(promise->arrives_in.value(), 0));
  }
  if (waiting.misses_target) record.add("misses_target", *waiting.misses_target);
  record.add("reason", waiting.reason);
  return record;
}

Json solver_json(const Answer& answer) {
  const Work& work = answer.decision.work;
  return Json::object({{"policy", answer.policy},
                       {"status", status_name(answer.decision.status)},
                       {"scenarios", answer.decision.scenarios},
                       {"seed", answer.seed},
                       {"elapsed_ms", Json::rounded(answer.elapsed.count(), 1)},
                       {"work", Json::object({{"programs", work.programs},
                                              {"pivots", work.pivots},
                                              {"pricing_rounds", work.pricing_rounds},
                                              {"columns", work.columns},
                                              {"labels", work.labels}})}});
}

}  // namespace

Json decision_json(const System& system, const Answer& answer) {
  const Decision& decision = answer.decision;
  Json root = Json::object({{"format", "sortie-decision/1"},
                            {"time", format_timestamp(answer.time)},
                            {"event", formats::event_json(answer.state)}});
  Json& orders = root.add("orders", Json::array());
  for (const Order& order : decision.orders) orders.push(order_json(system, answer.state, order));
  root.add("reason", answer.explanation.reason);
  root.add("reasons", Json::array(answer.explanation.reasons));
  Json& waiting = root.add("waiting", Json::array());
  for (const explain::WaitingCall& call : answer.explanation.waiting)
    waiting.push(waiting_json(system, answer.state, call));
  // Rounded up, so that the review does not come a moment before a hold limit is reached.
  if (decision.review_in) root.add("review_in_s", std::ceil(decision.review_in->value()));
  Json& alternatives = root.add("alternatives", Json::array());
  for (const ScoredAlternative& alternative : decision.alternatives) {
    alternatives.push(
        Json::object({{"order", order_json(system, answer.state, alternative.order)},
                      {"cost", Json::rounded(alternative.cost.value(), 4)},
                      {"exact", alternative.exact},
                      {"standard_error", Json::rounded(alternative.standard_error.value(), 4)}}));
  }
  root.add("warnings", Json::array(decision.warnings));
  root.add("solver", solver_json(answer));
  return root;
}

Json order_json(const System& system, const State& state, const Order& order) {
  const explain::NamedOrder named = explain::name_order(system, state, order);
  Json record = Json::object({{"action", action_name(named.action)}});
  if (!named.unit.empty()) record.add("unit", named.unit);
  if (!named.call.empty()) record.add("call", named.call);
  if (!named.need.empty()) record.add("need", named.need);
  if (!named.from_call.empty()) record.add("from_call", named.from_call);
  if (!named.replaces.empty()) record.add("replaces", named.replaces);
  if (!named.hospital.empty()) record.add("hospital", named.hospital);
  if (!named.station.empty()) record.add("station", named.station);
  if (named.eta_s) record.add("eta_s", Json::rounded(*named.eta_s, 0));
  return record;
}

Json error_json(std::string_view message, std::string_view path) {
  return Json::object({{"format", "sortie-error/1"},
                       {"error", Json::object({{"message", message}, {"path", path}})}});
}

Json error_json(const std::exception& failure) {
  if (const auto* bad_input = dynamic_cast<const InputError*>(&failure)) {
    return error_json(as_sentence(failure.what()), bad_input->path());
  }
  const bool lacks_memory = dynamic_cast<const std::bad_alloc*>(&failure) != nullptr;
  const std::string cause =
      lacks_memory ? "memory ran out. Allow more, or give a smaller input" : failure.what();
  return error_json(as_sentence("fault: " + cause), "");
}

}  // namespace sortie::engine
