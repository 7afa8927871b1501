#include "render/calibration_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "explain/wording.hpp"
#include "render/calibration_responses.hpp"
#include "render/duty_report.hpp"
#include "render/plan_report.hpp"
#include "text/text.hpp"

namespace sortie::render {
namespace {

double logged_hours(const Calibrated& calibrated) {
  return calibrate::total_length(calibrated.calibration.logged_time) / kHour;
}

double logged_calls_per_hour(const Calibrated& calibrated) {
  return static_cast<double>(calibrated.log.calls.size()) / logged_hours(calibrated);
}

IndexedVector<CallTypeIndex, std::size_t> calls_by_type(const calibrate::CallLog& log) {
  IndexedVector<CallTypeIndex, std::size_t> counts(log.types.size());
  for (const auto& call : log.calls) ++counts[call.type];
  return counts;
}

Json gaps_json(const calibrate::LoggedTime& logged_time) {
  Json gaps = Json::array();
  for (std::size_t i = 1; i < logged_time.size(); ++i) {
    gaps.push(Json::object(
        {{"from", log_time(logged_time[i - 1].to)}, {"to", log_time(logged_time[i].from)}}));
  }
  return gaps;
}

Json logged_types_json(const Calibrated& calibrated) {
  const auto mean = [](const std::optional<ServiceTime>& time) {
    return time ? Json::rounded(time->mean_remaining().value(), 0) : Json();
  };
  const auto counts = calls_by_type(calibrated.log);
  Json types = Json::array();
  for (const CallTypeIndex type : counts.indices()) {
    const calibrate::JobEstimate& job = calibrated.calibration.jobs[type];
    types.push(
        Json::object({{"id", calibrated.log.types[type]},
                      {"calls", counts[type]},
                      {"mean_scene_s", mean(job.scene)},
                      {"mean_handover_s", mean(job.handover)},
                      {"transport_share",
                       job.transport_share ? Json::rounded(*job.transport_share, 3) : Json()}}));
  }
  return types;
}

std::string coverage_text(const Calibrated& calibrated) {
  const calibrate::LoggedTime& logged_time = calibrated.calibration.logged_time;
  std::string text =
      fmt::format("{} to {}: {:.1f} days, {:.2f} calls an hour\n",
                  log_time(logged_time.front().from), log_time(logged_time.back().to),
                  logged_hours(calibrated) / 24, logged_calls_per_hour(calibrated));
  if (logged_time.size() == 1) return text;
  return text + fmt::format("  not counting {} in the log, the first from {} to {}\n",
                            explain::counted(logged_time.size() - 1, "gap"),
                            log_time(logged_time[0].to), log_time(logged_time[1].from));
}

std::string logged_types_text(const Calibrated& calibrated) {
  const auto mean = [](const std::optional<ServiceTime>& time) {
    return time ? explain::minutes(time->mean_remaining()) : "-";
  };
  const auto line = [](const auto&... cells) {
    return fmt::format("{:>9}  {:>9}  {:>11}  {:>11}  {}\n", cells...);
  };
  const auto counts = calls_by_type(calibrated.log);
  std::string text = line("Calls", "On scene", "Transported", "At hospital", "Type");
  for (const CallTypeIndex type : counts.indices()) {
    const calibrate::JobEstimate& job = calibrated.calibration.jobs[type];
    text += line(counts[type], mean(job.scene),
                 job.transport_share ? fmt::format("{:.0f}%", 100 * *job.transport_share) : "-",
                 mean(job.handover), printable(calibrated.log.types[type]));
  }
  return text;
}

std::string headed_list(std::string_view heading, const std::vector<std::string>& items) {
  if (items.empty()) return {};
  return fmt::format("\n{}:\n  - {}\n", heading, fmt::join(items, "\n  - "));
}

}  // namespace

Json calibration_json(const Calibrated& calibrated) {
  const calibrate::LogAccount& account = calibrated.log.account;
  const calibrate::Calibration& calibration = calibrated.calibration;
  Json skipped = Json::object();
  for (std::size_t reason = 0; reason < account.skipped.size(); ++reason) {
    const std::size_t count = account.skipped[reason].count;
    if (count > 0) skipped.add(calibrate::kSkipReasonNames[reason], count);
  }
  Json columns = Json::object();
  for (const auto& [role, title] : account.columns) columns.add(role, title);
  Json smoothing = Json::object();
  for (const auto& [factor, weight] : calibration.rates.smoothing) {
    smoothing.add(keyword_form(factor), weight ? Json(*weight) : Json());
  }
  Json report =
      Json::object({{"format", "sortie-calibration/1"},
                    {"rows", account.rows},
                    {"calls", calibrated.log.calls.size()},
                    {"skipped", skipped},
                    {"calls_per_hour", Json::rounded(logged_calls_per_hour(calibrated), 5)},
                    {"columns", columns},
                    {"from", log_time(calibration.logged_time.front().from)},
                    {"to", log_time(calibration.logged_time.back().to)},
                    {"hours", logged_hours(calibrated)},
                    {"gaps", gaps_json(calibration.logged_time)},
                    {"call_types", logged_types_json(calibrated)},
                    {"zones", calibration.zones.size()},
                    {"cell_km", calibration.cell_km ? Json(*calibration.cell_km) : Json()},
                    {"period_s", calibration.rates.shape.period_length().value()},
                    {"smoothing", smoothing},
                    {"assumptions", Json::array(account.assumptions)},
                    {"warnings", Json::array(account.warnings)},
                    {"missing", Json::array(calibrated.missing)},
                    {"files", Json::array(calibrated.files)}});
  if (calibrated.survey)
    add_plans_json(report, calibrated.log, *calibrated.survey, calibrated.plans);
  if (!calibrated.on_duty.empty()) report.add("on_duty", on_duty_json(calibrated.on_duty));
  add_responses_json(report, calibrated);
  return report;
}

std::string calibration_text(const Calibrated& calibrated) {
  const calibrate::Calibration& calibration = calibrated.calibration;
  const calibrate::LogAccount& account = calibrated.log.account;
  return fmt::format(
      "{}\n{}{}{}, with a rate for every {:.0f} min of the week\n\n{}{}{}{}{}{}{}{}\nWrote {} and "
      "{}\n",
      fmt::join(log_lines(calibrated.log), "\n"), coverage_text(calibrated),
      explain::counted(calibration.zones.size(), "zone"),
      calibration.cell_km ? fmt::format(" on a grid of {} km", *calibration.cell_km) : "",
      calibration.rates.shape.period_length() / kMinute, logged_types_text(calibrated),
      calibrated.survey ? plans_text(calibrated.log, *calibrated.survey, calibrated.plans) : "",
      on_duty_text(calibrated.on_duty), headed_list("Fitted", fitted_sentences(calibrated)),
      headed_list("Assumed", account.assumptions), headed_list("Warnings", account.warnings),
      headed_list("Still missing", calibrated.missing), responses_text(calibrated),
      fmt::join(calibrated.files.begin(), calibrated.files.end() - 1, ", "),
      calibrated.files.back());
}

std::string log_time(Seconds time) { return format_timestamp(calibrate::kLogEpoch.plus(time)); }

std::vector<std::string> log_lines(const calibrate::CallLog& log) {
  constexpr std::array<std::string_view, calibrate::kSkipReasonNames.size()> kReasons{
      "left out by --where", "without a readable time", "without a usable position",
      "far from the region", "repeating a call",        "of a type that the system lacks"};
  std::vector<std::string> lines{fmt::format("{}: {} in {}", printable(log.name),
                                             explain::counted(log.calls.size(), "call"),
                                             explain::counted(log.account.rows, "row"))};
  for (std::size_t reason = 0; reason < kReasons.size(); ++reason) {
    const auto& [count, example] = log.account.skipped[reason];
    if (count == 0) continue;
    lines.push_back(fmt::format("  {} {}", explain::counted(count, "row"), kReasons[reason]));
    if (!example.empty()) lines.back() += ", such as " + example;
  }
  std::vector<std::string> columns;
  for (const auto& [role, title] : log.account.columns) {
    columns.push_back(fmt::format("{} {}", role, in_quotes(title)));
  }
  lines.push_back(fmt::format("Columns: {}", fmt::join(columns, ", ")));
  return lines;
}

}  // namespace sortie::render
