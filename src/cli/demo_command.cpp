#include <fmt/format.h>

#include "cli/demo_files.hpp"
#include "cli/listen_flags.hpp"
#include "cli/live_demo.hpp"
#include "os/os.hpp"
#include "sortie/error.hpp"
#include "text/file.hpp"
#include "text/json.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

// True if the file is there already. Throws if anything else has its name, even a broken link.
bool has_demo_file(const std::filesystem::path& folder, const DemoFile& file) {
  const std::filesystem::path path = folder / file.name;
  std::error_code ignored;
  if (!std::filesystem::exists(std::filesystem::symlink_status(path, ignored))) return false;
  if (std::filesystem::file_size(path, ignored) == file.content.size() &&
      read_file(path, file.content.size()) == file.content) {
    return true;
  }
  throw InputError(fmt::format(
      "{}: this differs from the demo's file, so nothing was written. Name another folder",
      path_text(path)));
}

// The path as one word for this platform's shell.
std::string typed_path(const std::filesystem::path& path) {
  std::string text = path_text(path);
  if (text.starts_with('-')) text = path_text("." / path);
#ifdef _WIN32
  return text.find_first_of(" &()^;,='`$@#{}") == std::string::npos ? text : '"' + text + '"';
#else
  if (text.find_first_of(" \t\n!\"#$&'()*;<>?[\\]^`{|}~") == std::string::npos) return text;
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
#endif
}

std::vector<std::string> commands_to_try(const std::filesystem::path& folder) {
  const auto file = [&](std::string_view name) { return typed_path(folder / name); };
  const std::string system = file("system.json");
  return {fmt::format("sortie decide {} --system {}", file("state-call.json"), system),
          fmt::format("sortie check --system {} {}", system, file("state-overload.json")),
          fmt::format("sortie simulate --system {} --policy closest,matching --report {}", system,
                      file("study.html"))};
}

std::string demo_json(const std::filesystem::path& folder) {
  Json files = Json::array();
  for (const DemoFile& file : demo_files()) files.push(file.name);
  Json next = Json::array();
  for (const std::string& command : commands_to_try(folder)) next.push(command);
  const Json summary = Json::object({{"format", "sortie-demo/1"},
                                     {"folder", path_text(folder)},
                                     {"files", files},
                                     {"next", next}});
  return summary.pretty() + "\n";
}

std::string demo_text(const std::filesystem::path& folder) {
  std::string text = fmt::format("The demo city, which is made up, is in {}. Try:\n\n",
                                 printable(path_text(folder)));
  for (const std::string& command : commands_to_try(folder)) text += "  " + command + "\n";
  return text;
}

ExitCode run_live_demo(const Arguments& arguments) {
  if (!arguments.operands().empty())
    reject_flag("live", "it writes no files. Leave out the folder");
  const double speed = arguments.number("speed", 1, 3600).value_or(20);
  const std::optional<http::ServerSettings> settings =
      read_server_settings(arguments.has("listen") ? arguments : arguments.with("listen", "0"));
  os::catch_stop_signals();
  os::survive_failed_writes();
  transport::Bulletin bulletin;
  const std::shared_ptr<const System> city = live_demo_city();
  bulletin.post_system(city);
  const auto server = start_server(settings.value(), bulletin, nullptr);
  print_message(fmt::format("open {} in a browser. Ctrl-C stops the demo.", server->url()));
  play_live_demo(city, speed, bulletin);
  return ExitCode::kDone;
}

std::vector<Flag> live_flags() {
  return with_listen_flags(
      {{"live", "", "Write nothing, and play a simulated city on the board, for a browser"},
       {"speed", "X", "How many times faster than life it plays (default 20)"}});
}

ExitCode run_demo(const Arguments& arguments) {
  const Format format = arguments.format();
  if (arguments.has("live")) return run_live_demo(arguments);
  for (const Flag& flag : live_flags()) {
    if (arguments.has(flag.name)) reject_flag(flag.name, "it goes only with --live");
  }
  if (arguments.operands().empty() || arguments.operands().front().empty()) {
    throw InputError("a folder is missing. Usage: sortie demo DIR, or sortie demo --live");
  }
  const std::filesystem::path folder = path_from_utf8(arguments.operands().front());
  std::vector<DemoFile> missing;
  for (const DemoFile& file : demo_files()) {
    if (!has_demo_file(folder, file)) missing.push_back(file);
  }
  create_folder(folder);
  for (const DemoFile& file : missing) write_file(folder / file.name, file.content);
  print_result(format == Format::kJson ? demo_json(folder) : demo_text(folder));
  return ExitCode::kDone;
}

}  // namespace

Command demo_command() {
  return {.name = "demo",
          .summary = "Write a made-up city into a folder for a first try, or play one on the board",
          .usage = "DIR | --live",
          .example = "sortie demo city",
          .most_operands = 1,
          .flags = live_flags(),
          .run = run_demo};
}

}  // namespace sortie::cli
