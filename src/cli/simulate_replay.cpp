#include "cli/simulate_replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/log_flags.hpp"
#include "render/calibration_report.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

using LoggedCalls = std::vector<calibrate::ObservedCall>;

Seconds whole_weeks(Seconds time) { return kWeek * std::floor(time / kWeek); }

// When scoring begins, on the log's clock.
Seconds replay_start(const Arguments& arguments, const LoggedCalls& calls, const Setting& setting) {
  const Seconds first = kHour * std::floor(calls.front().received / kHour);
  Seconds start = first + setting.warm_up;
  if (const std::optional<std::string> typed = arguments.text("from")) {
    std::optional<Timestamp> time = parse_timestamp(*typed);
    if (!time) time = parse_timestamp(*typed + " 00:00");
    if (!time) reject_flag("from", "found " + in_quotes(*typed) + ". Give a date as 2026-03-06");
    start = time->since(calibrate::kLogEpoch);
  }
  if (!arguments.has("start")) return start;
  const Seconds same_week = whole_weeks(start) + setting.start;
  return same_week < start ? same_week + kWeek : same_week;
}

// Takes whole weeks out of long silences, which leaves every call its weekday and hour.
void close_gaps(LoggedCalls& calls, Seconds start) {
  Seconds previous = start;
  Seconds removed;
  for (calibrate::ObservedCall& call : calls) {
    if (call.received < start) continue;
    removed += whole_weeks(std::max(Seconds{}, call.received - previous - kDay));
    previous = call.received;
    call.received -= removed;
  }
}

void tell_of_log(const calibrate::CallLog& log) {
  for (const std::string& line : render::log_lines(log)) print_message(line);
  for (const std::string& assumption : log.account.assumptions) print_message(assumption);
  for (const std::string& warning : log.account.warnings) print_message("warning: " + warning);
}

// Keeps the calls of the stretch that the flags ask for, and puts them on the study's clock.
LoggedCalls cut_to_setting(const Arguments& arguments, LoggedCalls calls, Setting& setting) {
  const std::string extent =
      fmt::format("The log runs from {} to {}",
                  format_timestamp(calibrate::kLogEpoch.plus(calls.front().received)),
                  format_timestamp(calibrate::kLogEpoch.plus(calls.back().received)));
  const Seconds start = replay_start(arguments, calls, setting);
  if (!arguments.has("hours")) {
    close_gaps(calls, start);
    setting.span = kHour * (std::floor((calls.back().received - start) / kHour) + 1);
  }
  setting.start = start - whole_weeks(start);
  for (calibrate::ObservedCall& call : calls) call.received -= whole_weeks(start);
  std::erase_if(calls, [&](const calibrate::ObservedCall& call) {
    return call.received < setting.start - setting.warm_up ||
           call.received >= setting.end() + setting.tail;
  });
  const auto is_scored = [&](const calibrate::ObservedCall& call) {
    return call.received >= setting.start && call.received < setting.end();
  };
  if (std::ranges::none_of(calls, is_scored)) {
    reject_flag("calls", fmt::format("no call falls in the hours to be scored. {}, so check "
                                     "--from, --start, --warm-up and --hours",
                                     extent));
  }
  if (static_cast<double>(calls.size()) > StudyPlan::kMaxCallsPerRun) {
    reject_flag("calls", fmt::format("a run may have at most {:.0f} calls. Limit it with --hours",
                                     StudyPlan::kMaxCallsPerRun));
  }
  return calls;
}

}  // namespace

std::vector<Flag> replay_flags() {
  std::vector<Flag> flags{
      {"calls", "LOG", "Replay the calls of this log: all of it, unless --hours is given"},
      {"from", "DATE", "With --calls: when scoring begins, such as 2026-03-06"}};
  for (const Flag& flag : log_flags()) flags.push_back(flag);
  return flags;
}

void plan_replay(const Arguments& arguments, const api::System& system, StudyPlan& plan) {
  const std::optional<std::filesystem::path> path = arguments.path("calls");
  if (!path) {
    for (const Flag& flag : replay_flags()) {
      if (arguments.has(flag.name)) reject_flag(flag.name, "this is for a log. Add --calls LOG");
    }
    return;
  }
  calibrate::CallLog log = load_log_for(system, *path, arguments);
  if (log.whole_days) {
    reject_flag("time", log.name +
                            " has dates but no time of day, so it cannot be replayed. Name "
                            "a column that has the time");
  }
  tell_of_log(log);
  // Replications share the log's calls, and differ in how each trip and job goes.
  plan.calls = [calls = cut_to_setting(arguments, std::move(log.calls), plan.setting),
                &model = system.model(), seed = plan.setting.seed](std::size_t replication) {
    const RandomStream stream = RandomStream(seed, Purpose::kWorld).branch(replication);
    std::vector<FutureCall> arrivals;
    arrivals.reserve(calls.size());
    for (const calibrate::ObservedCall& call : calls) {
      arrivals.push_back({call.received, call.type, call.location,
                          draw_job(model, call.type, stream.branch(arrivals.size()))});
    }
    return arrivals;
  };
}

}  // namespace sortie::cli
