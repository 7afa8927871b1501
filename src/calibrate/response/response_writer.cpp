#include "calibrate/response/response_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "calibrate/system_edits.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

// Within what a system may state, to three digits.
Json factor_json(double factor) {
  return Json::rounded(std::clamp(factor, 0.1, 10.0), factor < 1 ? 3 : 2);
}

double usual_pace(const ResponseFit& fit) {
  const auto slowness = [](const TypeFit& type) {
    return std::tuple(type.pace > 0, type.is_ambulance,
                      static_cast<double>(type.drives) >= Moments::kFewestToTell, type.pace);
  };
  return std::ranges::max_element(fit.types, {}, slowness)->pace;
}

// A period for each run of hours with one factor.
void add_periods(Json& periods, std::span<const double> slowness, double level, const Json& days) {
  for (std::size_t from = 0, to = 0; from < slowness.size(); from = to) {
    const Json factor = factor_json(level / slowness[from]);
    while (to < slowness.size() && factor_json(level / slowness[to]).text() == factor.text()) ++to;
    Json& period = periods.push(Json::object());
    if (!days.items().empty()) period.add("days", days);
    period.add("from", fmt::format("{:02}:00", from));
    period.add("to", fmt::format("{:02}:00", to));
    period.add("factor", factor);
  }
}

Json speed_factors_json(std::vector<double> slowness, double level) {
  Json periods = Json::array();
  if (slowness.empty() && level == 1) return periods;
  slowness.resize(kTrafficHours, 1);
  const std::span weekday = std::span(slowness).first(kTrafficHours / 2);
  const std::span weekend = std::span(slowness).last(kTrafficHours / 2);
  if (std::ranges::equal(weekday, weekend)) {
    add_periods(periods, weekday, level, {});
  } else {
    add_periods(periods, weekday, level, Json::array({"mon", "tue", "wed", "thu", "fri"}));
    add_periods(periods, weekend, level, Json::array(std::vector<std::string>{"sat", "sun"}));
  }
  return periods;
}

Json travel_changes(const Json& travel, const ResponseFit& fit) {
  Json changes = Json::object();
  if (fit.turnout_basis != Basis::kNone)
    changes.add("turnout_s", Json::rounded(fit.turnout.value(), 0));
  if (!fit.has_speeds()) return changes;
  // Roads keep their own times, so the factors of the hours carry the level as well.
  const double level = (1 + fit.delay_mean_ratio) / usual_pace(fit);
  if (!fit.is_by_road)
    changes.add("speed_kmh", Json::rounded(std::clamp(fit.speed_kmh * level, 1.0, 1000.0), 1));
  changes.add("delay_mean_ratio", Json::rounded(fit.delay_mean_ratio, 3));
  const Json periods = speed_factors_json(fit.slowness, fit.is_by_road ? level : 1);
  if (!periods.items().empty() || !member_named(travel, "speed_factors").items().empty())
    changes.add("speed_factors", periods);
  return changes;
}

Json type_changes(const TypeFit& type, double usual) {
  Json changes = Json::object();
  if (type.time_to_dispatch) changes.add("dispatch_s", service_json(*type.time_to_dispatch));
  if (type.pace > 0) changes.add("speed_factor", factor_json(usual / type.pace));
  if (type.ride_pace > 0)
    changes.add("transport_speed_factor", factor_json(usual / type.ride_pace));
  return changes;
}

}  // namespace

Json with_response(const Json& system, const ResponseFit& fit) {
  if (fit.types.empty()) return system;
  const double usual = usual_pace(fit);
  const Json listed = member_named(system, "call_types");
  Json types = Json::array();
  for (const Json& type : listed.items()) {
    const Json id = member_named(type, "id");
    const auto fitted = std::ranges::find(fit.types, trim(id.text()), &TypeFit::id);
    types.push(fitted == fit.types.end() ? type : with_members(type, type_changes(*fitted, usual)));
  }
  const Json travel = member_named(system, "travel");
  return with_members(
      system, Json::object({{"call_types", types},
                            {"travel", with_members(travel, travel_changes(travel, fit))}}));
}

}  // namespace sortie::calibrate
