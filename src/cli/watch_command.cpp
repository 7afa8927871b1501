#include <fmt/format.h>

#include "cli/decision_flags.hpp"
#include "cli/listen_flags.hpp"
#include "os/os.hpp"
#include "text/file.hpp"
#include "transport/watcher.hpp"

namespace sortie::cli {
namespace {

transport::WatchSettings read_watch_settings(const Arguments& arguments, transport::Messenger say) {
  constexpr std::uint64_t kHourInMilliseconds = 3'600'000;
  transport::WatchSettings settings{.folder = path_from_utf8(arguments.operands().front()),
                                    .out = path_from_utf8(arguments.required_text("out")),
                                    .once = arguments.has("once"),
                                    .say = std::move(say)};
  if (const auto poll = arguments.integer("poll-ms", 1, kHourInMilliseconds)) {
    settings.poll = std::chrono::milliseconds(*poll);
  }
  if (const auto settle = arguments.integer("settle-ms", 0, kHourInMilliseconds)) {
    settings.settle = std::chrono::milliseconds(*settle);
  }
  return settings;
}

std::string watch_summary(const transport::WatchCounts& counts, Format format) {
  if (format == Format::kText) {
    return fmt::format("Decisions: {}; errors: {}; answers left unwritten: {}", counts.decisions,
                       counts.errors, counts.unwritten);
  }
  return Json::object({{"format", "sortie-watch/1"},
                       {"decisions", counts.decisions},
                       {"errors", counts.errors},
                       {"unwritten", counts.unwritten}})
      .one_line();
}

ExitCode run_watch(const Arguments& arguments) {
  os::catch_stop_signals();
  os::survive_failed_writes();
  const Format format = arguments.format();
  const std::optional<http::ServerSettings> listening = read_server_settings(arguments);
  if (listening) os::survive_lost_input();
  transport::Messages messages;
  const transport::WatchSettings settings = read_watch_settings(arguments, messages.messenger());
  transport::Service service(read_service_settings(arguments, "watch", settings.say));
  const auto server = listening ? start_server(*listening, service.bulletin(), &service) : nullptr;
  const transport::WatchCounts counts = transport::watch(settings, service);
  print_result(watch_summary(counts, format) + "\n");
  return settings.once && counts.unwritten > 0 ? ExitCode::kFault : ExitCode::kDone;
}

}  // namespace

Command watch_command() {
  return {.name = "watch",
          .summary = "Answer each state file that is dropped in a folder",
          .usage = "DIR --system FILE --out DIR",
          .example = "sortie watch states --system fixtures/demo/system.json --out answers",
          .least_operands = 1,
          .most_operands = 1,
          .flags = with_service_flags(with_listen_flags(
              {{"out", "DIR", "Where NAME.json gets NAME.decision.json or NAME.error.json"},
               {"once", "", "Answer what is there, and exit"},
               {"poll-ms", "N", "The time between looks at the folder (default 50)"},
               {"settle-ms", "N",
                "How long an unfinished file may pause before an error (default 5000)"}})),
          .run = run_watch};
}

}  // namespace sortie::cli
