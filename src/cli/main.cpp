#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <span>

#include "cli/arguments.hpp"
#include "sortie/error.hpp"
#include "text/text.hpp"

namespace sortie::cli {

std::vector<Command> all_commands() {
  return {decide_command(), serve_command(), watch_command(),     replay_command(),
          shadow_command(), check_command(), calibrate_command(), roads_command(),
          points_command(), plan_command(),  simulate_command(),  merge_command(),
          bench_command(),  lp_command(),    demo_command(),      completions_command(),
          manpage_command()};
}

namespace {

std::string overview(const std::vector<Command>& commands) {
  std::string text =
      "Sortie tells an ambulance dispatcher what to do next.\n\n"
      "Usage:\n  sortie COMMAND [FLAGS]\n\nCommands:\n";
  for (const Command& command : commands) {
    text += fmt::format("  {:<13}{}\n", command.name, command.summary);
  }
  return text +
         "\nA first try:\n  sortie demo --live\n  sortie demo city\n"
         "  sortie decide city/state-call.json --system city/system.json\n\n"
         "`sortie COMMAND --help` lists a command's flags; `sortie --version` gives the version.\n";
}

const Command& find_command(const std::vector<Command>& commands, const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  const std::string problem = name.empty() || name.starts_with('-')
                                  ? "a command must come first"
                                  : "unknown command " + in_quotes(name);
  throw InputError(fmt::format("{}. {}", problem, name_hint(name, names)));
}

// Found without the parser, since the parser's own complaints must come in this format too.
Format failure_format(const std::vector<std::string>& words) {
  Format format = default_format();
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string word =
        words[i] == "--format" && i + 1 < words.size() ? "--format=" + words[i + 1] : words[i];
    if (same_keyword(word, "--format=json")) format = Format::kJson;
    if (same_keyword(word, "--format=text")) format = Format::kText;
  }
  return format;
}

ExitCode run_command_line(std::vector<std::string> words) {
  const std::vector<Command> commands = all_commands();
  if (words.empty()) {
    std::fputs(overview(commands).c_str(), stderr);
    return ExitCode::kBadInput;
  }
  if (words.front() == "--version" || words.front() == "version") {
    print_result("sortie " SORTIE_VERSION "\n");
    return ExitCode::kDone;
  }
  if (words.front() == "help") words.front() = "--help";
  if (std::erase(words, "--help") + std::erase(words, "-h") > 0) {
    print_result(words.empty() ? overview(commands) : help_text(find_command(commands, words[0])));
    return ExitCode::kDone;
  }
  const Command& command = find_command(commands, words.front());
  return command.run(Arguments(command, std::span(words).subspan(1)));
}

int run_program(const std::vector<std::string>& words) {
  open_console();
  try {
    return static_cast<int>(run_command_line(words));
  } catch (const std::exception& failure) {
    return static_cast<int>(print_failure(failure, failure_format(words)));
  }
}

}  // namespace
}  // namespace sortie::cli

#ifdef _WIN32
// The arguments of `main` would be in the local code page, which cannot spell every file's name.
int wmain(int argc, wchar_t** argv) {
  std::vector<std::string> words;
  for (int i = 1; i < argc; ++i) words.push_back(sortie::cli::utf8_argument(argv[i]));
  return sortie::cli::run_program(words);
}
#else
int main(int argc, char** argv) {
  return sortie::cli::run_program({argv + std::min(argc, 1), argv + argc});
}
#endif
