#include "render/calibration_responses.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "explain/wording.hpp"
#include "render/calibration_verdict.hpp"
#include "text/text.hpp"

namespace sortie::render {
namespace {

using calibrate::Basis;
using calibrate::ResponseFit;
using calibrate::TypeFit;

std::string_view name_of(Basis basis) {
  return calibrate::kBasisNames[static_cast<std::size_t>(basis)];
}

// In a straight line, delays included.
double mean_kmh(const ResponseFit& fit, const TypeFit& type) {
  return fit.free_flow_kmh / type.pace;
}

Json whole_seconds(double seconds) { return Json::rounded(seconds, 0); }

Json fitted_json(const ResponseFit& fit) {
  Json types = Json::array();
  for (const TypeFit& type : fit.types) {
    if (!type.time_to_dispatch && type.pace == 0) continue;
    types.push(Json::object(
        {{"id", type.id},
         {"mean_dispatch_s", type.time_to_dispatch
                                 ? whole_seconds(type.time_to_dispatch->mean_remaining().value())
                                 : Json()},
         {"dispatches", type.dispatches.count()},
         {"mean_kmh", type.pace > 0 ? Json::rounded(mean_kmh(fit, type), 1) : Json()},
         {"speed_basis", name_of(type.pace_basis)},
         {"drives", type.drives},
         {"rides", type.rides}}));
  }
  const bool has_turnout = fit.turnout_basis != Basis::kNone;
  const bool has_delay = fit.delay_basis != Basis::kNone;
  return Json::object(
      {{"call_types", types},
       {"dispatch_basis", name_of(fit.dispatch_basis)},
       {"queued_calls", fit.queued},
       {"turnout_s", has_turnout ? whole_seconds(fit.turnout.value()) : Json()},
       {"turnout_basis", name_of(fit.turnout_basis)},
       {"turnouts", fit.turnouts},
       {"delay_mean_ratio", has_delay ? Json::rounded(fit.delay_mean_ratio, 3) : Json()},
       {"varies_by_hour", !fit.slowness.empty()},
       {"drives", fit.drives},
       {"implausible_drives", fit.implausible},
       {"correlation", fit.has_speeds() ? Json::rounded(fit.correlation, 2) : Json()}});
}

Json side_json(const Responses& responses) {
  if (responses.sorted.empty()) return {};
  const auto mean = [&](const calibrate::Moments& part) {
    return 2 * part.count > responses.whole.count ? whole_seconds(part.mean()) : Json();
  };
  return Json::object({{"mean_s", mean(responses.whole)},
                       {"median_s", whole_seconds(responses.quantile(0.5))},
                       {"p90_s", whole_seconds(responses.quantile(0.9))},
                       {"until_sent_s", mean(responses.until_sent)},
                       {"on_way_s", mean(responses.on_way)},
                       {"job_s", mean(responses.job)}});
}

void add_pair(Json& object, const ResponsePair& pair, bool is_overloaded) {
  object.add("calls", pair.logged.sorted.size());
  object.add("logged", side_json(pair.logged));
  object.add("simulated", is_overloaded ? Json() : side_json(pair.simulated));
}

Json check_json(const LogCheck& check, const System& system) {
  Json object = Json::object({{"from", log_time(check.from)},
                              {"to", log_time(check.to)},
                              {"replications", check.replications}});
  add_pair(object, check.all, check.is_overloaded);
  Json& types = object.add("by_type", Json::array());
  for (const CallTypeIndex need : check.by_need.indices()) {
    if (check.by_need[need].logged.sorted.empty()) continue;
    add_pair(types.push(Json::object({{"id", system.call_types[need].id}})), check.by_need[need],
             check.is_overloaded);
  }
  return object;
}

// "1.5 min for type 1, 2.0 min for type 2", or the figure alone if all have the same.
std::string by_type(const ResponseFit& fit,
                    const std::function<std::string(const TypeFit&)>& figure_of) {
  std::vector<std::string> figures;
  std::vector<std::string> parts;
  for (const TypeFit& type : fit.types) {
    if (std::string figure = figure_of(type); !figure.empty()) {
      parts.push_back(fmt::format("{} for type {}", figure, printable(type.id)));
      figures.push_back(std::move(figure));
    }
  }
  if (!figures.empty() && std::ranges::count(figures, figures.front()) == std::ssize(figures))
    return figures.front();
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string dispatch_sentence(const ResponseFit& fit) {
  std::size_t calls = 0;
  for (const TypeFit& type : fit.types) calls += type.dispatches.count();
  const std::string means = by_type(fit, [](const TypeFit& type) {
    return type.time_to_dispatch ? explain::minutes(type.time_to_dispatch->mean_remaining()) : "";
  });
  if (calls == 0) {
    return fmt::format("Time to dispatch: {}. The log has no times of dispatch, so it is {}.",
                       means,
                       fit.dispatch_basis == Basis::kAssumed
                           ? "assumed"
                           : "the part of a response that distance and turnout do not explain");
  }
  return fmt::format(
      "Time to dispatch: {}, from {}{}. Another {} may have waited for a unit, and are left out.",
      means, explain::counted(calls, "call"),
      fit.dispatch_basis == Basis::kInferred ? " until en route, less the turnout" : "",
      fit.queued);
}

std::string turnout_sentence(const ResponseFit& fit) {
  const std::string trips = explain::counted(fit.turnouts, "ambulance trip");
  return fmt::format("Turnout: {:.0f} s, {}.", fit.turnout.value(),
                     fit.turnout_basis == Basis::kMeasured ? "from " + trips
                     : fit.turnout_basis == Basis::kInferred
                         ? "the part of " + trips + " that distance does not explain"
                         : "assumed for want of times of both dispatch and en route");
}

std::string speed_sentence(const ResponseFit& fit) {
  const std::string speeds = by_type(fit, [&](const TypeFit& type) {
    if (type.drives == 0) return std::string();
    return fmt::format("{:.0f} km/h{}", mean_kmh(fit, type),
                       type.pace_basis == Basis::kTuned ? " (tuned)" : "");
  });
  return fmt::format(
      "Mean speed to a scene, as the crow flies: {}. It is from {} {}.{}{}", speeds,
      explain::counted(fit.drives, "drive"),
      fit.knows_starts ? "that began at a unit's station or its last job"
                       : "taken to begin at the nearest station",
      fit.implausible > 0 ? fmt::format(" Another {} took implausible times.", fit.implausible)
                          : "",
      fit.is_by_road ? " The system has it as factors on the roads' own times." : "");
}

std::string hours_sentence(const ResponseFit& fit) {
  using calibrate::kDayHours;
  if (fit.slowness.empty()) return "The hour of the day makes no clear difference to speed.";
  const auto quickest = std::ranges::min_element(fit.slowness);
  const auto slowest = std::ranges::max_element(fit.slowness);
  const auto when = [&](auto place) {
    const auto hour = static_cast<std::size_t>(place - fit.slowness.begin());
    return fmt::format("{:02}:00{}", hour % kDayHours, hour >= kDayHours ? " at weekends" : "");
  };
  return fmt::format("Speed by the hour: from {:.0f}% of the mean at {} to {:.0f}% at {}.",
                     100 / *slowest, when(slowest), 100 / *quickest, when(quickest));
}

std::string response_row(std::string_view name, const ResponsePair& pair) {
  if (pair.logged.sorted.empty() || pair.simulated.sorted.empty()) return {};
  const auto minutes = minutes_to_a_tenth;
  return fmt::format("{:>9}  {:>9}  {:>9}  {:>9}  {:>9}  {}\n", pair.logged.sorted.size(),
                     minutes(pair.logged.whole.mean()), minutes(pair.simulated.whole.mean()),
                     minutes(pair.logged.quantile(0.9)), minutes(pair.simulated.quantile(0.9)),
                     printable(name));
}

}  // namespace

std::string minutes_to_a_tenth(double seconds) {
  return fmt::format("{:.1f} min", Seconds(seconds) / kMinute);
}

void add_responses_json(Json& report, const Calibrated& calibrated) {
  const CalibrationVerdict verdict = verdict_on(calibrated);
  Json advice = Json::array();
  for (const auto& [cause, text] : verdict.advice)
    advice.push(Json::object({{"cause", cause}, {"text", text}}));
  report.add(
      "verdict",
      Json::object(
          {{"level", CalibrationVerdict::kLevelNames[static_cast<std::size_t>(verdict.level)]},
           {"headline", verdict.headline},
           {"evidence", verdict.evidence},
           {"advice", advice}}));
  const ResponseStudy& study = calibrated.responses;
  report.add("fitted", fitted_json(study.fit));
  if (study.check) report.add("responses", check_json(*study.check, study.system.value()));
}

std::vector<std::string> fitted_sentences(const Calibrated& calibrated) {
  const ResponseFit& fit = calibrated.responses.fit;
  std::vector<std::string> sentences;
  if (fit.dispatch_basis != Basis::kNone) sentences.push_back(dispatch_sentence(fit));
  if (fit.turnout_basis != Basis::kNone) sentences.push_back(turnout_sentence(fit));
  if (!fit.has_speeds()) return sentences;
  sentences.push_back(speed_sentence(fit));
  sentences.push_back(hours_sentence(fit));
  sentences.push_back(fmt::format(
      "Spread: a drive strays by {:.0f}% of its mean{}.",
      100 * fit.delay_mean_ratio / (1 + fit.delay_mean_ratio),
      fit.delay_basis == Basis::kNone ? ", which is assumed, since the starts are in doubt" : ""));
  std::size_t rides = 0;
  for (const TypeFit& type : fit.types) rides += type.rides;
  sentences.push_back(
      rides > 0 ? fmt::format("Speed to hospital: from {}, as if each went to the nearest.",
                              explain::counted(rides, "ride"))
                : "Speed to hospital is not fitted, for want of timed rides.");
  return sentences;
}

std::string responses_text(const Calibrated& calibrated) {
  std::string text;
  const ResponseStudy& study = calibrated.responses;
  if (study.check && !study.check->is_overloaded) {
    text =
        "\nResponse times:            Mean       90th percentile\n"
        "    Calls     Logged  Simulated     Logged  Simulated  Type\n";
    for (const CallTypeIndex need : study.check->by_need.indices())
      text += response_row(study.system.value().call_types[need].id, study.check->by_need[need]);
    text += response_row("All ambulances", study.check->all);
  }
  const CalibrationVerdict verdict = verdict_on(calibrated);
  text += fmt::format("\n{}\n  {}\n", verdict.headline, verdict.evidence);
  for (const CalibrationVerdict::Advice& advice : verdict.advice)
    text += fmt::format("  - {}\n", trim(advice.text));
  return text;
}

}  // namespace sortie::render
