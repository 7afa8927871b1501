#include "api/options.hpp"

#include <fmt/format.h>

#include "sortie/error.hpp"

namespace sortie::api {
namespace {

std::optional<double> within(std::string_view field, std::optional<double> value, double least,
                             double most) {
  if (value && !(*value >= least && *value <= most)) {
    throw InputError(fmt::format("{} is {}. Give from {} to {}", field, *value, least, most));
  }
  return value;
}

std::optional<Seconds> checked_span(std::string_view field, std::optional<double> seconds,
                                    Seconds least = Seconds(1)) {
  if (!within(field, seconds, least.value(), PolicyOptions::kMaxHorizon.value()))
    return std::nullopt;
  return Seconds(*seconds);
}

sortie::StationRule inner_station_rule(StationRule rule) {
  switch (rule) {
    case StationRule::kHome:
      return sortie::StationRule::kHome;
    case StationRule::kNearest:
      return sortie::StationRule::kNearest;
    case StationRule::kDmexclp:
      return sortie::StationRule::kDmexclp;
    case StationRule::kPreparedness:
      return sortie::StationRule::kPreparedness;
  }
  throw InputError("station_rule is not one of the values of StationRule. Give one, or none");
}

RuleOptions rule_options(const Options& options) {
  RuleOptions rules{.threshold = checked_span("threshold_s", options.threshold_s),
                    .busy_fraction = within("busy_fraction", options.busy_fraction, 0, 0.99),
                    .urgent_weight = within("urgent_weight", options.urgent_weight, 0, 1e6),
                    .turn = checked_span("turn_s", options.turn_s)};
  if (options.station_rule) rules.station_rule = inner_station_rule(*options.station_rule);
  return rules;
}

}  // namespace

PolicyOptions policy_options(const Options& options) {
  PolicyOptions converted{.policy = options.policy,
                          .paper_preset = options.paper_preset,
                          .scenarios = options.scenarios,
                          .horizon = checked_span("horizon_s", options.horizon_s),
                          .step = checked_span("step_s", options.step_s, PolicyOptions::kMinStep),
                          .integer = options.integer,
                          .exhaustive = options.exhaustive,
                          .demand_scale = options.demand_scale,
                          .seed = options.seed,
                          .threads = checked_threads(options.threads),
                          .rules = rule_options(options)};
  within("move_up_cost_s", options.move_up_cost_s, 0, 1e9);
  if (options.move_ups) converted.move_up_cost = Cost(options.move_up_cost_s);
  return converted;
}

std::size_t checked_threads(std::size_t threads) {
  within("threads", static_cast<double>(threads), 0, 256);
  return threads;
}

std::optional<std::chrono::milliseconds> checked_deadline(
    std::optional<std::chrono::milliseconds> deadline) {
  if (deadline && (deadline->count() < 0 || *deadline > std::chrono::hours(24))) {
    throw InputError("deadline must be from 0 to 24 hours. For none, give std::nullopt");
  }
  return deadline;
}

}  // namespace sortie::api
