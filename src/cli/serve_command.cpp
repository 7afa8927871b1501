#include <iostream>

#include "api/advisor.hpp"
#include "cli/decision_flags.hpp"
#include "io/limits.hpp"
#include "report/decision_json.hpp"
#include "report/decision_text.hpp"

namespace sortie::cli {
namespace {

// False at the end of the input. Of a line past the limit, only enough to refuse it is kept.
bool read_state_line(std::streambuf& input, std::string& line) {
  line.clear();
  for (int c = input.sbumpc(); c != std::char_traits<char>::eof(); c = input.sbumpc()) {
    if (c == '\n') return true;
    if (line.size() <= io::limits::kStateBytes) line += static_cast<char>(c);
  }
  return !line.empty();
}

ExitCode run_serve(const Arguments& arguments) {
  const Format format = arguments.format();
  const PolicyOptions options = read_policy_options(arguments);
  const auto time_limit = read_deadline(arguments).value_or(api::kDefaultDeadline);
  const api::System loaded = read_system_flag(arguments);
  const System& system = loaded.model();
  api::Advisor advisor(system, options, time_limit, loaded.codes());
  std::string line;
  for (std::size_t number = 1; read_state_line(*std::cin.rdbuf(), line); ++number) {
    std::string reply;
    try {
      const report::Answer answer =
          advisor.answer(line, "input line " + std::to_string(number), Deadline::Clock::now());
      reply = (format == Format::kJson ? report::decision_json(system, answer).one_line()
                                       : report::decision_text(system, answer)) +
              "\n";
    } catch (const std::exception& failure) {
      print_failure(failure, format);
    }
    // Outside the handler, so that the loss of standard output ends the service.
    print_result(reply);
  }
  return ExitCode::kDone;
}

}  // namespace

Command serve_command() {
  return {.name = "serve",
          .summary = "Answer each line of standard input, a state, with a decision or an error",
          .usage = "--system FILE",
          .example =
              "tr -d '\\n' < fixtures/demo/state-call.json | "
              "sortie serve --system fixtures/demo/system.json",
          .flags = with_decision_flags({}),
          .run = run_serve};
}

}  // namespace sortie::cli
