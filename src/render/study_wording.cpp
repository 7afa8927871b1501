#include "render/study_wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "explain/wording.hpp"

namespace sortie::render {
namespace {

std::string hours_text(Seconds span) {
  return fmt::format("{:g} hour{}", span / kHour, span == kHour ? "" : "s");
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

std::string describe_urgency(const Comparison& comparison) {
  if (comparison.is_urgent.empty()) return "";
  const std::vector<std::string> types = comparison.urgent_types();
  if (types.empty()) return "No call type is urgent.";
  if (types.size() == comparison.call_types.size()) return "Every call counts as urgent.";
  return fmt::format("Urgent calls are those of type{} {}.", types.size() == 1 ? "" : "s",
                     fmt::join(types, ", "));
}

}  // namespace sortie::render
