#include "cli/log_flags.hpp"

#include <algorithm>

#include "text/file.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

calibrate::RowFilter read_filter(const std::string& typed) {
  const std::size_t equals = typed.find('=');
  if (equals == 0 || equals == std::string::npos) {
    reject_flag("where", "found " + in_quotes(typed) +
                             ". Give COLUMN=VALUE, in quotes if it has spaces or a *");
  }
  const bool excludes = typed[equals - 1] == '!';
  return {std::string(trim(typed.substr(0, equals - (excludes ? 1 : 0)))), typed.substr(equals + 1),
          excludes};
}

// The flag's zone takes the place of any that the options have.
void read_time_zone(const Arguments& arguments, calibrate::LogOptions& options) {
  options.utc = arguments.has("utc");
  if (const std::optional<std::string> name = arguments.text("timezone")) {
    options.as_written = same_keyword(*name, "as-written");
    options.time_zone = find_time_zone(*name);
    if (!options.time_zone && !options.as_written) {
      reject_flag("timezone", as_sentence(unknown_time_zone(*name)) +
                                  " To keep the log's times as they are, give as-written");
    }
  }
  if (options.utc && !options.time_zone) {
    reject_flag("utc", "add --timezone with the zone to convert the times to");
  }
}

}  // namespace

std::vector<Flag> log_flags() {
  return {
      {"time", "COLUMN", "When each call came. Columns that are not named are looked for"},
      {"date", "COLUMN", "Its date, if --time has only the time of day; or YEAR,MONTH,DAY"},
      {"lat", "COLUMN", "Its latitude"},
      {"lon", "COLUMN", "Its longitude"},
      {"location", "COLUMN", "Both, as \"(lat, lon)\" or \"POINT (lon lat)\""},
      {"id", "COLUMN", "The number that the rows of one call share, or none"},
      {"type", "COLUMN", "Its priority or type, or none"},
      {"unit-type", "COLUMN", "The type of the unit that each row is about, or none"},
      {"unit-id", "COLUMN", "That unit's id, or none"},
      {"dispatched", "COLUMN", "When it was dispatched, or none; likewise the next five"},
      {"en-route", "COLUMN", "When it set off"},
      {"on-scene", "COLUMN", "When it reached the scene"},
      {"left-scene", "COLUMN", "When it left for a hospital"},
      {"at-hospital", "COLUMN", "When it reached the hospital"},
      {"clear", "COLUMN", "When it came free"},
      {"base", "COLUMN", "Its station: a column of names or positions, LAT,LON for two, or none"},
      {"destination", "COLUMN", "The hospital that it went to, likewise"},
      {"sheet", "NAME", "The sheet of a workbook, or the file in a zip archive; * is any text"},
      {"encoding", "NAME", "The code page of text that is not Unicode, such as windows-1251"},
      {"where", "COLUMN=VALUE", "Keep only such rows; * is any text, != excludes. May be repeated"},
      {"map", "VALUE=TYPE", "Give such calls this type; * is any text. May be repeated"},
      {"dates", "mdy|dmy|ymd", "The order of a date's fields, where the log leaves it open"},
      {"timezone", "ZONE", "The service's zone, for times with a UTC offset, or as-written"},
      {"utc", "", "Times without an offset are UTC"},
      {"coordinates", "SYSTEM", "degrees, mercator or microdegrees, where the log leaves it open"},
      {"radius-km", "KM", "Skip calls farther than this from the middle of the rest"},
  };
}

calibrate::LogOptions read_log_options(const Arguments& arguments,
                                       const std::optional<TimeZone>& system_zone) {
  calibrate::LogOptions options{
      .time = arguments.text("time"),
      .date = arguments.text("date"),
      .lat = arguments.text("lat"),
      .lon = arguments.text("lon"),
      .location = arguments.text("location"),
      .id = arguments.text("id"),
      .type = arguments.text("type"),
      .unit_type = arguments.text("unit-type"),
      .unit_id = arguments.text("unit-id"),
      .milestones = {arguments.text("dispatched"), arguments.text("en-route"),
                     arguments.text("on-scene"), arguments.text("left-scene"),
                     arguments.text("at-hospital"), arguments.text("clear")},
      .base = arguments.text("base"),
      .destination = arguments.text("destination"),
      .sheet = read_sheet(arguments),
      .code_page = read_code_page(arguments),
      .time_zone = system_zone,
      .radius_km = arguments.number("radius-km", 0.1, 5000)};
  if (options.location && (options.lat || options.lon)) {
    reject_flag("location", "--lat or --lon is given too. Give one or the other");
  }
  for (const std::string& typed : arguments.all("where")) {
    options.filters.push_back(read_filter(typed));
  }
  const std::vector<std::string> orders{"mdy", "dmy", "ymd"};
  if (const auto order = arguments.choice("dates", orders)) {
    options.date_order = static_cast<DateOrder>(*order);
  }
  const std::vector<std::string> systems{"degrees", "mercator", "microdegrees"};
  if (const auto system = arguments.choice("coordinates", systems)) {
    options.coordinates = static_cast<formats::CoordinateSystem>(*system);
  }
  read_time_zone(arguments, options);
  return options;
}

std::vector<calibrate::TypeRule> read_type_rules(const Arguments& arguments) {
  std::vector<calibrate::TypeRule> rules;
  for (const std::string& typed : arguments.all("map")) {
    const std::size_t equals = typed.rfind('=');
    const std::string type(equals == std::string::npos ? "" : trim(typed.substr(equals + 1)));
    if (type.empty()) reject_flag("map", "found " + in_quotes(typed) + ". Give VALUE=TYPE");
    rules.push_back({typed.substr(0, equals), type});
  }
  return rules;
}

std::optional<CodePage> read_code_page(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.text("encoding");
  return name ? find_code_page(*name, "--encoding") : std::nullopt;
}

std::optional<std::string> read_sheet(const Arguments& arguments, std::string_view list) {
  std::optional<std::string> sheet;
  for (const std::string& typed : arguments.all("sheet")) {
    const std::string owner = typed.substr(0, typed.find('='));
    const bool is_of_list = owner != typed && std::ranges::count(kListNames, owner) > 0;
    if (is_of_list ? owner == list : list.empty())
      sheet = typed.substr(is_of_list ? owner.size() + 1 : 0);
  }
  return sheet;
}

calibrate::CallLog load_log(const std::vector<std::string>& paths,
                            const calibrate::LogOptions& options) {
  std::vector<TableFile> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.push_back(TableFile::on_disk(path_from_utf8(path)));
  return calibrate::read_call_log(std::move(files), options);
}

calibrate::CallLog load_log_for(const engine::LoadedSystem& system,
                                const std::vector<std::string>& paths, const Arguments& arguments,
                                UnitRows unit_rows) {
  const calibrate::TypeMatcher matcher(system.model, system.codes, read_type_rules(arguments));
  calibrate::LogOptions options = read_log_options(arguments, system.codes.time_zone);
  options.keeps_units = options.keeps_trips = unit_rows == UnitRows::kKeep;
  options.region = formats::Region::served_by(system.model);
  options.is_known_type = [&](std::string_view value) { return matcher.find(value).has_value(); };
  calibrate::CallLog log = load_log(paths, options);
  matcher.apply(log);
  return log;
}

}  // namespace sortie::cli
