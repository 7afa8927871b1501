#include "rules/rule.hpp"

#include <array>
#include <utility>

#include "model/waiting.hpp"
#include "rules/dispatchers.hpp"
#include "sortie/error.hpp"

namespace sortie {
namespace {

struct RuleEntry {
  std::string_view name;
  std::unique_ptr<Dispatcher> (*make_dispatcher)(const System&, const RuleOptions&);
  StationRule station_rule;
  bool is_published = true;
};

constexpr std::array kRules{
    RuleEntry{"closest", make_closest, StationRule::kNearest},
    RuleEntry{"andersson", make_andersson, StationRule::kPreparedness},
    RuleEntry{"lee", make_lee, StationRule::kPreparedness},
    RuleEntry{"mayorga", make_mayorga, StationRule::kHome},
    RuleEntry{"bandara", make_bandara, StationRule::kHome},
    RuleEntry{"jagtenberg", make_jagtenberg, StationRule::kHome},
    RuleEntry{"matching", make_matching, StationRule::kDmexclp, false},
    RuleEntry{"practice", make_practice, StationRule::kHome, false},
};

}  // namespace

Rule::Rule(Round round, std::unique_ptr<Dispatcher> dispatcher, StationChooser stations,
           bool moves_up)
    : round_(std::move(round)),
      dispatcher_(std::move(dispatcher)),
      stations_(std::move(stations)),
      moves_up_(moves_up) {}

std::optional<Seconds> Rule::review_in() const {
  return review_delay(round_.guards(), round_.plan());
}

Decision Rule::decide(const State& state, const Deadline& /*deadline*/) {
  Decision decision;
  decision.orders = plan(state, {}).orders();
  decision.review_in = review_in();
  if (round_.is_cut_short()) {
    decision.status = SolverStatus::kFallback;
    decision.warnings.emplace_back(
        "The state is too large for the rule, so some orders are simply for the nearest unit or "
        "station.");
  }
  if (!tried_every_move_up_)
    decision.warnings.emplace_back("The state is too large for the rule to weigh every move-up.");
  return decision;
}

const Plan& Rule::plan(const State& state, const PairFilter& filter) {
  round_.begin(state, filter);
  if (!state.calls.empty() && !round_.available().empty()) {
    dispatcher_->dispatch(round_);
    round_.meet_guards();
  }
  round_.queue_event_call();
  stations_.send_free_units(round_);
  if (moves_up_) tried_every_move_up_ = stations_.move_up(round_);
  return round_.plan();
}

std::vector<std::string> rule_names() {
  std::vector<std::string> names;
  names.reserve(kRules.size());
  for (const RuleEntry& rule : kRules) names.emplace_back(rule.name);
  return names;
}

std::unique_ptr<Rule> make_rule(const System& system, std::string_view name,
                                const RuleOptions& options, const Guards& guards) {
  std::string known;
  for (const RuleEntry& rule : kRules) {
    if (rule.name == name) {
      const StationRule station_rule = options.station_rule.value_or(rule.station_rule);
      const bool can_move_up = !rule.is_published || station_rule == StationRule::kMedian;
      return std::make_unique<Rule>(Round(system, guards), rule.make_dispatcher(system, options),
                                    StationChooser(system, station_rule, options),
                                    options.move_ups && can_move_up);
    }
    known.append(known.empty() ? "" : ", ").append(rule.name);
  }
  throw InputError("there is no rule \"" + std::string(name) + "\". Use one of " + known);
}

}  // namespace sortie
