#include <fmt/format.h>

#include <iostream>
#include <string>

#include "cli/arguments.hpp"
#include "formats/limits.hpp"
#include "lp/mps/mps_reader.hpp"
#include "lp/presolve/solve_once.hpp"
#include "text/file.hpp"
#include "text/json.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

lp::MpsModel read_lp_model(const std::string& operand) {
  const bool piped = operand == "-";
  const std::string name = piped ? "standard input" : operand;
  lp::MpsModel model = lp::read_mps(piped ? read_bytes(std::cin, limits::kMpsBytes, name)
                                          : read_file(path_from_utf8(operand), limits::kMpsBytes),
                                    name);
  for (const lp::ColumnIndex column : model.problem.columns()) {
    if (!model.problem.is_integer(column)) continue;
    model.warnings.emplace_back("integer columns are treated as continuous");
    break;
  }
  for (const std::string& warning : model.warnings)
    print_message(fmt::format("{}: {}", name, warning));
  return model;
}

std::string_view lp_status_name(lp::Status status) {
  if (status == lp::Status::kOptimal) return "optimal";
  return status == lp::Status::kInfeasible ? "infeasible" : "unbounded";
}

// Adding zero turns -0 into 0.
double file_objective(const lp::MpsModel& model, const lp::Simplex& simplex) {
  return (model.maximise ? -simplex.objective() : simplex.objective()) + 0.0;
}

std::string lp_json(const lp::MpsModel& model, const lp::Solved& solved, bool with_values) {
  const auto& [status, simplex, iterations] = solved;
  const bool optimal = status == lp::Status::kOptimal;
  Json result = Json::object({
      {"status", lp_status_name(status)},
      {"objective", optimal ? Json(file_objective(model, simplex)) : Json()},
      {"iterations", iterations},
      {"rows", simplex.row_count()},
      {"columns", simplex.column_count()},
  });
  if (optimal && with_values) {
    Json& values = result.add("values", Json::object());
    for (const lp::ColumnIndex column : model.problem.columns()) {
      if (simplex.value(column) != 0) values.add(model.column_names[column], simplex.value(column));
    }
  }
  return result.one_line() + "\n";
}

std::string lp_text(const lp::MpsModel& model, const lp::Solved& solved, bool with_values) {
  const auto& [status, simplex, iterations] = solved;
  const bool optimal = status == lp::Status::kOptimal;
  std::string text = fmt::format("status      {}\n", lp_status_name(status));
  if (optimal) text += fmt::format("objective   {:.11g}\n", file_objective(model, simplex));
  text += fmt::format("iterations  {}\nrows        {}\ncolumns     {}\n", iterations,
                      simplex.row_count(), simplex.column_count());
  if (optimal && with_values) {
    text += '\n';
    for (const lp::ColumnIndex column : model.problem.columns()) {
      if (simplex.value(column) == 0) continue;
      text += fmt::format("{:<11} {:.11g}\n", printable(model.column_names[column]),
                          simplex.value(column));
    }
  }
  return text;
}

ExitCode run_lp(const Arguments& arguments) {
  const auto describe = arguments.format() == Format::kJson ? lp_json : lp_text;
  const lp::MpsModel model = read_lp_model(arguments.operands().front());
  print_result(describe(model, lp::solve_once(model.problem), arguments.has("values")));
  return ExitCode::kDone;
}

}  // namespace

Command lp_command() {
  return {.name = "lp",
          .summary = "Solve a linear program in MPS format with the built-in simplex",
          .usage = "FILE.mps",
          .example = "sortie lp fixtures/lp/shifts.mps",
          .least_operands = 1,
          .most_operands = 1,
          .flags = {{"values", "", "Also print the columns that are not zero"}},
          .run = run_lp};
}

}  // namespace sortie::cli
