#include "cli/decision_flags.hpp"
#include "formats/limits.hpp"
#include "os/os.hpp"
#include "render/decision_text.hpp"
#include "text/file.hpp"
#include "transport/line_reader.hpp"

namespace sortie::cli {
namespace {

engine::Request request_in_line(std::string line, std::size_t number) {
  engine::Request request{{"input line " + std::to_string(number), std::move(line)}};
  try {
    check_size(request.file.bytes.size(), limits::kStateBytes, request.file.name);
  } catch (const InputError& error) {
    request.refusal = error;
  }
  return request;
}

ExitCode run_serve(const Arguments& arguments) {
  os::catch_stop_signals();
  os::survive_failed_writes();
  const Format format = arguments.format();
  transport::Messages messages;
  const transport::Messenger say = messages.messenger();
  transport::Service service(read_service_settings(arguments, "serve", say));
  transport::LineReader input(limits::kStateBytes);
  std::size_t number = 0;
  while (std::optional<std::string> line = input.next([&] { service.tend(); })) {
    const transport::Reply reply =
        service.answer(request_in_line(*std::move(line), ++number), Deadline::Clock::now());
    if (format == Format::kJson) {
      print_result(reply.json.one_line() + "\n");
    } else if (reply.answer) {
      print_result(render::decision_text(reply.system(), *reply.answer) + "\n");
    }
    if (!reply.answer) say(reply.error_message());
    service.tend();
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
          .flags = with_service_flags({}),
          .run = run_serve};
}

}  // namespace sortie::cli
