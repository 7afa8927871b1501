#include "render/study_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "render/study_wording.hpp"
#include "text/text.hpp"

namespace sortie::render {
namespace {

using Cells = std::vector<std::string>;

// The first column is set left, and the others right.
std::string set_columns(const std::vector<Cells>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const Cells& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const Cells& row : rows) {
    text += fmt::format("  {:<{}}", row.front(), widths.front());
    for (std::size_t i = 1; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += '\n';
  }
  return text;
}

std::string fill_lines(std::string text) {
  constexpr std::size_t kWidth = 96;
  for (std::size_t start = 0; text.size() - start > kWidth;) {
    const std::size_t space = text.rfind(' ', start + kWidth);
    if (space == std::string::npos || space < start) break;
    text[space] = '\n';
    start = space + 1;
  }
  return text;
}

std::string figure_cell(double value, int decimals, std::string_view unit = "") {
  return std::isnan(value) ? "-" : fmt::format("{:.{}f}{}", value, decimals, unit);
}

std::string interval_cell(const Estimate& estimate, int decimals) {
  std::string value = figure_cell(estimate.value, decimals);
  if (std::isnan(estimate.high)) return value;
  return value + " +/- " + figure_cell(estimate.high - estimate.value, decimals);
}

std::string score_table(const Comparison& comparison, const FleetComparison& fleet) {
  std::vector<Cells> rows{
      {"Policy", "PRT (s)", "Difference", "Ratio", "SDIFF", "Busy", "p50 ms", "p99 ms"}};
  for (const PolicySummary& policy : fleet.policies) {
    const Contrast prt = policy.against_reference.value_or(Contrasts{}).prt;
    rows.push_back({printable(comparison.policies[policy.policy]), interval_cell(policy.all.prt, 0),
                    interval_cell(prt.difference, 0), interval_cell(prt.ratio, 3),
                    figure_cell(prt.sdiff(), 1),
                    figure_cell(100 * policy.utilisation.value, 0, "%"),
                    figure_cell(policy.latencies.quantile(0.5) / 1e3, 3),
                    figure_cell(policy.latencies.quantile(0.99) / 1e3, 3)});
  }
  return set_columns(rows);
}

Cells response_row(const std::string& label, const CallSummary& calls) {
  const auto in_minutes = [](double time) { return figure_cell(Seconds(time) / kMinute, 1); };
  return {printable(label),
          std::to_string(calls.calls),
          figure_cell(calls.prt.value, 0),
          in_minutes(calls.response.value),
          in_minutes(calls.median),
          in_minutes(calls.ninetieth),
          in_minutes(calls.longest),
          figure_cell(100 * calls.late_share.value, 1, "%"),
          figure_cell(100 * calls.mismatch_share.value, 1, "%")};
}

std::string response_table(const Comparison& comparison, const FleetComparison& fleet) {
  std::vector<Cells> rows{{"Response (min)", "Calls", "PRT (s)", "Mean", "Median", "90th",
                           "Longest", "Late", "Mismatch"}};
  const bool by_type = comparison.fleets.size() == 1 && comparison.call_types.size() > 1;
  for (const PolicySummary& policy : fleet.policies) {
    rows.push_back(response_row(comparison.policies[policy.policy], policy.all));
    if (!by_type) continue;
    for (const CallTypeIndex type : policy.by_type.indices()) {
      rows.push_back(response_row("  " + comparison.call_types[type], policy.by_type[type]));
    }
  }
  return set_columns(rows);
}

}  // namespace

std::string study_text(const Comparison& comparison) {
  std::string text = comparison.system_name.empty() ? "" : printable(comparison.system_name) + ": ";
  text += describe_runs(comparison) + "\n";
  for (const FleetComparison& fleet : comparison.fleets) {
    const Verdict verdict = verdict_on(comparison, fleet);
    text += fmt::format("\n{}\n{}\n\n{}\n{}", fill_lines(printable(verdict.headline)),
                        fill_lines(printable(verdict.detail)), score_table(comparison, fleet),
                        response_table(comparison, fleet));
  }
  text += "\n";
  text += fill_lines(fmt::format(
      "PRT, the score, is the mean penalised response time; lower is better. Differences and "
      "ratios are "
      "against "
      "{} on the same calls, and +/- is a 95% interval. p50 and p99 are decision times.",
      printable(comparison.policies[comparison.reference])));
  for (const std::string& warning : comparison.warnings) {
    text.append("\n").append(fill_lines("Warning: " + warning));
  }
  return text + "\n";
}

}  // namespace sortie::render
