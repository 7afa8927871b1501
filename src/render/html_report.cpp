#include "render/html_report.hpp"

#include <algorithm>
#include <optional>

#include "render/asset.hpp"
#include "render/html_map.hpp"
#include "render/html_text.hpp"
#include "render/study_json.hpp"
#include "render/study_text.hpp"
#include "render/study_topics.hpp"
#include "render/study_verdict.hpp"
#include "render/study_wording.hpp"
#include "study/scoring.hpp"

namespace sortie::render {
namespace {

// For each call type, the response time at every second percentile.
Json curves_json(const PolicySummary& policy) {
  constexpr int kSteps = 50;
  Json curves = Json::array();
  for (const CallSummary& calls : policy.by_type) {
    Json& curve = curves.push(Json::array());
    for (int step = 0; calls.calls > 0 && step <= kSteps; ++step) {
      curve.push(Json::rounded(calls.responses.quantile(static_cast<double>(step) / kSteps), 0));
    }
  }
  return curves;
}

Json topic_table_json(const Comparison& comparison, const TopicTable& table) {
  Json rows = Json::array();
  for (const TopicTable::Row& row : table.rows) {
    rows.push(Json::object({{"policy", comparison.policies[row.policy]},
                            {"name", comparison.name_of(row.policy)},
                            {"hospital", row.hospital},
                            {"cells", Json::array(row.cells)},
                            {"differences", Json::array(row.differences)}}));
  }
  return Json::object({{"title", table.topic->title},
                       {"note", table.topic->note},
                       {"headings", Json::array(table.headings)},
                       {"rows", rows}});
}

Json verdict_json(const Comparison& comparison, const FleetComparison& fleet) {
  const Verdict verdict = verdict_on(comparison, fleet);
  Json paragraphs = Json::array();
  for (const Verdict::Paragraph& paragraph : verdict.paragraphs) {
    paragraphs.push(Json::object({{"topic", paragraph.topic}, {"text", paragraph.text}}));
  }
  Json tables = Json::array();
  for (const TopicTable& table : topic_tables(comparison, fleet))
    tables.push(topic_table_json(comparison, table));
  return Json::object(
      {{"fleet", fleet.fleet},
       {"challenger", comparison.policies[verdict.challenger]},
       {"baseline", comparison.policies[fleet.baseline]},
       {"against", fleet.leads_with_practice ? "against_practice" : "against_reference"},
       {"headline", verdict.headline},
       {"paragraphs", paragraphs},
       {"topics", tables}});
}

Json page_data(const Comparison& comparison, const System* system, const Portraits& portraits) {
  std::optional<MapWriter> map;
  Json targets = Json::array();
  if (system != nullptr) {
    map.emplace(*system);
    for (const CallTypeIndex type : scored_types(*system))
      targets.push(system->call_types[type].target.value());
  }
  Json verdicts = Json::array();
  Json pictures = Json::array();  // One for each of the study's results.
  for (const FleetComparison& fleet : comparison.fleets) {
    verdicts.push(verdict_json(comparison, fleet));
    for (const PolicySummary& policy : fleet.policies) {
      const auto portrait = portraits.find({policy.policy, fleet.fleet});
      const bool has_map = map && portrait != portraits.end();
      pictures.push(
          Json::object({{"name", comparison.name_of(policy.policy)},
                        {"margin", Json::rounded(policy.all.prt.high - policy.all.prt.value, 0)},
                        {"curves", curves_json(policy)},
                        {"map", has_map ? map->portrait(portrait->second) : Json()}}));
    }
  }
  return Json::object({{"study", study_json(comparison)},
                       {"verdicts", verdicts},
                       {"pictures", pictures},
                       {"targets", targets},
                       {"places", map ? map->places() : Json()}});
}

}  // namespace

std::string html_report(const Comparison& comparison, const System* system,
                        const Portraits& portraits) {
  const std::string& name = comparison.system_name;
  return fill_page(
      asset("study.html"),
      {{"title", as_html_text("Dispatch policies compared" + (name.empty() ? "" : ": " + name))},
       {"runs", as_html_text(describe_runs(comparison))},
       {"noun", std::string(comparison.noun())},
       {"Nouns", count_heading(comparison)},
       {"urgency", as_html_text(describe_urgency(comparison))},
       {"text", as_html_text(study_text(comparison))},
       {"style", assets({"base.css", "study.css"})},
       {"data", as_script_data(page_data(comparison, system, portraits))},
       {"script",
        assets({"elements.js", "tables.js", "charts.js", "maps.js", "replay.js", "report.js"})}});
}

}  // namespace sortie::render
