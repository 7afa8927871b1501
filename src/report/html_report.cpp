#include "report/html_report.hpp"

#include <algorithm>
#include <optional>

#include "report/html_assets.hpp"
#include "report/html_map.hpp"
#include "report/html_text.hpp"
#include "report/study_json.hpp"
#include "report/study_text.hpp"
#include "report/study_wording.hpp"

namespace sortie::report {
namespace {

// For each call type, the response time at every second percentile.
io::Json curves_json(const PolicySummary& policy) {
  constexpr int kSteps = 50;
  io::Json curves = io::Json::array();
  for (const CallSummary& calls : policy.by_type) {
    io::Json& curve = curves.push(io::Json::array());
    for (int step = 0; calls.calls > 0 && step <= kSteps; ++step) {
      curve.push(
          io::Json::rounded(calls.responses.quantile(static_cast<double>(step) / kSteps), 0));
    }
  }
  return curves;
}

io::Json page_data(const Comparison& comparison, const System* system, const Portraits& portraits) {
  std::optional<MapWriter> map;
  io::Json targets = io::Json::array();
  if (system != nullptr) {
    map.emplace(*system);
    for (const CallType& type : system->call_types) targets.push(type.target.value());
  }
  io::Json verdicts = io::Json::array();
  io::Json pictures = io::Json::array();  // One for each of the study's results.
  for (const FleetComparison& fleet : comparison.fleets) {
    const Verdict verdict = verdict_on(comparison, fleet);
    verdicts.push(io::Json::object({{"fleet", fleet.fleet},
                                    {"challenger", comparison.policies[verdict.challenger]},
                                    {"headline", verdict.headline},
                                    {"detail", verdict.detail}}));
    for (const PolicySummary& policy : fleet.policies) {
      const auto portrait = portraits.find({policy.policy, fleet.fleet});
      const bool has_map = map && portrait != portraits.end();
      pictures.push(io::Json::object(
          {{"margin", io::Json::rounded(policy.all.prt.high - policy.all.prt.value, 0)},
           {"curves", curves_json(policy)},
           {"map", has_map ? map->portrait(portrait->second) : io::Json()}}));
    }
  }
  return io::Json::object({{"study", study_json(comparison)},
                           {"verdicts", verdicts},
                           {"pictures", pictures},
                           {"targets", targets},
                           {"places", map ? map->places() : io::Json()}});
}

}  // namespace

std::string html_report(const Comparison& comparison, const System* system,
                        const Portraits& portraits) {
  const std::string& name = comparison.system_name;
  return fill_page(
      assets::study_page(),
      {{"title", as_html_text("Dispatch policies compared" + (name.empty() ? "" : ": " + name))},
       {"runs", as_html_text(describe_runs(comparison))},
       {"text", as_html_text(study_text(comparison))},
       {"style", std::string(assets::base_style()).append(assets::study_style())},
       {"data", as_script_data(page_data(comparison, system, portraits))},
       {"script", std::string(assets::study_script())}});
}

}  // namespace sortie::report
