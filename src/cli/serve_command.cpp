#include "cli/desk_flags.hpp"
#include "formats/limits.hpp"
#include "os/os.hpp"
#include "render/decision_text.hpp"
#include "text/file.hpp"
#include "transport/line_reader.hpp"

namespace sortie::cli {
namespace {

audit::GivenState state_in_line(std::string line, std::size_t number) {
  audit::GivenState state{{"input line " + std::to_string(number), std::move(line)}};
  try {
    check_size(state.file.bytes.size(), limits::kStateBytes, state.file.name);
  } catch (const InputError& error) {
    state.refusal = error;
  }
  return state;
}

ExitCode run_serve(const Arguments& arguments) {
  os::catch_stop_signals();
  os::survive_failed_writes();
  const Format format = arguments.format();
  transport::Messages messages;
  const transport::Messenger say = messages.messenger();
  transport::Desk desk(read_desk_settings(arguments, "serve", say));
  transport::LineReader input(limits::kStateBytes);
  std::size_t number = 0;
  while (std::optional<std::string> line = input.next([&] { desk.tend(); })) {
    const transport::Reply reply =
        desk.answer(state_in_line(*std::move(line), ++number), Deadline::Clock::now());
    if (format == Format::kJson) {
      print_result(reply.json.one_line() + "\n");
    } else if (reply.answer) {
      print_result(render::decision_text(reply.system(), *reply.answer) + "\n");
    }
    if (!reply.answer) say(reply.error_message());
    desk.tend();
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
          .flags = with_desk_flags({}),
          .run = run_serve};
}

}  // namespace sortie::cli
