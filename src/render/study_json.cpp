#include "render/study_json.hpp"

#include "render/study_wording.hpp"

namespace sortie::render {
namespace {

constexpr int kTimeDecimals = 3;
constexpr int kShareDecimals = 6;

Json interval_json(const Estimate& estimate, int decimals) {
  return Json::object({{"value", Json::rounded(estimate.value, decimals)},
                       {"se", Json::rounded(estimate.standard_error, decimals)},
                       {"low", Json::rounded(estimate.low, decimals)},
                       {"high", Json::rounded(estimate.high, decimals)}});
}

void add_call_summary(Json& json, const CallSummary& calls) {
  const auto add_mean = [&](const std::string& name, const Estimate& mean, int decimals) {
    json.add(name, Json::rounded(mean.value, decimals));
    json.add(name + "_se", Json::rounded(mean.standard_error, decimals));
  };
  json.add("calls", calls.calls);
  add_mean("prt_s", calls.prt, kTimeDecimals);
  add_mean("rt_s", calls.response, kTimeDecimals);
  json.add("rt_median_s", Json::rounded(calls.median, 0));
  json.add("rt_p90_s", Json::rounded(calls.ninetieth, 0));
  json.add("rt_max_s", Json::rounded(calls.longest, 0));
  add_mean("late_share", calls.late_share, kShareDecimals);
  add_mean("mismatch_share", calls.mismatch_share, kShareDecimals);
}

Json contrast_json(const Contrast& contrast, int decimals) {
  return Json::object({{"difference", interval_json(contrast.difference, decimals)},
                       {"ratio", interval_json(contrast.ratio, kShareDecimals)},
                       {"sdiff", Json::rounded(contrast.sdiff(), 2)}});
}

Json latency_json(const Histogram& microseconds) {
  if (microseconds.count() == 0) return {};
  const auto at = [&](double share) {
    return Json::rounded(microseconds.quantile(share) / 1e3, 4);
  };
  return Json::object({{"p50", at(0.5)}, {"p90", at(0.9)}, {"p99", at(0.99)}, {"max", at(1)}});
}

Json policy_summary_json(const Comparison& comparison, std::size_t fleet,
                         const PolicySummary& policy) {
  Json json = Json::object(
      {{"policy", comparison.policies[policy.policy]}, {"fleet", fleet}, {"runs", policy.runs}});
  add_call_summary(json, policy.all);
  json.add("unserved", policy.unserved);
  json.add("utilisation", Json::rounded(policy.utilisation.value, kShareDecimals));
  json.add("decisions", policy.decisions);
  json.add("cut_short", policy.cut_short);
  json.add("latency_ms", latency_json(policy.latencies));
  if (const std::optional<Contrasts>& paired = policy.against_reference) {
    json.add("against_reference",
             Json::object({{"pairs", paired->pairs},
                           {"prt_s", contrast_json(paired->prt, kTimeDecimals)},
                           {"rt_s", contrast_json(paired->response, kTimeDecimals)},
                           {"late_share", contrast_json(paired->late_share, kShareDecimals)}}));
  }
  Json& types = json.add("by_type", Json::array());
  for (const CallTypeIndex type : policy.by_type.indices()) {
    add_call_summary(types.push(Json::object({{"type", comparison.call_types[type]}})),
                     policy.by_type[type]);
  }
  return json;
}

}  // namespace

Json study_json(const Comparison& comparison) {
  const Setting& setting = comparison.setting;
  Json json = Json::object({{"format", "sortie-study/1"},
                            {"system", comparison.system_name},
                            {"seed", setting.seed},
                            {"start", time_of_week(setting.start)},
                            {"hours", setting.span / kHour},
                            {"warm_up_hours", setting.warm_up / kHour},
                            {"tail_hours", setting.tail / kHour},
                            {"reference", comparison.policies[comparison.reference]},
                            {"warnings", Json::array(comparison.warnings)}});
  Json& results = json.add("results", Json::array());
  for (const FleetComparison& fleet : comparison.fleets) {
    for (const PolicySummary& policy : fleet.policies) {
      results.push(policy_summary_json(comparison, fleet.fleet, policy));
    }
  }
  return json;
}

}  // namespace sortie::render
