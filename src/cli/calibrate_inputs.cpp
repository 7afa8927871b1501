#include "cli/calibrate_inputs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/site_lists.hpp"
#include "text/file.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

// What --column may name.
const std::vector<std::string>& list_fields() {
  static const std::vector<std::string> kFields{
      "stations.id",       "stations.name",      "stations.lat", "stations.lon",
      "stations.location", "stations.capacity",  "hospitals.id", "hospitals.lat",
      "hospitals.lon",     "hospitals.location", "units.id",     "units.type",
      "units.home",        "zones.id",           "zones.lat",    "zones.lon",
      "zones.location",    "zones.radius_km"};
  return kFields;
}

std::optional<formats::ListFile> read_list_file(const Arguments& arguments,
                                                const std::string& list) {
  formats::ListFile file{.sheet = read_sheet(arguments, list),
                         .code_page = read_code_page(arguments)};
  for (const std::string& typed : arguments.all("column")) {
    const std::string field = typed.substr(0, typed.find('='));
    if (field == typed || std::ranges::count(list_fields(), field) == 0) {
      reject_flag("column", fmt::format("found {}. Give LIST.FIELD=COLUMN. {}", in_quotes(typed),
                                        name_hint(field, list_fields())));
    }
    if (field.starts_with(list + "."))
      file.columns[field.substr(list.size() + 1)] =
          trim(std::string_view(typed).substr(field.size() + 1));
  }
  const std::optional<std::filesystem::path> path = arguments.path(list);
  if (!path && (file.sheet || !file.columns.empty())) {
    reject_flag(file.sheet ? "sheet" : "column",
                fmt::format("it speaks of the {0}, so add --{0} FILE", list));
  }
  if (!path) return std::nullopt;
  file.path = *path;
  return file;
}

// The patterns between commas. Neighbours stay together if they are then one of the log's values.
std::vector<std::string> read_patterns(const Arguments& arguments, std::string_view flag,
                                       const calibrate::CallLog& log) {
  constexpr std::size_t kMostCommas = 8;
  const std::string typed = arguments.text(flag).value_or("");
  const auto next_comma = [&](std::size_t from) {
    return std::min(typed.find(',', from), typed.size());
  };
  std::vector<std::string> patterns;
  for (std::size_t start = 0; start < typed.size();) {
    std::size_t end = next_comma(start);
    for (std::size_t longer = end, commas = 0; longer < typed.size() && commas < kMostCommas;
         ++commas) {
      longer = next_comma(longer + 1);
      const auto fits = [&](const std::string& value) {
        return fits_pattern(value, typed.substr(start, longer - start));
      };
      if (std::ranges::any_of(log.types, fits)) end = longer;
    }
    patterns.emplace_back(trim(std::string_view(typed).substr(start, end - start)));
    start = end + 1;
  }
  return patterns;
}

void warn_of_calls_outside(const calibrate::Zones& zones, calibrate::CallLog& log) {
  constexpr std::size_t kMostLooked = 2000;
  if (zones.outlines.empty()) return;
  std::size_t looked = 0;
  std::size_t outside = 0;
  for (std::size_t i = 0; i < log.calls.size(); i += log.calls.size() / kMostLooked + 1, ++looked) {
    outside += zones.around(log.calls[i].location) ? 0U : 1U;
  }
  if (50 * outside < looked) return;
  log.account.warnings.push_back(
      fmt::format("{}% of the calls lie in none of the zones' areas, and count for the zone with "
                  "the nearest centre.",
                  100 * outside / looked));
}

}  // namespace

std::vector<Flag> list_flags() {
  return {
      {"stations", "FILE",
       "A table of id, lat, lon and perhaps capacity, in any format that a log may have"},
      {"hospitals", "FILE", "A table of id, lat, lon"},
      {"units", "FILE", "A table of id, type, home (default: as the log shows, or one a station)"},
      {"roster", "FILE", "The units' shifts: a row for each, or a grid of units and days"},
      {"zones", "FILE",
       "Polygons, or a table of id, lat, lon and perhaps radius_km (default: a grid)"},
      {"column", "LIST.FIELD=COLUMN",
       "Name a list's column, as in stations.id=CODE. May be repeated. --sheet LIST=NAME names its "
       "sheet"},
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
  formats::ListedSite site = formats::read_site_lists(
      {read_list_file(arguments, "stations"), read_list_file(arguments, "hospitals"),
       read_list_file(arguments, "units"), read_list_file(arguments, "zones"),
       arguments.path("roster")},
      inputs.assumptions);
  inputs.lists = std::move(site.system);
  inputs.zones = inputs.lists.zones;
  inputs.zones.outlines = std::move(site.outlines);
  calibrate::LogOptions options = read_log_options(arguments);
  options.keeps_units = true;
  options.keeps_trips = true;
  options.keeps_activity = keeps_activity;
  if (const std::vector<Location> places = formats::places_of(inputs.lists); !places.empty()) {
    options.region = formats::Region::around_most(places);
  }
  const std::vector<calibrate::TypeRule> rules = read_type_rules(arguments);
  inputs.log = load_log(arguments.operands(), options);
  warn_of_calls_outside(inputs.zones, inputs.log);
  inputs.types = calibrate::define_call_types(inputs.log, rules,
                                              read_patterns(arguments, "urgent", inputs.log));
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
  return load_log_for(system, arguments.operands(), arguments, UnitRows::kKeep);
}

}  // namespace sortie::cli
