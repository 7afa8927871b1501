#pragma once

#include <cstdint>
#include <cstdio>
#include <exception>
#include <string>
#include <string_view>

#include "base/deadline.hpp"
#include "cli/command.hpp"

namespace sortie::cli {

enum class Format : std::uint8_t { kJson, kText };

// Sets up the standard streams, and notes the time. It is called first of all.
void open_console();
Deadline::Clock::time_point process_start();

#ifdef _WIN32
std::string utf8_argument(const wchar_t* argument);
#endif

bool is_terminal(std::FILE* stream);

// Text if standard output is a terminal.
Format default_format();

// Writes to standard output and flushes. Throws std::runtime_error if that fails.
void print_result(std::string_view text);

// Writes "sortie: ", the message and a line end to standard error.
void print_message(std::string_view message);

// Tells of a failure on standard error and, for JSON, as one line of standard output.
ExitCode print_failure(const std::exception& failure, Format format);

}  // namespace sortie::cli
