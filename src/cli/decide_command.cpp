#include <fmt/format.h>

#include <sstream>

#include "api/advisor.hpp"
#include "cli/decision_flags.hpp"
#include "cli/state_input.hpp"
#include "io/file.hpp"
#include "io/mps_writer.hpp"
#include "policy/factory.hpp"
#include "report/decision_json.hpp"
#include "report/decision_text.hpp"

namespace sortie::cli {
namespace {

void export_to(const std::filesystem::path& folder, const System& system, const State& state,
               const PolicyOptions& options) {
  io::Json index = io::Json::array();
  export_programs(system, state, options, [&](const ExportedProgram& exported) {
    const std::string name = fmt::format("alternative-{:03}-scenario-{:03}",
                                         exported.alternative_number, exported.scenario);
    std::ostringstream mps;
    io::write_mps(mps, exported.program, name);
    io::create_folder(folder);
    io::write_file(folder / (name + ".mps"), mps.view());
    index.push(
        io::Json::object({{"file", name + ".mps"},
                          {"objective", exported.objective.value()},
                          {"alternative", exported.alternative_number},
                          {"scenario", exported.scenario},
                          {"order", report::order_json(system, state, exported.alternative)}}));
  });
  io::create_folder(folder);
  io::write_file(folder / "index.json", index.pretty() + "\n");
}

ExitCode run_decide(const Arguments& arguments) {
  const Format format = arguments.format();
  if (!has_state(arguments)) {
    throw InputError("a file is missing. Usage: sortie decide STATE --system FILE");
  }
  const PolicyOptions options = read_policy_options(arguments);
  const auto time_limit = read_deadline(arguments).value_or(api::kDefaultDeadline);
  const api::System loaded = read_system_flag(arguments);
  const System& system = loaded.model();
  api::Advisor advisor(system, options, time_limit, loaded.codes());
  io::Findings findings;
  std::optional<io::LoadedState> state =
      read_given_state(arguments, system, loaded.codes(), findings);
  findings.throw_if_failed();
  const report::Answer answer = advisor.answer(*std::move(state), process_start());
  if (const auto folder = arguments.path("export"))
    export_to(*folder, system, answer.state, options);
  print_result(format == Format::kJson ? report::decision_json(system, answer).pretty() + "\n"
                                       : report::decision_text(system, answer));
  return ExitCode::kDone;
}

}  // namespace

Command decide_command() {
  return {
      .name = "decide",
      .summary = "Make one decision, for a state file or for - (standard input)",
      .usage = "STATE --system FILE",
      .example = "sortie decide fixtures/demo/state-call.json --system fixtures/demo/system.json",
      .most_operands = 1,
      .flags = with_decision_flags(with_state_table_flags(
          {{"export", "DIR", "Also write each second-stage program as MPS, with index.json"}})),
      .run = run_decide};
}

}  // namespace sortie::cli
