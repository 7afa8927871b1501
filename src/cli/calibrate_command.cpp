#include <fmt/format.h>

#include <sstream>

#include "calibrate/demand_writer.hpp"
#include "calibrate/plans/refit.hpp"
#include "calibrate/system_writer.hpp"
#include "cli/calibrate_inputs.hpp"
#include "cli/map_preparation.hpp"
#include "formats/limits.hpp"
#include "formats/site_lists.hpp"
#include "formats/system_reader.hpp"
#include "render/calibration_report.hpp"
#include "text/file.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

namespace fs = std::filesystem;

// Whether the units on duty are inferred from the log.
enum class Inference : std::uint8_t { kIfPossible, kRequired, kNone };

// Unasked, nothing that the user has said of the fleet is changed.
Inference read_inference(const Arguments& arguments) {
  const std::vector<std::string> names{"auto", "infer", "none"};
  const auto asked = static_cast<Inference>(arguments.choice("shifts", names).value_or(0));
  for (const char* flag : {"roster", "system"}) {
    if (!arguments.has(flag)) continue;
    if (asked == Inference::kRequired)
      reject_flag("shifts", fmt::format("--{} settles this. Give one or the other", flag));
    return Inference::kNone;
  }
  return asked == Inference::kIfPossible && arguments.has("units") ? Inference::kNone : asked;
}

// --map takes VALUE=TYPE, as in the other commands that read a log, and here also a map's file.
bool is_map_file(const std::string& typed) {
  std::error_code absent;
  return typed.find('=') == std::string::npos || fs::is_regular_file(path_from_utf8(typed), absent);
}

std::optional<fs::path> read_map_file(const Arguments& arguments) {
  std::optional<fs::path> file;
  for (const std::string& typed : arguments.all("map")) {
    if (!is_map_file(typed)) continue;
    std::error_code absent;
    if (!fs::exists(path_from_utf8(typed), absent))
      reject_flag("map", "found " + in_quotes(typed) + ". Give VALUE=TYPE, or a map that exists");
    if (file) reject_flag("map", "two maps are given. Join them with `osmium merge`");
    file = path_from_utf8(typed);
  }
  return file;
}

Arguments without_map_file(const Arguments& arguments) {
  const Command command = calibrate_command();
  std::vector<std::string> words = arguments.operands();
  for (const Flag& flag : command.flags) {
    for (const std::string& typed : arguments.all(flag.name)) {
      if (flag.name != "map" || !is_map_file(typed))
        words.push_back("--" + flag.name + "=" + typed);
    }
  }
  return {command, words};
}

class CalibrateRun {
 public:
  explicit CalibrateRun(const Arguments& arguments)
      : map_(read_map_file(arguments)),
        arguments_(map_ ? without_map_file(arguments) : arguments) {}

  render::Calibrated run() {
    refuse_to_overwrite_inputs();
    Json system = arguments_.has("system") ? from_system() : from_lists();
    if (const std::optional<std::string>& zone = result_.log.time_zone) {
      system = calibrate::with_time_zone(system, *zone, result_.log.account.assumptions);
    }
    create_folder(folder_);
    const std::string demand = calibrate::demand_csv(result_.calibration, result_.log.types);
    result_.files = {path_text(system_path_), path_text(demand_path_)};
    if (map_) add_map(system, demand);
    const std::string system_text = system.pretty() + "\n";
    set_aside_other_system(system_text);
    write_file(demand_path_, demand);
    write_file(system_path_, system_text);
    if (result_.missing.empty()) check_what_was_written();
    return std::move(result_);
  }

 private:
  void refuse_to_overwrite_inputs() const {
    std::vector<fs::path> inputs = input_paths(arguments_);
    if (map_) inputs.push_back(*map_);
    if (const auto path = arguments_.path("system")) inputs.push_back(*path);
    for (const fs::path& input : inputs) {
      std::error_code absent;
      if (fs::equivalent(input, system_path_, absent) ||
          fs::equivalent(input, demand_path_, absent)) {
        reject_flag("out", path_text(input) + " would be overwritten. Name another folder");
      }
    }
  }

