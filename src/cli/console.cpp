#include "cli/console.hpp"

#include <cstdio>
#include <iostream>
#include <stdexcept>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#else
#include <unistd.h>
#endif

#include "base/error.hpp"
#include "io/encoding.hpp"
#include "io/findings.hpp"
#include "io/text.hpp"
#include "report/decision_json.hpp"

namespace sortie::cli {

void open_console() {
  process_start();
  std::ios::sync_with_stdio(false);
#ifdef _WIN32
  _setmode(_fileno(stdin), _O_BINARY);
#endif
}

Deadline::Clock::time_point process_start() {
  static const Deadline::Clock::time_point kStart = Deadline::Clock::now();
  return kStart;
}

Format default_format() { return isatty(1) != 0 ? Format::kText : Format::kJson; }

void print_result(std::string_view text) {
  if (!(std::cout << text << std::flush)) {
    throw std::runtime_error("standard output cannot be written. Is the disk full?");
  }
}

void print_message(std::string_view message) {
  std::cerr << "sortie: " + io::printable(io::decode_text(message)) + "\n";
}

ExitCode print_failure(const std::exception& failure, Format format) {
  const auto* bad_input = dynamic_cast<const InputError*>(&failure);
  const std::string message =
      io::as_sentence((bad_input != nullptr ? "" : "fault: ") + std::string(failure.what()));
  print_message(message);
  if (format == Format::kJson) {
    const std::string path = bad_input != nullptr ? bad_input->path() : "";
    std::cout << report::error_json(message, path).one_line() << '\n' << std::flush;
  }
  return bad_input != nullptr ? ExitCode::kBadInput : ExitCode::kFault;
}

}  // namespace sortie::cli
