#include "cli/desk_flags.hpp"

#include "cli/decision_flags.hpp"
#include "text/file.hpp"

namespace sortie::cli {
namespace {

Json given_decision_flags(const Arguments& arguments) {
  Json given = Json::object();
  for (const Flag& flag : with_decision_flags({})) {
    if (flag.name == system_flag().name || !arguments.has(flag.name)) continue;
    given.add(flag.name, flag.value.empty() ? Json(true) : *arguments.text(flag.name));
  }
  return given;
}

}  // namespace

std::vector<Flag> with_desk_flags(std::vector<Flag> own) {
  own.push_back({"audit", "FILE", "Append each state and its answer to this log, for replay"});
  return with_decision_flags(own);
}

transport::DeskSettings read_desk_settings(const Arguments& arguments, std::string command,
                                           transport::Messenger say) {
  const PolicyOptions options = read_policy_options(arguments);
  const auto time_limit = read_deadline(arguments).value_or(api::kDefaultDeadline);
  transport::DeskSettings settings{
      .engine = {path_from_utf8(arguments.required_text("system")), options, time_limit},
      .reloads = command != "decide",
      .audit_log = arguments.path("audit"),
      .say = std::move(say)};
  if (settings.audit_log) {
    settings.origin = {std::move(command), given_decision_flags(arguments), options.seed};
  }
  return settings;
}

PolicyOptions read_recorded_options(const Json& options) {
  std::vector<std::string> words;
  for (const Json& flag : options.items()) words.push_back("--" + flag.key() + "=" + flag.text());
  return read_policy_options(
      Arguments({.name = "decide", .flags = with_decision_flags({})}, words));
}

}  // namespace sortie::cli
