#include "render/calibration_page.hpp"

#include <algorithm>

#include "render/asset.hpp"
#include "render/calibration_responses.hpp"
#include "render/html_map.hpp"
#include "render/html_text.hpp"
#include "study/results.hpp"

namespace sortie::render {
namespace {

using calibrate::kWeekHours;

// Every second percentile. The ends are drawn in a little, since a fitted curve has none.
Json percentiles_json(const std::function<double(double share)>& quantile) {
  constexpr int kSteps = 50;
  Json curve = Json::array();
  for (int step = 0; step <= kSteps; ++step) {
    const double share = std::clamp(static_cast<double>(step) / kSteps, 0.001, 0.999);
    curve.push(Json::rounded(quantile(share), 0));
  }
  return curve;
}

Json response_curves_json(const ResponsePair& pair, bool is_overloaded) {
  const auto curve = [](const Responses& responses) {
    if (responses.sorted.empty()) return Json();
    return percentiles_json([&](double share) { return responses.quantile(share); });
  };
  return Json::object(
      {{"logged", curve(pair.logged)}, {"model", is_overloaded ? Json() : curve(pair.simulated)}});
}

Json check_curves_json(const LogCheck& check) {
  Json types = Json::array();
  for (const ResponsePair& pair : check.by_need) {
    if (!pair.logged.sorted.empty()) types.push(response_curves_json(pair, check.is_overloaded));
  }
  Json logged = Json::array();
  Json model = Json::array();
  for (const ResponsePair& hour : check.by_hour) {
    logged.push(Json::rounded(hour.logged.whole.mean(), 0));
    model.push(check.is_overloaded ? Json() : Json::rounded(hour.simulated.whole.mean(), 0));
  }
  return Json::object({{"all", response_curves_json(check.all, check.is_overloaded)},
                       {"types", types},
                       {"hours", Json::object({{"logged", logged}, {"model", model}})}});
}

Json durations_json(const Calibrated& calibrated) {
  Json figures = Json::array();
  const auto add = [&](const char* span, const std::string& type,
                       const calibrate::DurationSample& seen,
                       const std::optional<ServiceTime>& fitted) {
    if (!fitted || !seen.is_enough()) return;
    figures.push(Json::object(
        {{"span", span},
         {"type", type},
         {"count", seen.count()},
         {"mean", Json::rounded(seen.mean(), 0)},
         {"form", fitted->lognormal ? "Log-normal" : "Fixed + exponential"},
         {"logged", percentiles_json([&](double share) { return seen.quantile(share); })},
         {"model", percentiles_json([&](double share) {
            return calibrate::quantile_of(*fitted, share).value();
          })}}));
  };
  for (const calibrate::TypeFit& type : calibrated.responses.fit.types)
    add("To dispatch", type.id, type.dispatches, type.time_to_dispatch);
  for (const CallTypeIndex type : calibrated.log.types.indices()) {
    const calibrate::JobEstimate& job = calibrated.calibration.jobs[type];
    add("On scene", calibrated.log.types[type], job.scenes, job.scene);
    add("At hospital", calibrated.log.types[type], job.handovers, job.handover);
  }
  for (const calibrate::NeedType& need : calibrated.plans.need_types) {
    if (!calibrated.is_refit) add("On scene", need.id, need.job.scenes, need.job.scene);
  }
  return figures;
}

Json rounded_list(std::span<const double> values, int decimals) {
  Json list = Json::array();
  for (const double value : values) list.push(Json::rounded(value, decimals));
  return list;
}

// Calls an hour: by zone as fitted, and by the hour of the week as fitted and as logged.
Json demand_json(const Calibrated& calibrated) {
  const auto& [shape, rates, smoothing] = calibrated.calibration.rates;
  std::vector<double> by_zone(shape.zones);
  std::vector<double> by_period(shape.periods());
  for (std::size_t cell = 0; cell < rates.size(); ++cell) {
    by_zone[cell / (shape.types * shape.periods())] +=
        rates[cell] / static_cast<double>(shape.periods());
    by_period[cell % shape.periods()] += rates[cell];
  }
  std::vector<double> fitted(kWeekHours);
  std::vector<double> logged(kWeekHours);
  std::vector<double> observed(kWeekHours);
  const auto hour_of = [](Seconds time) {
    return static_cast<std::size_t>(time / kHour) % kWeekHours;
  };
  for (Seconds time; time < kWeek; time += calibrate::kHalfHour)
    fitted[hour_of(time)] += by_period[shape.period_at(time)] / 2;
  for (const calibrate::Stretch& stretch : calibrated.calibration.logged_time) {
    for (Seconds time = stretch.from; time < stretch.to; time += calibrate::kHalfHour)
      observed[hour_of(time)] += 0.5;
  }
  for (const calibrate::ObservedCall& call : calibrated.log.calls)
    logged[hour_of(call.received)] += 1;
  for (std::size_t hour = 0; hour < kWeekHours; ++hour)
    logged[hour] = observed[hour] > 0 ? logged[hour] / observed[hour] : kNoFigure;
  return Json::object({{"zones", rounded_list(by_zone, 5)},
                       {"logged", rounded_list(logged, 3)},
                       {"model", rounded_list(fitted, 3)}});
}

Json zones_alone_json(const calibrate::Zones& zones) {
  const FlatMap map(zones.front().centre);
  Json list = Json::array();
  for (const Zone& zone : zones) {
    const MapPoint point = map.project(zone.centre);
    list.push(Json::object({{"id", zone.id},
                            {"x", Json::rounded(point.east, 2)},
                            {"y", Json::rounded(point.north, 2)}}));
  }
  return Json::object({{"zones", list}, {"stations", Json::array()}, {"hospitals", Json::array()}});
}

Json calibration_data(const Calibrated& calibrated) {
  const ResponseStudy& study = calibrated.responses;
  Json drives = Json::array();
  for (const calibrate::Timing& drive : study.fit.examples)
    drives.push(rounded_list(std::array{drive.length, drive.seconds}, 0));
  return Json::object({{"summary", calibration_json(calibrated)},
                       {"reading", Json::array(log_lines(calibrated.log))},
                       {"fitted", Json::array(fitted_sentences(calibrated))},
                       {"curves", study.check ? check_curves_json(*study.check) : Json()},
                       {"drives", drives},
                       {"slowness", rounded_list(study.fit.slowness, 3)},
                       {"durations", durations_json(calibrated)},
                       {"demand", demand_json(calibrated)},
                       {"guessed", Json::object({{"stations", calibrated.guessed_stations > 0},
                                                 {"hospitals", calibrated.guessed_hospitals > 0}})},
                       {"places", study.system ? MapWriter(*study.system).places()
                                               : zones_alone_json(calibrated.calibration.zones)}});
}

}  // namespace

std::string calibration_page(const Calibrated& calibrated) {
  return fill_page(
      asset("calibration/page.html"),
      {{"title", as_html_line("Calibration: " + calibrated.name)},
       {"text", as_html_text(calibration_text(calibrated))},
       {"style", assets({"base.css", "study.css", "calibration/page.css"})},
       {"data", as_script_data(calibration_data(calibrated))},
       {"script", assets({"elements.js", "charts.js", "maps.js", "calibration/page.js"})}});
}

}  // namespace sortie::render
