#include "cli/decision_flags.hpp"

#include <algorithm>
#include <limits>

#include "policy/factory.hpp"
#include "sortie/options.hpp"
#include "text/file.hpp"
#include "text/findings.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

std::string policy_help() {
  std::string help = "Default: " + policy_name({}) + ". One of";
  for (const std::string& name : policy_names()) {
    if (!name.starts_with(kRolloutPrefix)) help.append(" ").append(name).append(",");
  }
  return help + " rollout:RULE";
}

std::vector<std::string> station_rule_names() {
  return {"home", "nearest", "dmexclp", "preparedness"};
}

std::vector<Flag> shared_flags() {
  return {
      {"policy", "NAME", policy_help(), policy_names()},
      {"scenarios", "N", "Sampled futures for each decision"},
      {"horizon", "SECONDS", "How far each future looks ahead"},
      {"step", "SECONDS", "The arc model's period"},
      {"preset", "paper", "The paper's method: 15 scenarios, 7200 s, 1800 s periods"},
      {"integer", "", "Solve the itinerary second stage as a binary program"},
      {"exhaustive", "", "Score every alternative exactly, with no pruning"},
      {"move-ups", "", "Let a decision also move one idle unit to another station"},
      {"move-up-cost", "SECONDS", "The gain in penalised time that a move must beat (default 120)"},
      {"demand-scale", "FACTOR", "Look ahead as if calls came this much faster (default 1)"},
      {"deadline-ms", "N", "Answer within this time (default 2000)"},
      {"seed", "N", "Seed of the sampled futures (default 1)"},
      {"threads", "N", "Default: one for each core. It never changes a result"},
      {"station-rule", "NAME",
       "Where a rule sends free units: home, nearest, dmexclp, preparedness", station_rule_names()},
      {"threshold", "SECONDS", "The drive within which a rule counts a place as covered"},
      {"busy-fraction", "Q", "The chance, in DMEXCLP, that a unit is busy"},
      {"urgent-weight", "W", "A rule takes call types of this weight or more as urgent"},
      {"turn", "SECONDS", "How long matching expects a call to keep a unit (default 3300)"},
  };
}

std::optional<Seconds> read_span(const Arguments& arguments, std::string_view flag, Seconds least) {
  const auto value = arguments.number(flag, least.value(), PolicyOptions::kMaxHorizon.value());
  if (!value) return std::nullopt;
  return Seconds(*value);
}

RuleOptions read_rule_options(const Arguments& arguments) {
  RuleOptions options;
  if (const auto rule = arguments.choice("station-rule", station_rule_names())) {
    options.station_rule = static_cast<StationRule>(*rule);
  }
  options.threshold = read_span(arguments, "threshold", Seconds(1));
  options.busy_fraction = arguments.number("busy-fraction", 0, 0.99);
  options.urgent_weight = arguments.number("urgent-weight", 0, 1e6);
  options.turn = read_span(arguments, "turn", Seconds(1));
  return options;
}

}  // namespace

Flag system_flag() { return {"system", "FILE", "The system file: stations, call types, demand"}; }

api::System read_system_flag(const Arguments& arguments) {
  api::System system = api::System::load(path_from_utf8(arguments.required_text("system")));
  for (const std::string& warning : system.warnings()) {
    print_message("warning: " + as_sentence(warning));
  }
  return system;
}

std::vector<Flag> with_decision_flags(const std::vector<Flag>& own) {
  std::vector<Flag> flags{system_flag()};
  flags.insert(flags.end(), own.begin(), own.end());
  for (const Flag& shared : shared_flags()) {
    const auto replaces = [&](const Flag& flag) { return flag.name == shared.name; };
    if (std::none_of(own.begin(), own.end(), replaces)) flags.push_back(shared);
  }
  return flags;
}

PolicyOptions read_shared_options(const Arguments& arguments) {
  constexpr std::uint64_t kMostThreads = 256;
  const std::vector<std::string> presets{"paper"};
  PolicyOptions options;
  options.paper_preset = arguments.choice("preset", presets).has_value();
  options.scenarios = arguments.integer("scenarios", 1, PolicyOptions::kMaxScenarios);
  options.horizon = read_span(arguments, "horizon", Seconds(1));
  options.step = read_span(arguments, "step", PolicyOptions::kMinStep);
  options.integer = arguments.has("integer");
  options.exhaustive = arguments.has("exhaustive");
  const double move_up_cost =
      arguments.number("move-up-cost", 0, 1e9).value_or(api::kDefaultMoveUpCost);
  if (arguments.has("move-ups")) options.move_up_cost = Cost(move_up_cost);
  options.demand_scale =
      arguments.number("demand-scale", 0, PolicyOptions::kMaxDemandScale).value_or(1);
  options.seed = arguments.integer("seed", 0, std::numeric_limits<std::uint64_t>::max())
                     .value_or(options.seed);
  options.threads = arguments.integer("threads", 0, kMostThreads).value_or(options.threads);
  options.rules = read_rule_options(arguments);
  return options;
}

PolicyOptions read_policy_options(const Arguments& arguments) {
  PolicyOptions options = read_shared_options(arguments);
  const std::string name = arguments.text("policy").value_or("default");
  if (!same_keyword(name, "default")) options.policy = checked_policy_name(name);
  return options;
}

std::string checked_policy_name(std::string_view name) {
  const std::vector<std::string> names = policy_names();
  return names[parse_choice("policy", name, names)];
}

std::optional<std::chrono::milliseconds> read_deadline(const Arguments& arguments) {
  constexpr std::uint64_t kDayInMilliseconds = 86'400'000;
  const std::optional<std::uint64_t> count =
      arguments.integer("deadline-ms", 0, kDayInMilliseconds);
  if (!count) return std::nullopt;
  return std::chrono::milliseconds(*count);
}

}  // namespace sortie::cli
