#include <array>

#include "cli/arguments.hpp"
#include "cli/completions.hpp"
#include "sortie/error.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

ExitCode run_completions(const Arguments& arguments) {
  const std::array<std::string, 3> shells{"bash", "zsh", "fish"};
  const std::array scripts{bash_completions, zsh_completions, fish_completions};
  if (arguments.operands().empty()) throw InputError("a shell is missing. Give bash, zsh or fish");
  const std::string& typed = arguments.operands().front();
  for (std::size_t i = 0; i < shells.size(); ++i) {
    if (!same_keyword(typed, shells[i])) continue;
    print_result(scripts[i](all_commands()));
    return ExitCode::kDone;
  }
  throw InputError("unknown shell " + in_quotes(typed) + ". Give bash, zsh or fish");
}

}  // namespace

Command completions_command() {
  return {.name = "completions",
          .summary = "Print the script with which a shell completes these commands",
          .usage = "bash|zsh|fish",
          .example = "sortie completions fish > ~/.config/fish/completions/sortie.fish",
          .most_operands = 1,
          .run = run_completions};
}

}  // namespace sortie::cli
