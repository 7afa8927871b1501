#include "cli/simulate_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/contender.hpp"
#include "base/error.hpp"
#include "cli/decision_flags.hpp"
#include "formats/limits.hpp"
#include "policy/factory.hpp"
#include "text/text.hpp"
#include "text/timestamp.hpp"

namespace sortie::cli {
namespace {

constexpr std::uint64_t kMostReplications = 1'000'000'000;

// "a=1@b" as the decision flags "--a=1 --b".
Arguments read_settings(std::string_view settings) {
  std::vector<Flag> flags = with_decision_flags({});
  std::erase_if(flags,
                [](const Flag& flag) { return flag.name == "system" || flag.name == "policy"; });
  std::vector<std::string> names;
  names.reserve(flags.size());
  for (const Flag& flag : flags) names.push_back(flag.name);
  std::vector<std::string> words;
  while (!settings.empty()) {
    settings.remove_prefix(1);
    const std::string_view setting = settings.substr(0, settings.find('@'));
    const std::string_view name = setting.substr(0, setting.find('='));
    if (std::find(names.begin(), names.end(), name) == names.end()) {
      throw InputError(
          fmt::format("unknown setting {}. {}", in_quotes(name), name_hint(name, names)));
    }
    words.push_back("--" + std::string(setting));
    settings.remove_prefix(setting.size());
  }
  return {{.name = "simulate", .usage = "--policy NAME@FLAG=VALUE", .flags = flags}, words};
}

// An entry is a name and then any settings of its own, which override the command's flags.
Contender read_contender(const Arguments& shared, std::string_view entry) {
  const std::string_view typed = entry.substr(0, entry.find('@'));
  const std::string_view settings = entry.substr(typed.size());
  const bool is_default = same_keyword(typed, "default");
  const std::string name = is_default ? "default" : checked_policy_name(typed);
  try {
    const Arguments own = read_settings(settings);
    const Arguments arguments = shared.overridden_by(own);
    PolicyOptions options = read_shared_options(arguments);
    if (!is_default) options.policy = name;
    if (!own.has("threads")) options.threads = 1;
    if (!own.has("integer") && policy_name(options) != "itinerary") options.integer = false;
    return api::make_contender(name + std::string(settings), options, read_deadline(arguments));
  } catch (const InputError& error) {
    reject_flag("policy", fmt::format("in {}, {}", in_quotes(entry), error.what()));
  }
}

Seconds read_start(const Arguments& arguments) {
  const std::string typed = arguments.text("start").value_or("mon");
  const std::string_view text = trim(typed);
  const std::string_view day_text = text.substr(0, text.find(' '));
  const std::string_view time_text = trim(text.substr(day_text.size()));
  const std::optional<int> day = parse_weekday(day_text);
  const std::optional<Seconds> time = time_text.empty() ? Seconds{} : parse_time_of_day(time_text);
  if (!day || !time) {
    reject_flag("start", fmt::format("found {}. Give a weekday and a time in quotes, such as "
                                     "\"fri 18:00\"",
                                     in_quotes(typed)));
  }
  const Seconds start = kDay * *day + *time;
  return start < kWeek ? start : start - kWeek;
}

Seconds read_hours(const Arguments& arguments, std::string_view flag, double least, Seconds usual) {
  return kHour * arguments.number(flag, least, StudyPlan::kMaxSpan / kHour).value_or(usual / kHour);
}

Shard read_shard(const Arguments& arguments) {
  const std::string typed = arguments.text("shard").value_or("1/1");
  const std::size_t slash = typed.find('/');
  if (slash == std::string::npos) {
    reject_flag("shard", fmt::format("found {}. Give I/N, such as 2/8 for the second of 8 parts",
                                     in_quotes(typed)));
  }
  const std::uint64_t count = parse_integer("shard", typed.substr(slash + 1), 1, kMostReplications);
  return {parse_integer("shard", typed.substr(0, slash), 1, count), count};
}

}  // namespace

std::vector<Flag> plan_flags() {
  return {
      {"policy", "A,B,...",
       "Default: closest,matching,default. An entry may have flags of its own, as in "
       "arc@step=600@scenarios=15",
       policy_names()},
      {"fleet", "N,M,...", "Use only the first so many units and stations"},
      {"start", "\"DAY HH:MM\"", "When scoring begins (default \"mon 00:00\")"},
      {"hours", "H", "How long it lasts (default 24)"},
      {"replications", "N", "Runs of each policy and fleet size (default 10)"},
      {"warm-up", "H", "Hours of unscored calls before the start"},
      {"tail", "H", "Hours of unscored calls after the end"},
      {"shard", "I/N", "Run only part I of N, counted from 1; `sortie merge` joins their CSVs"},
      {"seed", "N", "Seed of the calls and of the sampled futures (default 1)"},
      {"deadline-ms", "N", "Time limit of each decision (default: none)"},
  };
}

StudyPlan read_plan(const Arguments& arguments) {
  const PolicyOptions shared = read_shared_options(arguments);
  read_deadline(arguments);  // So that a bad one is not blamed on the first policy.
  StudyPlan plan{.shard = read_shard(arguments), .threads = shared.threads};
  std::vector<std::string> entries = arguments.list("policy");
  if (entries.empty()) entries = {"closest", "matching", "default"};
  for (const std::string& entry : entries) plan.contenders.add(read_contender(arguments, entry));
  for (const std::string& size : arguments.list("fleet")) {
    plan.fleets.push_back(parse_integer("fleet", size, 1, limits::kUnits));
  }
  plan.setting = {.seed = shared.seed,
                  .start = read_start(arguments),
                  .span = read_hours(arguments, "hours", 0.01, plan.setting.span),
                  .warm_up = read_hours(arguments, "warm-up", 0, {}),
                  .tail = read_hours(arguments, "tail", 0, {})};
  plan.replications =
      arguments.integer("replications", 1, kMostReplications).value_or(plan.replications);
  return plan;
}

}  // namespace sortie::cli
