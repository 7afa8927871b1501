#include <fmt/format.h>

#include <sstream>

#include "calibrate/demand_writer.hpp"
#include "calibrate/plans/refit.hpp"
#include "calibrate/response/response_writer.hpp"
#include "calibrate/system_writer.hpp"
#include "cli/calibrate_inputs.hpp"
#include "cli/calibrate_lists.hpp"
#include "cli/map_preparation.hpp"
#include "formats/limits.hpp"
#include "formats/system_reader.hpp"
#include "render/calibration_page.hpp"
#include "text/file.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

namespace fs = std::filesystem;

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

// However it is written: with a final slash, or as ".".
std::string name_of_folder(const fs::path& folder) {
  std::error_code ignored;
  const fs::path whole = (fs::absolute(folder, ignored) / "").lexically_normal();
  return path_text(whole.parent_path().filename());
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
    if (map_) add_map(system);
    system = with_responses(system);
    const std::string system_text = system.pretty() + "\n";
    set_aside_other_system(system_text);
    write_file(demand_path_, demand);
    write_file(system_path_, system_text);
    if (result_.missing.empty()) check_what_was_written();
    result_.files.push_back(path_text(page_path_));
    write_file(page_path_, render::calibration_page(result_));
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
          fs::equivalent(input, demand_path_, absent) ||
          fs::equivalent(input, page_path_, absent)) {
        reject_flag("out", path_text(input) + " would be overwritten. Name another folder");
      }
    }
  }

  // The system as if it had been written, but without demand.
  std::optional<System> read_draft(const Json& system, Findings& findings, bool with_roads) const {
    const auto open = [&](std::string_view role,
                          const fs::path& path) -> std::unique_ptr<std::istream> {
      if (role != "system" && role != "demand") return formats::open_from_disk(role, path);
      return std::make_unique<std::istringstream>(
          role == "system" ? system.one_line() : "zone,type,day,from,to,calls_per_hour\n");
    };
    return formats::read_system(system_path_, findings, nullptr, open, with_roads);
  }

  Json with_responses(const Json& system) {
    const auto load = [&](const Json& draft) {
      Findings findings;  // They are found again in what is written.
      return read_draft(draft, findings, /*with_roads=*/true);
    };
    const ResponseStudy& study = result_.responses = study_responses(
        {result_.log, trip_roles_.value(), runs_, stand_in_ ? stand_in_->plans : result_.plans},
        stand_in_ ? stand_in_->system : system, load, keeps_travel_);
    // A speed that was tuned to guessed stations would be wrong for the real ones.
    const bool is_void = result_.guessed_stations > 0 && study.fit.has_doubtful_speeds();
    const calibrate::ResponseFit fit = is_void ? study.fit.without_speeds() : study.fit;
    if (is_void)
      result_.log.account.assumptions.emplace_back(
          "The tuned speeds suit only the guessed stations, so system.json does not have them.");
    if (!result_.is_refit && !fit.has_speeds()) {
      calibrate::note_usual_travel(study.system && study.system->travel.streets() != nullptr,
                                   result_.log.account.assumptions);
    }
    return calibrate::with_response(system, fit);
  }

  // Whatever is wrong with the map, the rest is still written.
  void add_map(Json& system) {
    std::vector<std::string>& warnings = result_.log.account.warnings;
    if (!result_.missing.empty()) {
      warnings.emplace_back("The map is left out until there are stations and hospitals.");
      return;
    }
    try {
      Findings findings;  // Its warnings are found again in what is written.
      std::optional<System> model = read_draft(system, findings, /*with_roads=*/false);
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

  // With a list missing, a stand-in that has guessed places is fitted and checked.
  Json from_lists() {
    ListedInputs inputs = read_listed_inputs(arguments_, inference_ != Inference::kNone);
    result_.name = inputs.lists.name = name_of_folder(folder_);
    result_.log = std::move(inputs.log);
    result_.survey = calibrate::survey_responses(result_.log, roles_, inputs.lists.unit_types);
    fit(inputs.zones);
    if (inputs.lists.stations.empty()) {
      result_.missing.emplace_back("Stations: add --stations with a CSV of id, lat and lon.");
    }
    if (inputs.lists.hospitals.empty()) {
      result_.missing.emplace_back("Hospitals: add --hospitals with a CSV of id, lat and lon.");
    }
    const ListedSystem listed{inputs, trip_roles_.value(), runs_,
                              roles_, inference_,          arguments_.has("units")};
    if (!result_.missing.empty()) stand_in_ = listed.draft_with_guesses(result_);
    return listed.draft(result_);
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
    result_.name = loaded.model.name.empty() ? name_of_folder(folder_) : loaded.model.name;
    result_.is_refit = true;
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
    runs_ = calibrate::sample_runs(log, trip_roles_.emplace(log, result_.survey, roles_));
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
  fs::path folder_ = path_from_utf8(arguments_.required_text("out"));
  fs::path system_path_ = folder_ / "system.json";
  fs::path demand_path_ = folder_ / calibrate::kDemandFileName;
  fs::path page_path_ = folder_ / "calibration.html";
  bool keeps_travel_ = arguments_.choice("travel", std::vector<std::string>{"fit", "keep"}) == 1U;
  std::optional<double> cell_km_ = arguments_.number("cell-km", 0.1, 200);
  std::optional<fs::path> roster_ = arguments_.path("roster");
  Inference inference_ = read_inference(arguments_);
  calibrate::RoleOptions roles_{arguments_.list("transporting"),
                                arguments_.list("first-responders"),
                                arguments_.has("units") || roster_};
  render::Calibrated result_;
  std::optional<calibrate::TripRoles> trip_roles_;
  calibrate::Runs runs_;
  std::optional<StandIn> stand_in_;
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
      {"out", "DIR", "Where to write system.json, demand.csv and calibration.html"},
      {"shifts", "auto|infer|none",
       "Infer them from the log (default: auto, unless --units is given)"},
      {"system", "FILE", "In place of the lists: a system to fit new rates and durations for"},
      {"travel", "fit|keep", "Fit dispatch, turnout and speeds, or only check them (default: fit)"},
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
      .summary = "Fit a system to a call log, and check it against the log",
      .usage = "LOG... --out DIR",
      .example =
          "sortie calibrate fixtures/tutorial/log.csv --out my-city "
          "--stations fixtures/tutorial/stations.csv --hospitals fixtures/tutorial/hospitals.csv",
      .least_operands = 1,
      .most_operands = kMostLogFiles,
      .flags = flags,
      .run = run_calibrate};
}

}  // namespace sortie::cli
