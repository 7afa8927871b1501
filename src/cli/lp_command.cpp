#include <fmt/format.h>

#include <iostream>
#include <string>

#include "cli/arguments.hpp"
#include "io/file.hpp"
#include "io/json.hpp"
#include "io/limits.hpp"
#include "io/mps_reader.hpp"
#include "io/text.hpp"
#include "lp/simplex.hpp"

namespace sortie::cli {
namespace {

io::MpsModel read_lp_model(const std::string& operand) {
  const bool piped = operand == "-";
  const std::string name = piped ? "standard input" : operand;
  io::MpsModel model =
      io::read_mps(piped ? io::read_bytes(std::cin, io::limits::kMpsBytes, name)
                         : io::read_file(io::path_from_utf8(operand), io::limits::kMpsBytes),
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
double file_objective(const io::MpsModel& model, const lp::Simplex& simplex) {
  return (model.maximise ? -simplex.objective() : simplex.objective()) + 0.0;
}

std::string lp_json(const io::MpsModel& model, const lp::Simplex& simplex, lp::Status status,
                    bool with_values) {
  const bool optimal = status == lp::Status::kOptimal;
  io::Json result = io::Json::object({
      {"status", lp_status_name(status)},
      {"objective", optimal ? io::Json(file_objective(model, simplex)) : io::Json()},
      {"iterations", simplex.iterations()},
      {"rows", simplex.row_count()},
      {"columns", simplex.column_count()},
  });
  if (optimal && with_values) {
    io::Json& values = result.add("values", io::Json::object());
    for (const lp::ColumnIndex column : model.problem.columns()) {
      if (simplex.value(column) != 0) values.add(model.column_names[column], simplex.value(column));
    }
  }
  return result.one_line() + "\n";
}

std::string lp_text(const io::MpsModel& model, const lp::Simplex& simplex, lp::Status status,
                    bool with_values) {
  const bool optimal = status == lp::Status::kOptimal;
  std::string text = fmt::format("status      {}\n", lp_status_name(status));
  if (optimal) text += fmt::format("objective   {:.11g}\n", file_objective(model, simplex));
  text += fmt::format("iterations  {}\nrows        {}\ncolumns     {}\n", simplex.iterations(),
                      simplex.row_count(), simplex.column_count());
  if (optimal && with_values) {
    text += '\n';
    for (const lp::ColumnIndex column : model.problem.columns()) {
      if (simplex.value(column) == 0) continue;
      text += fmt::format("{:<11} {:.11g}\n", io::printable(model.column_names[column]),
                          simplex.value(column));
    }
  }
  return text;
}

ExitCode run_lp(const Arguments& arguments) {
  const auto describe = arguments.format() == Format::kJson ? lp_json : lp_text;
  const io::MpsModel model = read_lp_model(arguments.operands().front());
  lp::Simplex simplex(model.problem);
  const lp::Status status = simplex.solve();
  print_result(describe(model, simplex, status, arguments.has("values")));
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
