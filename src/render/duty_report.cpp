#include "render/duty_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "text/text.hpp"

namespace sortie::render {

Json on_duty_json(std::span<const calibrate::TypeOnDuty> types) {
  const auto hours_json = [](const calibrate::WeekProfile& profile) {
    Json hours = Json::array();
    for (const double units : profile) hours.push(Json::rounded(units, 2));
    return hours;
  };
  Json list = Json::array();
  for (const calibrate::TypeOnDuty& type : types) {
    list.push(Json::object({{"unit_type", type.unit_type},
                            {"logged", hours_json(type.logged)},
                            {"rostered", hours_json(type.rostered)}}));
  }
  return list;
}

std::string on_duty_text(std::span<const calibrate::TypeOnDuty> types) {
  if (types.empty()) return {};
  const auto figures = [](const calibrate::WeekProfile& profile) {
    const auto [least, most] = std::ranges::minmax(profile);
    const double mean =
        std::accumulate(profile.begin(), profile.end(), 0.0) / calibrate::kWeekHours;
    return fmt::format("{:.0f} to {:.0f}, mean {:.1f}", least, most, mean);
  };
  std::string text = "\nUnits on duty through the week:\n";
  for (const calibrate::TypeOnDuty& type : types) {
    text += fmt::format("  {}: {} in the log; {} in the fleet\n", printable(type.unit_type),
                        figures(type.logged), figures(type.rostered));
  }
  return text;
}

}  // namespace sortie::render