  // Whatever is wrong with the map, the rest is still written.
  void add_map(Json& system, const std::string& demand) {
    std::vector<std::string>& warnings = result_.log.account.warnings;
    if (!result_.missing.empty()) {
      warnings.emplace_back("The map is left out until there are stations and hospitals.");
      return;
    }
    const auto open = [&](std::string_view role,
                          const fs::path& path) -> std::unique_ptr<std::istream> {
      if (role != "system" && role != "demand") return formats::open_from_disk(role, path);
      return std::make_unique<std::istringstream>(role == "system" ? system.pretty() : demand);
    };
    try {
      Findings findings;  // Its warnings are found again in what is written.
      std::optional<System> model =
          formats::read_system(system_path_, findings, nullptr, open, /*with_roads=*/false);
      findings.throw_if_failed();
      const fs::path out = folder_ / calibrate::kMapFileName;
      prepare_map(*map_, out, model.value(), findings);
      system = calibrate::with_map(system, *map_, result_.log.account.assumptions);
      result_.files.push_back(path_text(out));
    } catch (const InputError& error) {
      warnings.push_back("The map is left out: " + as_sentence(error.what()));
    }
  }

  // People edit the system file by hand, and no log can bring that back.
  void set_aside_other_system(std::string_view replacement) {
    std::error_code absent;
    if (!fs::is_regular_file(system_path_, absent)) return;
    const std::string earlier = read_file(system_path_, limits::kSystemBytes);
    if (earlier == replacement) return;
    fs::path backup;
    for (int number = 1; backup.empty() || fs::exists(backup, absent); ++number) {
      backup = folder_ / fmt::format("system.json.{}.bak", number);
    }
    write_file(backup, earlier);
    result_.log.account.assumptions.push_back(
        fmt::format("The earlier system.json is kept as {}.", path_text(backup)));
  }

  Json from_lists() {
    auto [lists, zones, assumptions, read_log, types] =
        read_listed_inputs(arguments_, inference_ != Inference::kNone);
    lists.name = path_text(log_path_.stem());
    calibrate::CallLog& log = result_.log = std::move(read_log);
    result_.survey = calibrate::survey_responses(log, roles_, lists.unit_types);
    fit(zones);
    infer_duty(lists);
    if (!result_.on_duty.empty()) std::erase(assumptions, formats::kAssumedFleet);
    std::ranges::move(assumptions, std::back_inserter(log.account.assumptions));
    if (const auto& survey = result_.survey) {
      const calibrate::FleetGroups fleet_groups = calibrate::staff_plans(
          lists, log, *survey, roles_, calibrate::total_length(result_.calibration.logged_time));
      result_.plans = calibrate::make_plans(*survey, types, lists, fleet_groups, log);
    }
    if (lists.stations.empty()) {
      result_.missing.emplace_back("Stations: add --stations with a CSV of id, lat and lon.");
    }
    if (lists.hospitals.empty()) {
      result_.missing.emplace_back("Hospitals: add --hospitals with a CSV of id, lat and lon.");
    }
    return calibrate::new_system_json(lists, types, result_.calibration, result_.plans,
                                      log.account.assumptions);
  }

  void infer_duty(System& lists) {
    if (inference_ == Inference::kNone) return;
    calibrate::CallLog& log = result_.log;
    const calibrate::LoggedTime& time = result_.calibration.logged_time;
    std::optional<std::string> obstacle = calibrate::obstacle_to_shifts(log, time);
    if (!obstacle && lists.fleet.empty()) obstacle = "there are no stations to base units at";
    if (!obstacle) {
      result_.on_duty = arguments_.has("units")
                            ? calibrate::infer_shifts(lists, log, time)
                            : calibrate::infer_fleet(lists, log, time, result_.survey, roles_);
      if (result_.on_duty.empty()) obstacle = "the log names none of the ambulances";
    }
    if (!obstacle) {
      roles_.is_fleet_listed = true;
    } else if (inference_ == Inference::kRequired) {
      reject_flag(
          "shifts",
          fmt::format("they cannot be inferred, since {}. Give them with --roster{}", *obstacle,
                      log.activity.jobs.empty() ? ", or name the column with --unit-id" : ""));
    } else if (!log.activity.jobs.empty() && !lists.fleet.empty()) {
      log.account.assumptions.push_back(
          fmt::format("Units are always on duty: no shifts are inferred, since {}.", *obstacle));
    }
  }

  // Its own map is not read if another replaces it, since that may be stale or gone.
  [[nodiscard]] engine::LoadedSystem load_given_system() const {
    const fs::path path = *arguments_.path("system");
    engine::LoadedSystem loaded;
    Findings findings;
    std::optional<System> model = formats::read_system(
        path, findings, &loaded.codes, formats::open_from_disk, /*with_roads=*/!map_, roster_);
    findings.throw_if_failed();
    if (map_ &&
        calibrate::names_matrix(parse_json(read_file(path, limits::kSystemBytes), path_text(path))))
      reject_flag("map", path_text(path) + " has a travel.matrix. Leave out one of the two");
    loaded.model = std::move(model).value();
    return loaded;
  }

