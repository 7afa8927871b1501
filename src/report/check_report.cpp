#include "report/check_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/demand_reader.hpp"
#include "io/state_writer.hpp"
#include "io/text.hpp"
#include "report/decision_json.hpp"
#include "report/travel_summary.hpp"
#include "report/wording.hpp"

namespace sortie::report {
namespace {

double mean_call_rate(const System& system) {
  return system.demand.calls_per_week() / (kWeek / kHour);
}

double peak_call_rate(const System& system) { return io::busiest_hour_calls(system.demand); }

std::size_t available_units(const State& state) {
  return static_cast<std::size_t>(
      std::count_if(state.units.begin(), state.units.end(),
                    [](const Unit& unit) { return unit.is_available(); }));
}

io::Json system_summary(const System& system) {
  return io::Json::object({{"name", system.name},
                           {"unit_types", system.unit_types.size()},
                           {"call_types", system.call_types.size()},
                           {"stations", system.stations.size()},
                           {"hospitals", system.hospitals.size()},
                           {"zones", system.zones.size()},
                           {"fleet", system.fleet.size()},
                           {"calls_per_hour", io::Json::rounded(mean_call_rate(system), 4)},
                           {"peak_calls_per_hour", io::Json::rounded(peak_call_rate(system), 4)},
                           {"travel", travel_json(system)}});
}

io::Json state_summary(const io::LoadedState& loaded) {
  const State& state = loaded.state;
  return io::Json::object({{"time", io::format_timestamp(loaded.time)},
                           {"event", io::event_json(state)},
                           {"available_units", available_units(state)},
                           {"busy_units", state.units.size() - available_units(state)},
                           {"calls", state.calls.size()}});
}

std::string problem_lines(std::string_view kind, const std::vector<InputError>& problems) {
  std::string lines;
  for (const InputError& problem : problems) {
    lines += fmt::format("{}: {}\n", kind, io::printable(io::as_sentence(problem.what())));
  }
  return lines;
}

}  // namespace

io::Json check_json(const Checked& checked) {
  const std::vector<InputError>& errors = checked.findings.errors;
  io::Json root = errors.empty() ? io::Json::object({{"format", "sortie-check/1"}})
                                 : error_json(io::as_sentence(errors[0].what()), errors[0].path());
  root.add("ok", errors.empty());
  if (checked.system) root.add("system", system_summary(*checked.system));
  if (checked.state) root.add("state", state_summary(*checked.state));
  io::Json& listed = root.add("errors", io::Json::array());
  for (const InputError& error : errors) {
    listed.push(
        io::Json::object({{"message", io::as_sentence(error.what())}, {"path", error.path()}}));
  }
  root.add("warnings", io::Json::array(checked.findings.warning_messages()));
  return root;
}

std::string check_text(const Checked& checked) {
  std::string text;
  if (const std::optional<System>& system = checked.system) {
    text += fmt::format(
        "System  {}\n        {}, {}, {}, {}\n        {}, {}\n"
        "        {:.1f} calls an hour on average, {:.1f} in the busiest hour\n",
        io::printable(system->name), counted(system->stations.size(), "station"),
        counted(system->hospitals.size(), "hospital"), counted(system->zones.size(), "zone"),
        counted(system->fleet.size(), "unit"), counted(system->unit_types.size(), "unit type"),
        counted(system->call_types.size(), "call type"), mean_call_rate(*system),
        peak_call_rate(*system));
    text += travel_text(*system);
  }
  if (checked.state) {
    const State& state = checked.state->state;
    text += fmt::format(
        "State   {}\n        {} available, {} busy, {} without a unit\n",
        io::format_timestamp(checked.state->time), counted(available_units(state), "unit"),
        state.units.size() - available_units(state), counted(state.calls.size(), "call"));
  }
  const io::Findings& findings = checked.findings;
  return fmt::format("{}{}{}{}, {}\n", text, problem_lines("Error", findings.errors),
                     problem_lines("Warning", findings.warnings),
                     counted(findings.errors.size(), "error"),
                     counted(findings.warnings.size(), "warning"));
}

}  // namespace sortie::report
