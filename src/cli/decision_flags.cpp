#include "cli/decision_flags.hpp"

#include <algorithm>

#include "text/file.hpp"
#include "text/findings.hpp"

namespace sortie::cli {
namespace {

Json given_decision_flags(const Arguments& arguments) {
  Json given = Json::object();
  for (const engine::Option& option : engine::option_table()) {
    if (const auto text = arguments.text(option.flag))
      given.add(option.flag, option.value.empty() ? Json(true) : *text);
  }
  return given;
}

}  // namespace

Flag system_flag() { return {"system", "FILE", "The system file: stations, call types, demand"}; }

std::shared_ptr<const engine::LoadedSystem> read_system_flag(const Arguments& arguments) {
  auto system = engine::load_system(path_from_utf8(arguments.required_text("system")),
                                    formats::open_from_disk, arguments.path("roster"));
  for (const std::string& warning : system->warnings) {
    print_message("warning: " + as_sentence(warning));
  }
  return system;
}

std::vector<Flag> with_decision_flags(const std::vector<Flag>& own) {
  std::vector<Flag> flags{system_flag()};
  flags.insert(flags.end(), own.begin(), own.end());
  for (const engine::Option& option : engine::option_table()) {
    if (std::ranges::count(own, option.flag, &Flag::name) > 0) continue;
    flags.push_back({option.flag, option.value, option.help, option.choices});
  }
  return flags;
}

std::vector<Flag> with_service_flags(std::vector<Flag> own) {
  own.push_back({"audit", "FILE", "Append each state and its answer to this log, for replay"});
  return with_decision_flags(own);
}

engine::Options read_decision_options(const Arguments& arguments) {
  engine::Options options = engine::options_from_flags(given_decision_flags(arguments));
  if (!options.deadline) options.deadline = api::kDefaultDeadline;
  return options;
}

transport::ServiceSettings read_service_settings(const Arguments& arguments,
                                                 const std::string& command,
                                                 transport::Messenger say) {
  const engine::Options options = read_decision_options(arguments);
  return {.system = path_from_utf8(arguments.required_text("system")),
          .options = options,
          .reloads = command != "decide",
          .audit_log = arguments.path("audit"),
          .origin = {command, given_decision_flags(arguments), options.seed},
          .say = std::move(say)};
}

}  // namespace sortie::cli
