#include <fmt/format.h>

#include <sstream>

#include "cli/decision_flags.hpp"
#include "cli/decision_report.hpp"
#include "cli/state_input.hpp"
#include "engine/answer_json.hpp"
#include "lp/mps/mps_writer.hpp"
#include "policy/factory.hpp"
#include "render/decision_text.hpp"
#include "text/file.hpp"

namespace sortie::cli {
namespace {

void export_to(const std::filesystem::path& folder, const System& system, const State& state,
               const PolicyOptions& options) {
  Json index = Json::array();
  export_programs(system, state, options, [&](const ExportedProgram& exported) {
    const std::string name = fmt::format("alternative-{:03}-scenario-{:03}",
                                         exported.alternative_number, exported.scenario);
    std::ostringstream mps;
    lp::write_mps(mps, exported.program, name);
    create_folder(folder);
    write_file(folder / (name + ".mps"), mps.view());
    index.push(Json::object({{"file", name + ".mps"},
                             {"objective", exported.objective.value()},
                             {"alternative", exported.alternative_number},
                             {"scenario", exported.scenario},
                             {"order", engine::order_json(system, state, exported.alternative)}}));
  });
  create_folder(folder);
  write_file(folder / "index.json", index.pretty() + "\n");
}

ExitCode run_decide(const Arguments& arguments) {
  const Format format = arguments.format();
  if (!has_state(arguments)) {
    throw InputError("a file is missing. Usage: sortie decide STATE --system FILE");
  }
  const transport::ServiceSettings settings =
      read_service_settings(arguments, "decide", print_message);
  transport::Service service(settings);
  const transport::Reply reply = service.answer(read_request(arguments), process_start());
  if (!reply.answer) std::rethrow_exception(reply.failure);
  const System& system = reply.system();
  const engine::Answer& answer = *reply.answer;
  // By now the decision is in the audit log, so a refused export must not lose it.
  Findings exporting;
  if (const auto folder = arguments.path("export")) {
    exporting.attempt([&] { export_to(*folder, system, answer.state, settings.options); });
  }
  Json json = reply.json;
  for (const InputError& error : exporting.errors) {
    json.add("error", engine::error_json(error).member("error"));
    print_message(as_sentence(error.what()));
  }
  try {
    print_result(format == Format::kJson ? json.pretty() + "\n"
                                         : render::decision_text(system, answer));
  } catch (const std::exception&) {
    write_decision_report(arguments, system, answer);  // It may now be all that is left.
    throw;
  }
  write_decision_report(arguments, system, answer);
  return exporting.errors.empty() ? ExitCode::kDone : ExitCode::kBadInput;
}

}  // namespace

Command decide_command() {
  return {
      .name = "decide",
      .summary = "Make one decision, for a state file or for - (standard input)",
      .usage = "STATE --system FILE",
      .example = "sortie decide fixtures/demo/state-call.json --system fixtures/demo/system.json",
      .most_operands = 1,
      .flags = with_service_flags(with_state_table_flags(
          {{"report", "FILE.html", "Also draw the decision, as a page that opens offline"},
           {"export", "DIR", "Also write each second-stage program as MPS, with index.json"}})),
      .run = run_decide};
}

}  // namespace sortie::cli