  Json from_system() {
    refuse_list_flags(arguments_);
    const engine::LoadedSystem loaded = load_given_system();
    result_.log = read_log_for_system(loaded, arguments_);
    result_.survey = calibrate::survey_responses(result_.log, roles_, loaded.model.unit_types);
    fit(loaded.model.zones);
    result_.plans = calibrate::refit_plans(loaded.model, loaded.codes, result_.survey, result_.log,
                                           result_.calibration.jobs);
    result_.log.account.assumptions.emplace_back(
        "Whatever the log does not tell stays as the system file has it.");
    const Json system = calibrate::recalibrated_system_json(
        *arguments_.path("system"), loaded.model, result_.calibration, folder_);
    return roster_ ? calibrate::with_roster(system, *roster_, folder_) : system;
  }

  void fit(const calibrate::Zones& zones) {
    calibrate::CallLog& log = result_.log;
    if (cell_km_ && !zones.empty()) reject_flag("cell-km", "zones are given, so no grid is laid");
    result_.calibration =
        calibrate::calibrate(log.calls, {log.types.size(), zones, cell_km_, log.whole_days});
    const Seconds covered = calibrate::total_length(result_.calibration.logged_time);
    if (covered < kDay * 6.5) {
      log.account.warnings.push_back(
          fmt::format("The log covers only {:.1f} days, so the rest of the week is filled in from "
                      "those. Some months of calls give better rates.",
                      covered / kDay));
    }
  }

  void check_what_was_written() {
    Findings findings;
    formats::read_system(system_path_, findings);
    for (const InputError& error : findings.errors) {
      result_.missing.push_back(as_sentence(error.what()));
    }
    for (const std::string& warning : findings.warning_messages()) {
      result_.log.account.warnings.push_back(as_sentence(warning));
    }
  }

  std::optional<fs::path> map_;
  Arguments arguments_;
  fs::path log_path_ = path_from_utf8(arguments_.operands().front());
  fs::path folder_ = path_from_utf8(arguments_.required_text("out"));
  fs::path system_path_ = folder_ / "system.json";
  fs::path demand_path_ = folder_ / calibrate::kDemandFileName;
  std::optional<double> cell_km_ = arguments_.number("cell-km", 0.1, 200);
  std::optional<fs::path> roster_ = arguments_.path("roster");
  Inference inference_ = read_inference(arguments_);
  calibrate::RoleOptions roles_{arguments_.list("transporting"),
                                arguments_.list("first-responders"),
                                arguments_.has("units") || roster_};
  render::Calibrated result_;
};

ExitCode run_calibrate(const Arguments& arguments) {
  const Format format = arguments.format();
  const render::Calibrated result = CalibrateRun(arguments).run();
  if (format == Format::kText) {
    print_result(render::calibration_text(result));
    return ExitCode::kDone;
  }
  for (const std::string& warning : result.log.account.warnings)
    print_message("warning: " + warning);
  print_result(render::calibration_json(result).pretty() + "\n");
  return ExitCode::kDone;
}

}  // namespace

Command calibrate_command() {
  std::vector<Flag> flags{
      {"out", "DIR", "Where to write system.json and demand.csv"},
      {"shifts", "auto|infer|none",
       "Infer them from the log (default: auto, unless --units is given)"},
      {"system", "FILE", "In place of the lists: a system to fit new rates and durations for"},
      {"transporting", "TYPE,...",
       "The unit types that carry patients (default: as the log shows)"},
      {"first-responders", "TYPE,...",
       "The unit types that give first response (default: likewise)"},
      {"cell-km", "KM", "The side of the grid's squares (default: to suit the calls)"}};
  const std::vector<Flag> lists = list_flags();
  flags.insert(flags.begin() + 1, lists.begin(), lists.end());
  for (Flag flag : log_flags()) {
    if (flag.name == "map") {
      flag.value = "FILE|" + flag.value;
      flag.help =
          "The streets, as .osm.pbf or .osm; or such calls' type, with * for any text. May be "
          "repeated";
    }
    flags.push_back(std::move(flag));
  }
  return {
      .name = "calibrate",
      .summary = "Turn a call log into a system file and its demand",
      .usage = "LOG --out DIR",
      .example =
          "sortie calibrate fixtures/tutorial/log.csv --out my-city "
          "--stations fixtures/tutorial/stations.csv --hospitals fixtures/tutorial/hospitals.csv",
      .least_operands = 1,
      .most_operands = kMostLogFiles,
      .flags = flags,
      .run = run_calibrate};
}

}  // namespace sortie::cli
