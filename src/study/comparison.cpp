#include "study/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sortie/error.hpp"
#include "text/text.hpp"

namespace sortie {
namespace {

using Runs = std::vector<const RunResult*>;  // In order of replication.
using Figure = double CallFigures::*;

CallSummary summarise_calls(const Runs& runs, std::optional<CallTypeIndex> type) {
  CallSummary summary;
  std::vector<const CallFigures*> parts;
  for (const RunResult* run : runs) {
    const CallFigures& part = type ? run->by_type[*type] : run->all;
    if (part.calls == 0) continue;
    parts.push_back(&part);
    summary.calls += part.calls;
    summary.longest = std::fmax(summary.longest, part.longest);
    summary.responses += part.responses;
  }
  const auto mean = [&](Figure figure) {
    std::vector<double> values;
    values.reserve(parts.size());
    for (const CallFigures* part : parts) values.push_back(part->*figure);
    return estimate_mean(values);
  };
  summary.prt = mean(&CallFigures::prt);
  summary.response = mean(&CallFigures::response);
  summary.late_share = mean(&CallFigures::late_share);
  summary.mismatch_share = mean(&CallFigures::mismatch_share);
  // The middle of a bin may lie past the longest response.
  summary.median = std::min(summary.responses.quantile(0.5), summary.longest);
  summary.ninetieth = std::min(summary.responses.quantile(0.9), summary.longest);
  return summary;
}

PolicySummary summarise_runs(const Runs& runs) {
  PolicySummary summary{.policy = runs.front()->key.policy, .runs = runs.size()};
  summary.all = summarise_calls(runs, {});
  for (const CallTypeIndex type : runs.front()->by_type.indices()) {
    summary.by_type.add(summarise_calls(runs, type));
  }
  std::vector<double> utilisations;
  for (const RunResult* run : runs) {
    utilisations.push_back(run->utilisation);
    summary.unserved += run->unserved;
    summary.decisions += run->decisions;
    summary.cut_short += run->cut_short;
    summary.latencies += run->latencies;
  }
  summary.utilisation = estimate_mean(utilisations);
  return summary;
}

Contrasts contrast_runs(const Runs& runs, const Runs& references) {
  std::vector<std::pair<const CallFigures*, const CallFigures*>> pairs;
  auto other = references.begin();
  for (const RunResult* run : runs) {
    while (other != references.end() && (*other)->key.replication < run->key.replication) ++other;
    if (other == references.end() || (*other)->key.replication != run->key.replication) continue;
    if (run->all.calls > 0 && (*other)->all.calls > 0)
      pairs.emplace_back(&run->all, &(*other)->all);
  }
  const auto contrast = [&](Figure figure) {
    std::vector<double> values;
    std::vector<double> bases;
    for (const auto& [value, base] : pairs) {
      values.push_back(value->*figure);
      bases.push_back(base->*figure);
    }
    return Contrast{estimate_difference(values, bases), estimate_ratio(values, bases)};
  };
  return {pairs.size(), contrast(&CallFigures::prt), contrast(&CallFigures::response),
          contrast(&CallFigures::late_share)};
}

void add_warnings(const FleetComparison& fleet, Comparison& comparison) {
  const PolicySummary& first = fleet.policies.front();
  if (first.unserved > 0) {
    comparison.warnings.push_back(
        fmt::format("No unit in the fleet of {} may serve {} of the {} calls. They are left out of "
                    "every figure.",
                    fleet.fleet, first.unserved, first.unserved + first.all.calls));
  } else if (first.all.calls == 0) {
    comparison.warnings.push_back(fmt::format(
        "The fleet of {} met no calls. Check the demand, the start and the hours.", fleet.fleet));
  }
  for (const PolicySummary& policy : fleet.policies) {
    if (policy.cut_short == 0) continue;
    comparison.warnings.push_back(fmt::format(
        "With a fleet of {}, {} of the {} decisions of {} were cut short or left to a rule.",
        fleet.fleet, policy.cut_short, policy.decisions,
        printable(comparison.policies[policy.policy])));
  }
}

}  // namespace

PolicyIndex find_reference(const IndexedVector<PolicyIndex, std::string>& policies,
                           const std::optional<std::string>& label) {
  for (const PolicyIndex policy : policies.indices()) {
    if (policies[policy] == label.value_or("closest")) return policy;
  }
  if (!label) return {};
  throw InputError(fmt::format("the reference {} is not among the policies. {}", in_quotes(*label),
                               name_hint(*label, {policies.data(), policies.size()})));
}

Comparison compare(const StudyResults& results, PolicyIndex reference) {
  std::map<std::size_t, std::map<PolicyIndex, Runs>> cells;
  for (const RunResult& run : results.runs) cells[run.key.fleet][run.key.policy].push_back(&run);

  Comparison comparison{results.system_name, results.setting, results.call_types, results.policies,
                        reference};
  for (const auto& [size, policies] : cells) {
    FleetComparison& fleet = comparison.fleets.emplace_back();
    fleet.fleet = size;
    for (const auto& [policy, runs] : policies) {
      PolicySummary& summary = fleet.policies.emplace_back(summarise_runs(runs));
      if (policy != reference && policies.contains(reference)) {
        summary.against_reference = contrast_runs(runs, policies.at(reference));
      }
    }
    add_warnings(fleet, comparison);
  }
  return comparison;
}

}  // namespace sortie
