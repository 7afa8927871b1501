#include <fmt/format.h>

#include <array>

#include "cli/arguments.hpp"

namespace sortie::cli {
namespace {

constexpr std::string_view kManPageHead = R"(.TH SORTIE 1 "" "Sortie )" SORTIE_VERSION R"("
.nh
.ad l
.SH NAME
sortie \- tell an ambulance dispatcher what to do next
.SH SYNOPSIS
.B sortie
.I COMMAND
.RI [ FLAGS ]
.br
.B sortie \-\-version
.SH DESCRIPTION
Given the state of a fleet, Sortie says which unit should answer a call,
or where a free unit should go.
It advises, and a dispatcher decides.
It has had no clinical validation.
.PP
Results go to standard output, and messages to standard error.
Every command takes these flags:
)";

constexpr std::string_view kManPageTail = R"(.SH EXIT STATUS
.TP
.B 0
Done, perhaps with warnings.
.TP
.B 1
A fault in Sortie, or standard output could not be written.
.TP
.B 2
Bad input or usage.
.PP
The manual lists the codes that single commands add.
.SH FILES
These are under the prefix of the installation, such as /usr.
.TP
.I share/doc/sortie/README.md
The first page of the manual.
.TP
.I share/doc/sortie/fixtures
The files that the examples name.
.TP
.I share/sortie/schemas
The JSON Schemas of the file formats.
)";

// One line of text in which nothing is taken for markup, or typeset so that it cannot be pasted.
std::string roff_text(std::string_view text) {
  constexpr std::string_view kSpecial = "\\-'`\"~^";
  constexpr std::array kEscapes{"\\e", "\\-", "\\(aq", "\\(ga", "\\(dq", "\\(ti", "\\(ha"};
  std::string line = text.starts_with('.') ? "\\&" : "";
  for (const char c : text) {
    const std::size_t special = kSpecial.find(c);
    line += special == std::string_view::npos ? std::string(1, c) : kEscapes[special];
  }
  return line;
}

std::string roff_flags(const std::vector<Flag>& flags) {
  std::string text;
  for (const Flag& flag : flags) {
    const std::string value = flag.value.empty() ? "" : " \\fI" + roff_text(flag.value) + "\\fR";
    text += fmt::format(".TP\n\\fB{}\\fR{}\n{}\n", roff_text("--" + flag.name), value,
                        roff_text(flag.help));
  }
  return text;
}

ExitCode run_manpage(const Arguments& /*arguments*/) {
  std::string page = fmt::format("{}{}.SH COMMANDS\n", kManPageHead, roff_flags(all_flags({})));
  for (const Command& command : all_commands()) {
    const std::string usage = command.usage.empty() ? "" : " " + command.usage;
    page += fmt::format(".SS sortie {}\n{}.\nExample:\n.IP\n{}\n{}",
                        roff_text(command.name + usage), roff_text(command.summary),
                        roff_text(command.example), roff_flags(command.flags));
  }
  print_result(page.append(kManPageTail));
  return ExitCode::kDone;
}

}  // namespace

Command manpage_command() {
  return {.name = "manpage",
          .summary = "Print the man page, in roff",
          .example = "sortie manpage | man -l -",
          .run = run_manpage};
}

}  // namespace sortie::cli
