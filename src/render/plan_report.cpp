#include "render/plan_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "explain/wording.hpp"
#include "text/text.hpp"

namespace sortie::render {
namespace {

using calibrate::CallLog;
using calibrate::LoggedUnitTypeIndex;
using calibrate::NeedType;
using calibrate::ResponsePlans;
using calibrate::ResponseSurvey;
using calibrate::TypeTurnout;
using calibrate::UnitGroupIndex;
using calibrate::UnitRole;

double ratio(std::size_t part, std::size_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

Json ratio_json(std::size_t part, std::size_t whole) {
  return Json::rounded(ratio(part, whole), 3);
}

std::string percent_of(std::size_t part, std::size_t whole) {
  return fmt::format("{:.0f}%", 100 * ratio(part, whole));
}

std::string_view role_name(const ResponseSurvey& survey, LoggedUnitTypeIndex type) {
  const std::optional<UnitGroupIndex> group = survey.groups.of_type[type];
  if (group == calibrate::kAmbulances) return "ambulance";
  return group == survey.groups.first_responders ? "first responder" : "other";
}

std::string_view basis_name(const UnitRole& role) {
  constexpr std::array<std::string_view, 5> kNames{"flag", "transports", "name", "time on task",
                                                   "nothing"};
  return kNames[static_cast<std::size_t>(role.basis)];
}

Json unit_types_json(const CallLog& log, const ResponseSurvey& survey) {
  Json list = Json::array();
  for (const auto& members : survey.groups.members) {
    for (const LoggedUnitTypeIndex type : members) {
      const UnitRole& role = survey.roles.by_type[type];
      list.push(Json::object({{"id", log.units.types[type]},
                              {"sent", role.sent},
                              {"reached_scene", role.reached},
                              {"transported", role.transported},
                              {"role", keyword_form(role_name(survey, type))},
                              {"basis", keyword_form(basis_name(role))}}));
    }
  }
  return list;
}

Json groups_json(const CallLog& log, const ResponseSurvey& survey, const TypeTurnout& turnout) {
  Json list = Json::array();
  for (const UnitGroupIndex group : turnout.groups.indices()) {
    Json shares = Json::array();
    for (const std::size_t calls : turnout.groups[group].calls_over) {
      if (calls > 0) shares.push(ratio_json(calls, turnout.calls));
    }
    if (shares.items().empty()) continue;
    Json names = Json::array();
    for (const LoggedUnitTypeIndex type : survey.groups.members[group]) {
      names.push(log.units.types[type]);
    }
    list.push(Json::object({{"unit_types", names}, {"shares", shares}}));
  }
  return list;
}

Json need_json(const NeedType& need) {
  const auto& scene = need.job.scene;
  return Json::object(
      {{"id", need.id},
       {"unit_types", Json::array(need.unit_types)},
       {"jobs", need.jobs_seen},
       {"mean_scene_s", scene ? Json::rounded(scene->mean_remaining().value(), 0) : Json()},
       {"transport_share", Json::rounded(need.job.transport_share.value_or(0), 3)}});
}

std::string unit_types_text(const CallLog& log, const ResponseSurvey& survey) {
  const auto line = [](const std::array<std::string_view, 6>& cells) {
    return fmt::format("{:>9}  {:>9}  {:>11}  {:<15}  {:<15}  {}\n", cells[0], cells[1], cells[2],
                       cells[3], cells[4], cells[5]);
  };
  std::string text = line({"Sent", "Arrived", "Transported", "Role", "Going by", "Unit type"});
  for (const auto& members : survey.groups.members) {
    for (const LoggedUnitTypeIndex type : members) {
      const UnitRole& role = survey.roles.by_type[type];
      text += line(
          {std::to_string(role.sent), percent_of(role.reached, role.sent),
           survey.roles.shows_who_transported ? percent_of(role.transported, role.reached) : "-",
           role_name(survey, type), basis_name(role), log.units.types[type]});
    }
  }
  return text;
}

// "ambulance 99% (2 at once 11%), ENGINE 87%", without what is too rare to matter.
std::string shares_text(const ResponseSurvey& survey, const TypeTurnout& turnout) {
  constexpr double kLeastShown = 0.02;
  std::vector<std::string> parts;
  for (const UnitGroupIndex group : turnout.groups.indices()) {
    const auto& calls_over = turnout.groups[group].calls_over;
    if (group != calibrate::kAmbulances && ratio(calls_over[0], turnout.calls) < kLeastShown)
      continue;
    parts.push_back(survey.group_names[group] + " " + percent_of(calls_over[0], turnout.calls));
    for (std::size_t over = 1; over < calls_over.size(); ++over) {
      if (ratio(calls_over[over], turnout.calls) < kLeastShown) break;
      parts.back() +=
          fmt::format(" ({} at once {})", over + 1, percent_of(calls_over[over], turnout.calls));
    }
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string plan_text(const ResponseSurvey& survey, const TypeTurnout& turnout,
                      const std::string& type, const std::vector<std::string>& needs) {
  std::vector<std::string> names;
  names.reserve(needs.size());
  for (const std::string& need : needs)
    names.push_back(need == type ? "ambulance" : printable(need));
  return fmt::format(
      "  Type {}: {}\n    {}{}; {} got several units, and the mean is {:.2f}\n    {}\n",
      printable(type), fmt::join(names, " + "), explain::counted(turnout.calls, "call"),
      turnout.calls < TypeTurnout::kFewestCalls ? ", too few to tell" : "",
      percent_of(turnout.calls_with_several, turnout.calls),
      ratio(turnout.units_sent, turnout.calls), shares_text(survey, turnout));
}

std::string need_text(const NeedType& need) {
  std::string text = fmt::format("  Need {}: a unit of type {}", printable(need.id),
                                 printable(fmt::format("{}", fmt::join(need.unit_types, " or "))));
  if (need.job.scene) {
    text += fmt::format(", {} on scene over {}", explain::minutes(need.job.scene->mean_remaining()),
                        explain::counted(need.jobs_seen, "job"));
  }
  const double share = need.job.transport_share.value_or(0);
  return text + (share > 0 ? fmt::format(", {:.0f}% transported\n", 100 * share) : "\n");
}

}  // namespace

void add_plans_json(Json& report, const CallLog& log, const ResponseSurvey& survey,
                    const ResponsePlans& plans) {
  report.add("unit_types", unit_types_json(log, survey));
  Json& list = report.add("plans", Json::array());
  for (const CallTypeIndex type : survey.turnouts.indices()) {
    const TypeTurnout& turnout = survey.turnouts[type];
    if (turnout.calls == 0) continue;
    list.push(Json::object(
        {{"type", log.types[type]},
         {"needs", Json::array(plans.needs[type])},
         {"calls", turnout.calls},
         {"several_units_share", ratio_json(turnout.calls_with_several, turnout.calls)},
         {"mean_units", ratio_json(turnout.units_sent, turnout.calls)},
         {"sent", groups_json(log, survey, turnout)}}));
  }
  Json& needs = report.add("need_types", Json::array());
  for (const NeedType& need : plans.need_types) needs.push(need_json(need));
}

std::string plans_text(const CallLog& log, const ResponseSurvey& survey,
                       const ResponsePlans& plans) {
  std::string text =
      "\n" + unit_types_text(log, survey) +
      "\nResponse plans, and the share of calls that each kind of unit was sent to:\n";
  for (const CallTypeIndex type : survey.turnouts.indices()) {
    if (survey.turnouts[type].calls == 0) continue;
    text += plan_text(survey, survey.turnouts[type], log.types[type], plans.needs[type]);
  }
  for (const NeedType& need : plans.need_types) text += need_text(need);
  return text;
}

}  // namespace sortie::render
