#include "cli/study_outputs.hpp"

#include <fmt/format.h>

#include <fstream>

#include "render/html_report.hpp"
#include "render/study_json.hpp"
#include "render/study_text.hpp"
#include "study/run_table.hpp"
#include "text/file.hpp"
#include "text/text.hpp"

namespace sortie::cli {

std::optional<std::filesystem::path> read_output_path(const Arguments& arguments,
                                                      std::string_view flag) {
  std::optional<std::filesystem::path> path = arguments.path(flag);
  if (!path) return path;
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::symlink_status(*path, ignored);
  // Opening a pipe only to close it would tell its reader that nothing is coming.
  if (std::filesystem::is_other(std::filesystem::status(*path, ignored))) return path;
  if (!std::ofstream(*path, std::ios::app)) {
    reject_flag(flag, fmt::format("{} cannot be written. Name a file in a folder that exists and "
                                  "that you may write to",
                                  in_quotes(path_text(*path))));
  }
  std::optional<std::string_view> rival;
  for (const std::string_view other : {"system", "calls", "csv", "report", "states"}) {
    const auto taken = arguments.path(other);
    if (other != flag && taken && std::filesystem::equivalent(*path, *taken, ignored))
      rival = other;
  }
  if (!std::filesystem::exists(status)) std::filesystem::remove(*path, ignored);
  if (rival) reject_flag(flag, fmt::format("--{} names the same file. Choose another", *rival));
  return path;
}

void refuse_to_overwrite(const Arguments& arguments,
                         std::span<const std::filesystem::path> inputs) {
  for (const std::string_view flag : {"csv", "report", "states"}) {
    const std::optional<std::filesystem::path> output = arguments.path(flag);
    for (const std::filesystem::path& input : inputs) {
      std::error_code ignored;
      if (!output || !std::filesystem::equivalent(*output, input, ignored)) continue;
      reject_flag(flag, fmt::format("{} is one of the inputs. Choose another file",
                                    in_quotes(path_text(input))));
    }
  }
}

std::vector<Flag> StudyOutputs::flags() {
  return {{"reference", "POLICY",
           "Compare with this one (default: practice, closest, or else the first)"},
          {"csv", "FILE", "Write a row for each run"},
          {"latencies", "", "Put decision times in the CSV, which then differs from run to run"},
          {"report", "FILE.html", "Write a report that opens in a browser, offline"}};
}

StudyOutputs::StudyOutputs(const Arguments& arguments)
    : format_(arguments.format()),
      csv_(read_output_path(arguments, "csv")),
      report_(read_output_path(arguments, "report")),
      latencies_(arguments.has("latencies")) {}

void StudyOutputs::write(const Study& study, const Comparison& comparison,
                         const System* system) const {
  if (csv_) write_file(*csv_, run_table(study.results, latencies_));
  if (report_) write_file(*report_, render::html_report(comparison, system, study.portraits));
  if (format_ == Format::kText) {
    print_result(render::study_text(comparison));
    return;
  }
  for (const std::string& warning : comparison.warnings) print_message("warning: " + warning);
  print_result(render::study_json(comparison).pretty() + "\n");
}

}  // namespace sortie::cli
