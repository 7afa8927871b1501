#include "cli/completions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/arguments.hpp"

namespace sortie::cli {
namespace {

// What a shell can offer for a value.
struct Offer {
  enum class Kind : std::uint8_t { kNothing, kFiles, kFolders, kWords, kWordList };
  Kind kind = Kind::kNothing;
  std::string words;  // With spaces between them.
};

// The help's name for a value tells its kind: FILE, DIR, or the words themselves, as in json|text.
Offer offer_for(std::string value) {
  if (value.starts_with("FILE") || value.starts_with("LOG")) return {Offer::Kind::kFiles};
  if (value == "DIR") return {Offer::Kind::kFolders};
  if (value.empty() || value.front() < 'a' || value.front() > 'z') return {};
  std::replace(value.begin(), value.end(), '|', ' ');
  return {Offer::Kind::kWords, value};
}

Offer flag_offer(const Flag& flag) {
  if (flag.choices.empty()) return offer_for(flag.value);
  return {flag.value.ends_with(",...") ? Offer::Kind::kWordList : Offer::Kind::kWords,
          fmt::format("{}", fmt::join(flag.choices, " "))};
}

Offer operand_offer(const Command& command) {
  if (command.most_operands == 0) return {};
  const Offer offer = offer_for(command.usage.substr(0, command.usage.find(' ')));
  return offer.kind == Offer::Kind::kNothing ? Offer{Offer::Kind::kFiles} : offer;
}

std::string with_backslashes(std::string_view text, std::string_view special) {
  std::string escaped;
  for (const char c : text) {
    if (special.find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

// Words are split from the line itself, since bash's own splitting also breaks at = and :.
constexpr std::string_view kBashScript = R"(# Written by `sortie completions bash`.
_sortie() {{
  local line=${{COMP_LINE:0:COMP_POINT}} words offer= head=
  read -a words <<<"$line"
  [[ $line == *[!\\][[:space:]] ]] && words+=('')
  local word=${{words[-1]}} flag=${{words[-2]}}
  if [[ $word == --*=* ]]; then
    flag=${{word%%=*}} word=${{word#*=}}
  elif [[ $word == -* ]]; then
    flag=-
  fi
  COMPREPLY=()
  if ((${{#words[@]}} == 2)); then
    offer='{names} --help --version'
  else
    case "${{words[1]}} $flag" in
{cases}    esac
  fi
  [[ $offer ]] || return 0
  COMPREPLY=($(compgen -P "$head" -W "$offer" -- "${{word#"$head"}}"))
  COMPREPLY=("${{COMPREPLY[@]#"${{word%"$2"}}"}}")
}}
complete -F _sortie sortie
)";

std::string bash_case(std::string_view pattern, const Offer& offer) {
  std::string action;
  if (offer.kind == Offer::Kind::kFiles) action = "compopt -o default ";
  if (offer.kind == Offer::Kind::kFolders) action = "compopt -o dirnames ";
  if (!offer.words.empty()) action = fmt::format("offer='{}' ", offer.words);
  if (offer.kind == Offer::Kind::kWordList) action += R"(head=${word%"${word##*,}"} )";
  return fmt::format("      {}) {};;\n", pattern, action);
}

// Between double quotes.
std::string zsh_text(std::string_view text) { return with_backslashes(text, "\\\"`$[]:"); }

std::string zsh_action(const Offer& offer) {
  if (offer.kind == Offer::Kind::kFiles) return "_files";
  if (offer.kind == Offer::Kind::kFolders) return "_files -/";
  if (offer.kind == Offer::Kind::kWordList) return "_sequence compadd - " + zsh_text(offer.words);
  return offer.words.empty() ? " " : "(" + zsh_text(offer.words) + ")";
}

std::string zsh_case(const Command& command) {
  std::string text = fmt::format("  {}) _arguments -S", command.name);
  for (const Flag& flag : all_flags(command)) {
    // The star lets a flag be repeated.
    text += flag.value.empty()
                ? fmt::format(" \\\n    \"--{}[{}]\"", flag.name, zsh_text(flag.help))
                : fmt::format(" \\\n    \"*--{}=[{}]:{}:{}\"", flag.name, zsh_text(flag.help),
                              zsh_text(flag.value), zsh_action(flag_offer(flag)));
  }
  if (command.most_operands > 0) {
    text += fmt::format(" \\\n    \"{}:argument:{}\"", command.most_operands > 1 ? "*" : "",
                        zsh_action(operand_offer(command)));
  }
  return text + " ;;\n";
}

constexpr std::string_view kZshScript = R"(#compdef sortie
# Written by `sortie completions zsh`.
if ((CURRENT == 2)); then
  local -a subcommands=(
{names}  )
  _describe command subcommands
  return
fi
shift words
((CURRENT--))
case $words[1] in
{cases}esac
)";

std::string fish_text(std::string_view text) { return "'" + with_backslashes(text, "\\'") + "'"; }

std::string fish_action(const Offer& offer) {
  if (offer.kind == Offer::Kind::kFiles) return " -F";
  if (offer.kind == Offer::Kind::kFolders) return " -f -a '(__fish_complete_directories)'";
  if (offer.kind == Offer::Kind::kWordList) {
    return fmt::format(R"x( -f -a '(__fish_complete_list , "string join \n {}")')x", offer.words);
  }
  return offer.words.empty() ? " -f" : " -f -a " + fish_text(offer.words);
}

}  // namespace

std::string bash_completions(std::span<const Command> commands) {
  std::vector<std::string> names;
  std::string cases;
  for (const Command& command : commands) {
    names.push_back(command.name);
    Offer flags{Offer::Kind::kWords};
    for (const Flag& flag : all_flags(command)) {
      flags.words += (flags.words.empty() ? "--" : " --") + flag.name;
      if (flag.value.empty()) continue;
      cases += bash_case(fmt::format("'{} --{}'", command.name, flag.name), flag_offer(flag));
    }
    cases += bash_case(fmt::format("'{} -'", command.name), flags);
    cases += bash_case(fmt::format("'{} '*", command.name),
                       command.most_operands > 0 ? operand_offer(command) : flags);
  }
  return fmt::format(kBashScript, fmt::arg("names", fmt::join(names, " ")),
                     fmt::arg("cases", cases));
}

std::string zsh_completions(std::span<const Command> commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += fmt::format("    \"{}:{}\"\n", command.name, zsh_text(command.summary));
    cases += zsh_case(command);
  }
  return fmt::format(kZshScript, fmt::arg("names", names), fmt::arg("cases", cases));
}

std::string fish_completions(std::span<const Command> commands) {
  std::string text = "# Written by `sortie completions fish`.\ncomplete -c sortie -f\n";
  for (const Command& command : commands) {
    text += fmt::format("complete -c sortie -n __fish_use_subcommand -a {} -d {}\n", command.name,
                        fish_text(command.summary));
    const std::string start =
        fmt::format("complete -c sortie -n 'contains -- {} (commandline -opc)[2]'", command.name);
    if (command.most_operands > 0) text += start + fish_action(operand_offer(command)) + "\n";
    for (const Flag& flag : all_flags(command)) {
      text += fmt::format("{} -l {}{} -d {}\n", start, flag.name,
                          flag.value.empty() ? "" : " -r" + fish_action(flag_offer(flag)),
                          fish_text(flag.help));
    }
  }
  return text;
}

}  // namespace sortie::cli
