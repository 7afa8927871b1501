#include "sortie/dispatcher.hpp"

#include <cmath>

#include "api/options.hpp"
#include "engine/advisor.hpp"
#include "engine/answer_json.hpp"
#include "explain/named_order.hpp"

namespace sortie::api {
namespace {

Order public_order(const sortie::System& system, const State& state, const sortie::Order& order) {
  const explain::NamedOrder named = explain::name_order(system, state, order);
  // Both lists of actions are in the same sequence.
  return {static_cast<Action>(named.action),
          named.unit,
          named.call,
          named.hospital,
          named.station,
          named.eta_s};
}

DecisionStatus public_status(SolverStatus status) {
  if (status == SolverStatus::kFallback) return DecisionStatus::kFallback;
  return status == SolverStatus::kDeadline ? DecisionStatus::kDeadline : DecisionStatus::kComplete;
}

}  // namespace

struct Dispatcher::Parts {
  System system;
  engine::Advisor advisor;
};

Dispatcher::Dispatcher(const System& system, const Options& options)
    : parts_(std::make_unique<Parts>(
          Parts{system, engine::Advisor(system.model(), policy_options(options),
                                        checked_deadline(options.deadline), system.codes())})) {}

Dispatcher::~Dispatcher() = default;
Dispatcher::Dispatcher(Dispatcher&& other) noexcept = default;
Dispatcher& Dispatcher::operator=(Dispatcher&& other) noexcept = default;

Decision Dispatcher::decide(std::string_view state_json) {
  const sortie::System& system = parts_->system.model();
  const engine::Answer answer = parts_->advisor.answer(state_json, "state", Deadline::Clock::now());
  Decision decision{.reason = answer.reason,
                    .warnings = answer.decision.warnings,
                    .status = public_status(answer.decision.status),
                    .scenarios = answer.decision.scenarios,
                    .json = engine::decision_json(system, answer).one_line()};
  for (const sortie::Order& order : answer.decision.orders) {
    decision.orders.push_back(public_order(system, answer.state, order));
  }
  for (const ScoredAlternative& scored : answer.decision.alternatives) {
    decision.alternatives.push_back({public_order(system, answer.state, scored.order),
                                     scored.cost.value(), scored.exact,
                                     scored.standard_error.value()});
  }
  // Rounded up as in the JSON, so that a timer in whole seconds does not fire before a hold limit.
  if (const auto& wait = answer.decision.review_in) decision.review_in_s = std::ceil(wait->value());
  return decision;
}

}  // namespace sortie::api
