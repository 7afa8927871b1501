#include "render/study_wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "explain/wording.hpp"

namespace sortie::render {
namespace {

std::string hours_text(Seconds span) {
  return fmt::format("{:g} hour{}", span / kHour, span == kHour ? "" : "s");
}

std::string percent_text(double share) {
  return fmt::format("{:.{}f}%", 100 * share, share < 0.0995 && share > 0 ? 1 : 0);
}

// "12% lower".
std::string change_text(double ratio) {
  return percent_text(std::abs(ratio - 1)) + (ratio <= 1 ? " lower" : " higher");
}

// Empty if the policy has no runs to set against the reference's.
std::optional<Estimate> prt_ratio(const PolicySummary& policy) {
  if (!policy.against_reference || std::isnan(policy.against_reference->prt.ratio.value)) return {};
  return policy.against_reference->prt.ratio;
}

Verdict verdict_alone(const Comparison& comparison, const FleetComparison& fleet) {
  const PolicySummary& policy = fleet.policies.front();
  const CallSummary& calls = policy.all;
  if (calls.calls == 0)
    return {policy.policy, "No calls were served, so there is nothing to compare.", ""};
  return {policy.policy,
          fmt::format("With {}, {} reaches a call in {} on average.",
                      explain::counted(fleet.fleet, "unit"), comparison.policies[policy.policy],
                      explain::minutes(Seconds(calls.response.value))),
          fmt::format("Nine calls in ten are reached within {}, and {} are late.",
                      explain::minutes(Seconds(calls.ninetieth)),
                      percent_text(calls.late_share.value))};
}

std::string headline_for(std::size_t fleet, const std::string& challenger,
                         const std::string& reference, const Estimate& ratio) {
  const std::string units = explain::counted(fleet, "unit");
  if (ratio.high < 1) {
    return fmt::format("With {}, {} does best: it scores {} better than {}.", units, challenger,
                       percent_text(1 - ratio.value), reference);
  }
  if (ratio.low > 1)
    return fmt::format("With {}, no other policy does as well as {}.", units, reference);
  return fmt::format("With {}, these runs do not show that any policy beats {}.", units, reference);
}

// "10% to 14% lower", or "3.0% lower to 2.0% higher".
std::string interval_text(const Estimate& ratio) {
  const double low = std::max(ratio.low, 0.0);
  if (ratio.high < 1) return percent_text(1 - ratio.high) + " to " + change_text(low);
  return (low > 1 ? percent_text(low - 1) : change_text(low)) + " to " + change_text(ratio.high);
}

std::string score_sentence(const std::string& challenger, const Estimate& ratio) {
  const std::string score = fmt::format(
      "The score is response time, weighted by urgency, plus a penalty for a less suitable unit. "
      "Under {} it is {}",
      challenger, change_text(ratio.value));
  if (std::isnan(ratio.low)) return score + ", but one run cannot tell that from chance.";
  return fmt::format("{} (95% interval: {}).", score, interval_text(ratio));
}

std::string service_sentences(const CallSummary& challenger, const CallSummary& reference) {
  const auto in_minutes = [](const Estimate& mean) { return Seconds(mean.value) / kMinute; };
  std::string text = fmt::format(
      "A call is reached in {:.1f} minutes on average instead of {:.1f}, and {} of calls are late "
      "instead of {}.",
      in_minutes(challenger.response), in_minutes(reference.response),
      percent_text(challenger.late_share.value), percent_text(reference.late_share.value));
  if (challenger.mismatch_share.value > 0 || reference.mismatch_share.value > 0) {
    text += fmt::format(" A less suitable type of unit goes to {} of calls instead of {}.",
                        percent_text(challenger.mismatch_share.value),
                        percent_text(reference.mismatch_share.value));
  }
  return text;
}

}  // namespace

std::string time_of_week(Seconds time) {
  constexpr std::array kDays{"Monday", "Tuesday",  "Wednesday", "Thursday",
                             "Friday", "Saturday", "Sunday"};
  const auto minute = static_cast<std::size_t>(time / kMinute);
  return fmt::format("{} {:02}:{:02}", kDays.at(minute / 1440 % 7), minute / 60 % 24, minute % 60);
}

std::string describe_runs(const Comparison& comparison) {
  std::size_t runs = 0;
  for (const FleetComparison& fleet : comparison.fleets) {
    for (const PolicySummary& policy : fleet.policies) runs = std::max(runs, policy.runs);
  }
  const Setting& setting = comparison.setting;
  std::string text = fmt::format("{} of {} from {}", explain::counted(runs, "run"),
                                 hours_text(setting.span), time_of_week(setting.start));
  if (setting.warm_up > Seconds{}) text += ", warm-up " + hours_text(setting.warm_up);
  if (setting.tail > Seconds{}) text += ", tail " + hours_text(setting.tail);
  return fmt::format("{}, seed {}", text, setting.seed);
}

Verdict verdict_on(const Comparison& comparison, const FleetComparison& fleet) {
  const PolicySummary* reference = nullptr;
  const PolicySummary* best = nullptr;
  Estimate best_ratio;
  for (const PolicySummary& policy : fleet.policies) {
    if (policy.policy == comparison.reference) reference = &policy;
    const std::optional<Estimate> ratio = prt_ratio(policy);
    if (ratio && (best == nullptr || ratio->value < best_ratio.value)) {
      best = &policy;
      best_ratio = *ratio;
    }
  }
  if (best == nullptr || reference == nullptr) return verdict_alone(comparison, fleet);
  const std::string& name = comparison.policies[best->policy];
  return {best->policy,
          headline_for(fleet.fleet, name, comparison.policies[comparison.reference], best_ratio),
          score_sentence(name, best_ratio) + " " + service_sentences(best->all, reference->all)};
}

}  // namespace sortie::render
