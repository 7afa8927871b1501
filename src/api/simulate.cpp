#include "sortie/simulate.hpp"

#include "engine/loaded_system.hpp"
#include "policy/factory.hpp"
#include "render/html_report.hpp"
#include "render/study_json.hpp"
#include "study/run_table.hpp"
#include "study/study.hpp"

namespace sortie::api {
namespace {

StudyPlan plan_of(const SimulationOptions& options) {
  StudyPlan plan{.fleets = options.fleets,
                 .setting = {options.seed, kHour * options.start_hour, kHour * options.hours,
                             kHour * options.warm_up_hours, kHour * options.tail_hours},
                 .replications = options.replications,
                 .threads = engine::options_from_library({.threads = options.threads}).threads,
                 .portraits = options.html_report};
  for (const Entrant& entrant : options.policies) {
    Options fields = entrant.options;
    fields.threads = 1;
    fields.deadline = entrant.deadline;
    const engine::Options policy = engine::options_from_library(fields);
    plan.contenders.add(
        make_contender(entrant.label.empty() ? policy_name(policy) : entrant.label, policy));
  }
  return plan;
}

PolicyResult result_of(const Comparison& comparison, std::size_t fleet,
                       const PolicySummary& policy) {
  const Estimate ratio =
      policy.against_reference ? policy.against_reference->prt.ratio : Estimate{1, 0, 1, 1};
  return {.label = comparison.policies[policy.policy],
          .fleet = fleet,
          .calls = policy.all.calls,
          .prt_s = policy.all.prt.value,
          .rt_s = policy.all.response.value,
          .late_share = policy.all.late_share.value,
          .prt_ratio = ratio.value,
          .prt_ratio_low = ratio.low,
          .prt_ratio_high = ratio.high};
}

}  // namespace

SimulationResult simulate(const System& system, const SimulationOptions& options) {
  const StudyPlan plan = plan_of(options);
  const PolicyIndex reference = find_reference(plan.labels(), options.reference);
  const Study study = run_study(system.loaded()->model, plan);
  const Comparison comparison = compare(study.results, reference);
  SimulationResult result{.warnings = comparison.warnings,
                          .json = render::study_json(comparison).one_line(),
                          .csv = run_table(study.results, false)};
  for (const FleetComparison& fleet : comparison.fleets) {
    for (const PolicySummary& policy : fleet.policies) {
      result.results.push_back(result_of(comparison, fleet.fleet, policy));
    }
  }
  if (options.html_report) {
    result.html = render::html_report(comparison, &system.loaded()->model, study.portraits);
  }
  return result;
}

}  // namespace sortie::api
