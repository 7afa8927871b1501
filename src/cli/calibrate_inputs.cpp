#include "cli/calibrate_inputs.hpp"

#include "formats/site_lists.hpp"
#include "text/file.hpp"

namespace sortie::cli {

std::vector<Flag> list_flags() {
  return {
      {"stations", "FILE.csv", "Columns id, lat, lon and perhaps capacity"},
      {"hospitals", "FILE.csv", "Columns id, lat, lon"},
      {"units", "FILE.csv", "Columns id, type, home (default: as the log shows, or one a station)"},
      {"roster", "FILE.csv", "The units' shifts: a row for each, or a grid of units and days"},
      {"zones", "FILE.csv", "Columns id, lat, lon and perhaps radius_km (default: a grid)"},
      {"urgent", "TYPE,...", "The call types that come first; * is any text"}};
}

std::vector<std::filesystem::path> input_paths(const Arguments& arguments) {
  std::vector<std::filesystem::path> paths;
  for (const std::string& operand : arguments.operands()) paths.push_back(path_from_utf8(operand));
  for (const char* flag : {"stations", "hospitals", "units", "zones", "roster"}) {
    if (const auto path = arguments.path(flag)) paths.push_back(*path);
  }
  return paths;
}

ListedInputs read_listed_inputs(const Arguments& arguments, bool keeps_activity) {
  ListedInputs inputs;
  inputs.lists = formats::read_site_lists(
      {arguments.path("stations"), arguments.path("hospitals"), arguments.path("units"),
       arguments.path("zones"), arguments.path("roster")},
      inputs.assumptions);
  inputs.zones = inputs.lists.zones;
  calibrate::LogOptions options = read_log_options(arguments);
  options.keeps_units = true;
  options.keeps_trips = true;
  options.keeps_activity = keeps_activity;
  if (const std::vector<Location> places = formats::places_of(inputs.lists); !places.empty()) {
    options.region = formats::Region::around_most(places);
  }
  const std::vector<calibrate::TypeRule> rules = read_type_rules(arguments);
  inputs.log = load_log(path_from_utf8(arguments.operands().front()), options);
  inputs.types = calibrate::define_call_types(inputs.log, rules, arguments.list("urgent"));
  return inputs;
}

void refuse_list_flags(const Arguments& arguments) {
  for (const Flag& flag : list_flags()) {
    if (flag.name != "roster" && arguments.has(flag.name)) {
      reject_flag(flag.name, "--system settles this. Give one or the other");
    }
  }
}

calibrate::CallLog read_log_for_system(const engine::LoadedSystem& system,
                                       const Arguments& arguments) {
  return load_log_for(system, path_from_utf8(arguments.operands().front()), arguments,
                      UnitRows::kKeep);
}

}  // namespace sortie::cli
