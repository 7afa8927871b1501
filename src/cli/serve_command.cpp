#include <thread>

#include "cli/decision_flags.hpp"
#include "cli/listen_flags.hpp"
#include "formats/limits.hpp"
#include "os/os.hpp"
#include "render/decision_text.hpp"
#include "transport/line_reader.hpp"

namespace sortie::cli {
namespace {

engine::Request request_in_line(std::string line, std::size_t number) {
  engine::Request request{{"input line " + std::to_string(number), std::move(line)}};
  transport::refuse_if_too_large(request, request.file.bytes.size());
  return request;
}

void answer_lines(transport::Service& service, Format format) {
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
    service.tend();
  }
}

ExitCode run_serve(const Arguments& arguments) {
  os::catch_stop_signals();
  os::survive_failed_writes();
  const Format format = arguments.format();
  const std::optional<http::ServerSettings> listening = read_server_settings(arguments);
  if (listening) os::survive_lost_input();
  transport::Messages messages;
  transport::Service service(read_service_settings(arguments, "serve", messages.messenger()));
  const auto server = listening ? start_server(*listening, service.bulletin(), &service) : nullptr;
  answer_lines(service, format);
  while (server && !os::stop_requested()) {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    service.tend();
  }
  return ExitCode::kDone;
}

}  // namespace

Command serve_command() {
  return {.name = "serve",
          .summary = "Answer states that come as lines of standard input, or over HTTP",
          .usage = "--system FILE [--listen ADDRESS:PORT]",
          .example =
              "tr -d '\\n' < fixtures/demo/state-call.json | "
              "sortie serve --system fixtures/demo/system.json",
          .flags = with_service_flags(with_listen_flags({})),
          .run = run_serve};
}

}  // namespace sortie::cli
