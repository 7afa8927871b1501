#include <limits>

#include "cli/study_outputs.hpp"
#include "study/run_table.hpp"
#include "text/file.hpp"

namespace sortie::cli {
namespace {

ExitCode run_merge(const Arguments& arguments) {
  const StudyOutputs outputs(arguments);
  std::vector<std::filesystem::path> paths;
  for (const std::string& operand : arguments.operands()) {
    paths.push_back(path_from_utf8(operand));
  }
  const Study study{.results = merge_run_tables(paths)};
  outputs.write(study, compare(study.results, arguments.text("reference")), nullptr);
  return ExitCode::kDone;
}

}  // namespace

Command merge_command() {
  return {.name = "merge",
          .summary = "Compare the policies in the CSV files of one study's parts",
          .usage = "FILE.csv...",
          .example = "sortie merge shard-1.csv shard-2.csv --report study.html",
          .least_operands = 1,
          .most_operands = std::numeric_limits<std::size_t>::max(),
          .flags = StudyOutputs::flags(),
          .run = run_merge};
}

}  // namespace sortie::cli
