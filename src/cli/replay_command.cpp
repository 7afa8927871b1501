#include "audit/replay_report.hpp"
#include "cli/decision_flags.hpp"
#include "text/file.hpp"

namespace sortie::cli {
namespace {

ExitCode run_replay(const Arguments& arguments) {
  const Format format = arguments.format();
  const audit::ReplayResult result =
      audit::replay({.log = path_from_utf8(arguments.operands().front()),
                     .system = arguments.path("system"),
                     .threads = read_decision_options(arguments).threads});
  if (format == Format::kJson) {
    for (const std::string& warning : result.warnings) print_message("warning: " + warning + ".");
  }
  print_result(format == Format::kJson ? audit::replay_json(result).pretty() + "\n"
                                       : audit::replay_text(result));
  return result.is_ok() ? ExitCode::kDone : ExitCode::kNotReproduced;
}

}  // namespace

Command replay_command() {
  return {.name = "replay",
          .summary = "Make each decision of an audit log again, and say which differ",
          .usage = "LOG",
          .example = "sortie replay audit.jsonl",
          .least_operands = 1,
          .most_operands = 1,
          .flags = {{"system", "FILE", "Replay on this system, unless the log already has it"},
                    {"threads", "N", "Default: one for each core. It never changes a result"}},
          .run = run_replay};
}

}  // namespace sortie::cli
