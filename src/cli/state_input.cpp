#include "cli/state_input.hpp"

#include <iostream>

#include "formats/limits.hpp"
#include "text/file.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

Json read_event_flag(const Arguments& arguments) {
  const std::string typed = arguments.text("event").value_or("review");
  const std::size_t colon = typed.find(':');
  const std::string kind = keyword_form(typed.substr(0, colon));
  if (kind == "review" && colon == std::string::npos) return Json::object({{"kind", kind}});
  if ((kind != "call" && kind != "unit_free") || colon == std::string::npos) {
    reject_flag("event", "found " + in_quotes(typed) + ". Give call:ID, unit_free:ID or review");
  }
  return Json::object(
      {{"kind", kind}, {kind == "call" ? "call" : "unit", typed.substr(colon + 1)}});
}

std::string read_state_bytes(const std::string& name) {
  return read_file(path_from_utf8(name), limits::kStateBytes);
}

}  // namespace

std::vector<Flag> with_state_table_flags(std::vector<Flag> own) {
  own.insert(
      own.end(),
      {{"units", "FILE.csv", "In place of STATE: a table of the units"},
       {"calls", "FILE.csv", "With --units: a table of the waiting calls"},
       {"hospitals", "FILE.csv", "With --units: a table of hospital statuses and handover times"},
       {"event", "EVENT", "With --units: call:ID, unit_free:ID or review (the default)"},
       {"time", "TIME", "With --units: the local time (default: the latest in the tables)"}});
  return own;
}

bool has_state(const Arguments& arguments) {
  const bool has_file = !arguments.operands().empty();
  if (arguments.has("units")) {
    if (has_file) reject_flag("units", "a state file is given too. Give one or the other");
    return true;
  }
  for (const char* flag : {"calls", "hospitals", "event", "time"}) {
    if (arguments.has(flag)) reject_flag(flag, "this is for a state in tables. Add --units");
  }
  return has_file;
}

engine::Request read_request(const Arguments& arguments) {
  engine::Request request;
  try {
    if (const auto units = arguments.text("units")) {
      request.file.name = *units;
      request.tables = {.time = arguments.text("time"), .event = read_event_flag(arguments)};
      request.file.bytes = read_state_bytes(*units);
      if (const auto calls = arguments.text("calls")) {
        request.tables->calls = {*calls, read_state_bytes(*calls)};
      }
      if (const auto hospitals = arguments.text("hospitals")) {
        request.tables->hospitals = {*hospitals, read_state_bytes(*hospitals)};
      }
      return request;
    }
    const std::string& operand = arguments.operands().front();
    request.file.name = operand == "-" ? "standard input" : operand;
    if (same_keyword(path_text(path_from_utf8(operand).extension()), ".csv")) {
      throw InputError(operand + ": a state file is JSON. Give tables with --units and --calls");
    }
    request.file.bytes = operand == "-"
                             ? read_bytes(std::cin, limits::kStateBytes, request.file.name)
                             : read_state_bytes(operand);
  } catch (const InputError& error) {
    request.refusal = error;
  }
  return request;
}

}  // namespace sortie::cli
