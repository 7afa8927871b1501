#include "cli/console.hpp"

#include <cstdlib>
#include <iostream>
#include <stdexcept>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#else
#include <unistd.h>
#endif

#include "engine/answer_json.hpp"
#include "os/os.hpp"
#include "sortie/error.hpp"
#include "text/encoding.hpp"
#include "text/text.hpp"

namespace sortie::cli {

void open_console() {
  process_start();
  os::survive_failed_writes();
  std::ios::sync_with_stdio(false);
#ifdef _WIN32
  // The bytes are the same as on Linux: UTF-8, with no line ends translated.
  for (std::FILE* stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  // The code page belongs to the console, which outlives this program.
  static const UINT kCodePage = GetConsoleOutputCP();
  if (SetConsoleOutputCP(CP_UTF8) != 0) std::atexit([] { SetConsoleOutputCP(kCodePage); });
#endif
}

#ifdef _WIN32
std::string utf8_argument(const wchar_t* argument) {
  const int size = WideCharToMultiByte(CP_UTF8, 0, argument, -1, nullptr, 0, nullptr, nullptr);
  std::string text(static_cast<std::size_t>(size), '\0');
  WideCharToMultiByte(CP_UTF8, 0, argument, -1, text.data(), size, nullptr, nullptr);
  return text.c_str();  // Without the terminator, which was converted too.
}
#endif

bool is_terminal(std::FILE* stream) {
#ifdef _WIN32
  // There, isatty is true of NUL and of serial ports too.
  DWORD mode = 0;
  return GetConsoleMode(reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream))), &mode) != 0;
#else
  return isatty(fileno(stream)) != 0;
#endif
}

Deadline::Clock::time_point process_start() {
  static const Deadline::Clock::time_point kStart = Deadline::Clock::now();
  return kStart;
}

Format default_format() { return is_terminal(stdout) ? Format::kText : Format::kJson; }

void print_result(std::string_view text) {
  if (!(std::cout << text << std::flush)) {
    throw std::runtime_error(
        "standard output cannot be written. Has its reader gone, or is the disk full?");
  }
}

void print_message(std::string_view message) {
  std::cerr << "sortie: " + printable(decode_text(message)) + "\n";
}

ExitCode print_failure(const std::exception& failure, Format format) {
  const Json json = engine::error_json(failure);
  print_message(json.member("error").member("message").text());
  if (format == Format::kJson) std::cout << json.one_line() << '\n' << std::flush;
  const bool is_bad_input = dynamic_cast<const InputError*>(&failure) != nullptr;
  return is_bad_input ? ExitCode::kBadInput : ExitCode::kFault;
}

}  // namespace sortie::cli
