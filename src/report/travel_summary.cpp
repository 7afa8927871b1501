#include "report/travel_summary.hpp"

#include <fmt/format.h>

#include "io/matrix_survey.hpp"
#include "io/text.hpp"
#include "report/wording.hpp"

namespace sortie::report {
namespace {

bool has_sirens(const CallType& type) {
  return type.speed_factor != 1 || type.transport_speed_factor != 1;
}

std::string route_lines(const Travel& travel) {
  if (!travel.roads) return fmt::format("Straight lines at {:g} km/h\n", travel.speed_kmh);
  const io::MatrixSurvey survey = io::survey_matrix(*travel.roads);
  const std::optional<double>& speed = survey.median_speed_kmh;
  return fmt::format(
      "A matrix over {}, and {:g} km/h around each\n        Longest trip {}{}; {} without a "
      "route\n",
      counted(travel.roads->points().size(), "point"), travel.speed_kmh, minutes(survey.longest),
      speed ? fmt::format("; median {:.0f} km/h in a straight line", *speed) : "",
      counted(survey.missing_routes, "trip"));
}

}  // namespace

io::Json travel_json(const System& system) {
  const Travel& travel = system.travel;
  io::Json root = io::Json::object(
      {{"speed_kmh", travel.speed_kmh},
       {"delay_mean_ratio", travel.delay_mean_ratio},
       {"turnout_s", travel.turnout.value()},
       {"least_speed_factor", io::Json::rounded(travel.traffic.least_factor(), 6)},
       {"greatest_speed_factor", io::Json::rounded(travel.traffic.greatest_factor(), 6)}});
  io::Json sirens = io::Json::array();
  for (const CallType& type : system.call_types) {
    if (!has_sirens(type)) continue;
    sirens.push(io::Json::object({{"id", type.id},
                                  {"speed_factor", type.speed_factor},
                                  {"transport_speed_factor", type.transport_speed_factor}}));
  }
  root.add("call_types", std::move(sirens));
  if (!travel.roads) return root;
  const io::MatrixSurvey survey = io::survey_matrix(*travel.roads);
  const std::optional<double>& speed = survey.median_speed_kmh;
  root.add(
      "matrix",
      io::Json::object({{"points", travel.roads->points().size()},
                        {"missing_routes", survey.missing_routes},
                        {"longest_s", io::Json::rounded(survey.longest.value(), 1)},
                        {"median_speed_kmh", speed ? io::Json::rounded(*speed, 1) : io::Json()}}));
  return root;
}

std::string travel_text(const System& system) {
  const Travel& travel = system.travel;
  std::string text = "Travel  " + route_lines(travel);
  const auto add_line = [&](const std::string& line) { text += "        " + line + "\n"; };
  if (travel.delay_mean_ratio > 0) {
    add_line(fmt::format("Delays add {:g}% on average", 100 * travel.delay_mean_ratio));
  }
  if (travel.turnout > Seconds{})
    add_line(fmt::format("Turnout takes {:g} s", travel.turnout.value()));
  if (travel.traffic.least_factor() != 1 || travel.traffic.greatest_factor() != 1) {
    add_line(fmt::format("Speed factors from {:g} to {:g} over the week",
                         travel.traffic.least_factor(), travel.traffic.greatest_factor()));
  }
  for (const CallType& type : system.call_types) {
    if (!has_sirens(type)) continue;
    add_line(fmt::format("Type {}: speed factor {:g} to the scene, {:g} to hospital",
                         io::printable(type.id), type.speed_factor, type.transport_speed_factor));
  }
  return text;
}

}  // namespace sortie::report
