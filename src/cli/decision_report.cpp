#include "cli/decision_report.hpp"

#include "render/decision_html.hpp"
#include "sortie/error.hpp"
#include "text/file.hpp"
#include "text/findings.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

bool is_html_or_empty(const std::filesystem::path& path) {
  constexpr std::string_view kOpening = "<!DOCTYPE html";
  std::string opening(kOpening.size(), ' ');
  std::ifstream file = open_file(path);
  file.read(opening.data(), static_cast<std::streamsize>(opening.size()));
  return !file.bad() && (file.gcount() == 0 || same_keyword(opening, kOpening));
}

// No input is HTML. So going by content protects them all, under any name or link, even those that
// the system file names or that came on standard input.
void check_replaceable(const Arguments& arguments, const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return;
  // Opening a pipe could wait for ever.
  bool replaceable = std::filesystem::is_regular_file(path, ignored) && is_html_or_empty(path);
  // These may be empty.
  for (const std::string_view flag : {"calls", "audit"}) {
    const auto other = arguments.path(flag);
    if (other && std::filesystem::equivalent(path, *other, ignored)) replaceable = false;
  }
  if (replaceable) return;
  throw InputError(path_text(path) + ": it exists and is not an HTML file. Choose another name");
}

}  // namespace

void write_decision_report(const Arguments& arguments, const System& system,
                           const engine::Answer& answer) {
  try {
    const std::optional<std::filesystem::path> path = arguments.path("report");
    if (!path) return;
    check_replaceable(arguments, *path);
    write_file(*path, render::decision_html(system, answer));
  } catch (const std::exception& failure) {
    print_message("warning: the report was not written: " + as_sentence(failure.what()));
  }
}

}  // namespace sortie::cli
