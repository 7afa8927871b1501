#include "cli/arguments.hpp"
#include "shadow/report.hpp"
#include "text/file.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

shadow::Request read_shadow_request(const Arguments& arguments) {
  shadow::Request request{.system = arguments.path("system")};
  for (const std::string& log : arguments.operands()) {
    // `audit.jsonl*` also names the folder of the system's copies.
    if (!log.ends_with(".systems")) request.logs.push_back(path_from_utf8(log));
  }
  if (request.logs.empty()) throw InputError("a log is missing. Usage: sortie shadow AUDIT_LOG...");
  request.grace = Seconds(arguments.number("grace", 0, 3600).value_or(request.grace.value()));
  request.most_listed = arguments.integer("top", 0, 1000).value_or(request.most_listed);
  return request;
}

ExitCode run_shadow(const Arguments& arguments) {
  const Format format = arguments.format();
  const std::optional<std::filesystem::path> page = arguments.path("report");
  // Otherwise `--report *.jsonl`, with the page's name forgotten, would destroy a log.
  if (page && !fits_pattern(path_text(page->extension()), ".htm*"))
    reject_flag("report", "the page's name must end in .html");
  const shadow::Result result = shadow::judge_logs(read_shadow_request(arguments));
  for (const std::string& warning : result.warnings)
    print_message("warning: " + as_sentence(warning));
  if (page) write_file(*page, shadow::shadow_html(result));
  print_result(format == Format::kJson ? shadow::shadow_json(result).pretty() + "\n"
                                       : shadow::shadow_text(result));
  return ExitCode::kDone;
}

}  // namespace

Command shadow_command() {
  return {.name = "shadow",
          .summary = "Say from audit logs how often dispatchers did as advised, and at what cost",
          .usage = "AUDIT_LOG...",
          .example = "sortie shadow audit.jsonl --report shadow.html",
          .most_operands = SIZE_MAX,
          .flags = {{"report", "FILE", "Also write a page, which needs no network"},
                    {"grace", "S", "The seconds that a dispatcher has to act. Default: 180"},
                    {"top", "N", "How many of the largest disagreements to list. Default: 20"},
                    {"system", "FILE", "For records whose own system is not beside the log"}},
          .run = run_shadow};
}

}  // namespace sortie::cli
