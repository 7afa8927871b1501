#include <fmt/format.h>

#include <array>
#include <cmath>

#include "cli/decision_flags.hpp"
#include "io/csv_writer.hpp"
#include "io/file.hpp"
#include "io/json.hpp"
#include "io/matrix_points.hpp"
#include "io/system_reader.hpp"

namespace sortie::cli {
namespace {

// A tenth of a metre, and all that OSRM keeps.
double to_six_decimals(double degrees) { return std::round(degrees * 1e6) / 1e6 + 0.0; }

std::string points_csv(const io::MatrixPoints& points) {
  io::CsvWriter csv;
  csv.text("name").text("kind").text("lat").text("lon").end_row();
  for (const io::MatrixPoint& point : points.all()) {
    csv.text(point.name).text(point.kind);
    csv.number(to_six_decimals(point.location.latitude()));
    csv.number(to_six_decimals(point.location.longitude())).end_row();
  }
  return csv.content();
}

std::string osrm_coordinates(const io::MatrixPoints& points) {
  std::string text;
  for (const io::MatrixPoint& point : points.all()) {
    text += fmt::format("{}{:.6f},{:.6f}", text.empty() ? "" : ";", point.location.longitude(),
                        point.location.latitude());
  }
  return text;
}

std::string points_json(const io::MatrixPoints& points) {
  io::Json list = io::Json::array();
  for (const io::MatrixPoint& point : points.all()) {
    list.push(io::Json::object({{"name", point.name},
                                {"kind", point.kind},
                                {"lat", to_six_decimals(point.location.latitude())},
                                {"lon", to_six_decimals(point.location.longitude())}}));
  }
  return io::Json::object({{"format", "sortie-points/1"}, {"points", list}}).pretty() + "\n";
}

ExitCode run_points(const Arguments& arguments) {
  const std::array<std::string, 2> forms{"csv", "osrm"};
  const std::optional<std::size_t> form = arguments.choice("as", forms);
  const io::MatrixPoints points(
      io::load_system_without_matrix(io::path_from_utf8(arguments.required_text("system"))));
  if (form && forms[*form] == "osrm") {
    print_result(osrm_coordinates(points) + "\n");
  } else {
    print_result(form || arguments.format() == Format::kText ? points_csv(points)
                                                             : points_json(points));
  }
  return ExitCode::kDone;
}

}  // namespace

Command points_command() {
  return {.name = "points",
          .summary = "List the points to ask a router for, in the order of the travel matrix",
          .usage = "--system FILE",
          .example = "sortie points --system fixtures/demo/system.json --as osrm",
          .flags = {system_flag(),
                    {"as", "csv|osrm", "A table, or the coordinates of an OSRM table request"}},
          .run = run_points};
}

}  // namespace sortie::cli
