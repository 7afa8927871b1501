#include "cli/simulate_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "calibrate/log/plausibility.hpp"
#include "cli/decision_flags.hpp"
#include "cli/log_flags.hpp"
#include "formats/limits.hpp"
#include "policy/factory.hpp"
#include "render/calibration_report.hpp"
#include "sortie/error.hpp"
#include "study/log_replay.hpp"
#include "study/policy_label.hpp"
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
  const std::string label = label_of_entry(typed);
  const Arguments named =
      shared.with("policy", label.substr(is_yardstick(label) ? kYardstickPrefix.size() : 0));
  const std::string name = read_decision_options(named).policy;
  try {
    const Arguments own = read_settings(settings);
    const Arguments arguments = named.overridden_by(own);
    engine::Options options = read_decision_options(arguments);
    if (!arguments.has("deadline-ms")) options.deadline.reset();
    if (!own.has("threads")) options.threads = 1;
    if (!own.has("integer") && policy_name(options) != "itinerary") options.integer = false;
    if (is_yardstick(label)) return make_yardstick(options, settings);
    return make_contender((name.empty() ? "default" : name) + std::string(settings), options);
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
  const std::uint64_t count =
      flag_value("shard", typed.substr(slash + 1)).integer(1, kMostReplications);
  return {flag_value("shard", typed.substr(0, slash)).integer(1, count), count};
}

Departures read_departures(const Arguments& arguments) {
  Departures departures{arguments.number("lognormal", 0, Departures::kMostSpread),
                        arguments.number("override", 0, 1).value_or(0)};
  const std::optional<std::size_t> with = arguments.choice("override-with", override_names());
  if (with && !arguments.has("override"))
    reject_flag("override-with", "no order is overridden. Add a share, such as --override 0.2");
  if (with) departures.override_with = static_cast<OverrideWith>(*with);
  return departures;
}

std::vector<std::string> entry_names() {
  std::vector<std::string> names = policy_names();
  names.emplace_back("ideal");
  return names;
}

std::optional<Seconds> read_from_flag(const Arguments& arguments) {
  const std::optional<std::string> typed = arguments.text("from");
  if (!typed) return std::nullopt;
  std::optional<Timestamp> time = parse_timestamp(*typed);
  if (!time) time = parse_timestamp(*typed + " 00:00");
  if (!time) reject_flag("from", "found " + in_quotes(*typed) + ". Give a date as 2026-03-06");
  return time->since(calibrate::kLogEpoch);
}

void drop_early_strays(calibrate::CallLog& log) {
  const std::size_t strays = calibrate::count_early_strays(log.calls);
  if (strays == 0) return;
  const auto date_of = [&](std::size_t call) {
    const std::string time = format_timestamp(calibrate::kLogEpoch.plus(log.calls[call].received));
    return time.substr(0, time.find('T'));
  };
  log.account.warnings.push_back(
      fmt::format("The replay starts on {0}, and leaves out {1} of the calls that came long before "
                  "the rest. To start with the first, add --from {2}.",
                  date_of(strays), strays, date_of(0)));
  log.calls.erase(log.calls.begin(), log.calls.begin() + static_cast<std::ptrdiff_t>(strays));
}

void tell_of_log(const calibrate::CallLog& log) {
  for (const std::string& line : render::log_lines(log)) print_message(line);
  for (const std::string& assumption : log.account.assumptions) print_message(assumption);
  for (const std::string& warning : log.account.warnings) print_message("warning: " + warning);
}

}  // namespace

std::vector<Flag> plan_flags() {
  return {
      {"policy", "A,B,...",
       "Default: closest,matching,default,practice. `default`, or `sortie`, is Sortie's own. An "
       "entry may have flags of its own, as in "
       "arc@step=600@scenarios=15. `ideal` adds a bound: idle units placed ideally and at once",
       entry_names()},
      {"fleet", "N,M,...", "Use only the first so many units and stations"},
      {"start", "\"DAY HH:MM\"", "When scoring begins (default \"mon 00:00\")"},
      {"hours", "H", "How long it lasts (default 24)"},
      {"replications", "N", "Runs of each policy and fleet size (default 10)"},
      {"warm-up", "H", "Hours of unscored calls before the start"},
      {"tail", "H", "Hours of unscored calls after the end"},
      {"lognormal", "SPREAD",
       "Make service times log-normal, with this standard deviation over the mean"},
      {"override", "SHARE", "Have the dispatcher override this share of the orders, such as 0.2"},
      {"override-with", "practice|next-nearest",
       "What the dispatcher does instead (default practice)"},
      {"shard", "I/N", "Run only part I of N, counted from 1; `sortie merge` joins their CSVs"},
      {"seed", "N", "Seed of the calls and of the sampled futures (default 1)"},
      {"deadline-ms", "N", "Time limit of each decision (default: none)"},
  };
}

StudyPlan read_plan(const Arguments& arguments) {
  const engine::Options shared = read_decision_options(arguments.with("policy", "default"));
  StudyPlan plan{.shard = read_shard(arguments), .threads = shared.threads};
  std::vector<std::string> entries = arguments.list("policy");
  if (entries.empty()) entries = {"closest", "matching", "default", "practice"};
  for (const std::string& entry : entries) plan.contenders.add(read_contender(arguments, entry));
  for (const std::string& size : arguments.list("fleet")) {
    plan.fleets.push_back(flag_value("fleet", size).integer(1, limits::kUnits));
  }
  plan.setting = {.seed = shared.seed,
                  .start = read_start(arguments),
                  .span = read_hours(arguments, "hours", 0.01, plan.setting.span),
                  .warm_up = read_hours(arguments, "warm-up", 0, {}),
                  .tail = read_hours(arguments, "tail", 0, {}),
                  .departures = read_departures(arguments)};
  plan.replications =
      arguments.integer("replications", 1, kMostReplications).value_or(plan.replications);
  return plan;
}

std::vector<Flag> replay_flags() {
  std::vector<Flag> flags{
      {"calls", "LOG",
       "Replay the calls of this log: all of it, unless --hours is given. Repeat it for a log in "
       "several files"},
      {"from", "DATE", "With --calls: when scoring begins, such as 2026-03-06"}};
  for (const Flag& flag : log_flags()) flags.push_back(flag);
  return flags;
}

void plan_replay(const Arguments& arguments, const engine::LoadedSystem& system, StudyPlan& plan) {
  if (!arguments.has("calls")) {
    for (const Flag& flag : replay_flags()) {
      if (arguments.has(flag.name)) reject_flag(flag.name, "this is for a log. Add --calls LOG");
    }
    return;
  }
  calibrate::CallLog log = load_log_for(system, arguments.all("calls"), arguments);
  if (log.whole_days) {
    reject_flag("time", log.name +
                            " has dates but no time of day, so it cannot be replayed. Name "
                            "a column that has the time");
  }
  if (!arguments.has("from")) drop_early_strays(log);
  tell_of_log(log);
  replay_log(system.model, std::move(log.calls),
             {.from = read_from_flag(arguments),
              .keeps_start = arguments.has("start"),
              .keeps_span = arguments.has("hours")},
             plan);
}

}  // namespace sortie::cli
