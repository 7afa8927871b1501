#include "study/log_replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "calibrate/log/call_log.hpp"
#include "sim/world.hpp"
#include "text/timestamp.hpp"

namespace sortie {
namespace {

using LoggedCalls = std::vector<calibrate::ObservedCall>;

Seconds whole_weeks(Seconds time) { return kWeek * std::floor(time / kWeek); }

// When scoring begins, on the log's clock.
Seconds replay_start(const LogStretch& stretch, const LoggedCalls& calls, const Setting& setting) {
  const Seconds first = kHour * std::floor(calls.front().received / kHour);
  const Seconds start = stretch.from.value_or(first + setting.warm_up);
  if (!stretch.keeps_start) return start;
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

// Keeps the calls of the stretch, and puts them on the study's clock.
LoggedCalls cut_to_setting(const LogStretch& stretch, LoggedCalls calls, Setting& setting) {
  const std::string extent =
      fmt::format("The log runs from {} to {}",
                  format_timestamp(calibrate::kLogEpoch.plus(calls.front().received)),
                  format_timestamp(calibrate::kLogEpoch.plus(calls.back().received)));
  const Seconds start = replay_start(stretch, calls, setting);
  if (!stretch.keeps_span) {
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
    throw InputError(fmt::format("--calls: no call falls in the hours to be scored. {}, so check "
                                 "--from, --start, --warm-up and --hours",
                                 extent),
                     "--calls");
  }
  if (static_cast<double>(calls.size()) > StudyPlan::kMaxCallsPerRun) {
    throw InputError(
        fmt::format("--calls: a run may have at most {:.0f} calls. Limit it with --hours",
                    StudyPlan::kMaxCallsPerRun),
        "--calls");
  }
  return calls;
}

}  // namespace

void replay_log(const System& system, LoggedCalls calls, const LogStretch& stretch,
                StudyPlan& plan) {
  // Replications share the log's calls, and differ in how each trip and job goes.
  plan.calls = [calls = cut_to_setting(stretch, std::move(calls), plan.setting), &system,
                seed = plan.setting.seed](std::size_t replication) {
    const RandomStream stream = RandomStream(seed, Purpose::kWorld).branch(replication);
    std::vector<FutureCall> arrivals;
    arrivals.reserve(calls.size());
    for (std::size_t number = 0; number < calls.size(); ++number) {
      const calibrate::ObservedCall& call = calls[number];
      raise_call(system, call.received, call.type, call.location, stream.branch(number), arrivals);
    }
    draw_times_to_dispatch(system, seed, replication, arrivals);
    return arrivals;
  };
}

}  // namespace sortie
