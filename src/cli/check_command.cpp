#include "cli/decision_flags.hpp"
#include "io/file.hpp"
#include "io/state_reader.hpp"
#include "io/system_reader.hpp"
#include "report/check_report.hpp"

namespace sortie::cli {
namespace {

ExitCode run_check(const Arguments& arguments) {
  const Format format = arguments.format();
  report::Checked checked;
  io::Findings& findings = checked.findings;
  checked.system = io::read_system(io::path_from_utf8(arguments.required_text("system")), findings);
  for (const std::string& operand : arguments.operands()) {
    if (!checked.system) {
      findings.warnings.emplace_back(operand + ": not checked, since the system has errors");
      break;
    }
    findings.attempt([&] {
      const StateSource source = read_state_source(operand);
      checked.state = io::read_state(*checked.system, source.bytes, source.name, findings);
    });
  }
  if (format == Format::kJson) {
    for (const InputError& error : findings.errors) print_message(io::as_sentence(error.what()));
  }
  print_result(format == Format::kJson ? report::check_json(checked).pretty() + "\n"
                                       : report::check_text(checked));
  return findings.errors.empty() ? ExitCode::kDone : ExitCode::kBadInput;
}

}  // namespace

Command check_command() {
  return {
      .name = "check",
      .summary = "Validate and summarise a system and a state, listing every problem",
      .usage = "--system FILE [STATE]",
      .example = "sortie check --system fixtures/demo/system.json fixtures/demo/state-call.json",
      .most_operands = 1,
      .flags = {system_flag()},
      .run = run_check};
}

}  // namespace sortie::cli
