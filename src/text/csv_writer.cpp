#include "text/csv_writer.hpp"

#include <fmt/format.h>

#include <cmath>

#include "text/text.hpp"

namespace sortie {

CsvWriter& CsvWriter::text(std::string_view cell) {
  start_cell();
  // Semicolons and tabs are quoted too, since some spreadsheets split on them.
  const bool needs_quotes = cell.find_first_of(",;\t\"\r\n") != std::string_view::npos;
  if (needs_quotes) content_ += '"';
  if (trim(cell).find_first_of("=+-@") == 0 || cell.find_first_of("\t\r") == 0) content_ += '\'';
  for (const char c : cell) content_.append(c == '"' ? 2 : 1, c);
  if (needs_quotes) content_ += '"';
  return *this;
}

CsvWriter& CsvWriter::number(double cell) {
  start_cell();
  if (std::isfinite(cell)) content_ += fmt::format("{}", cell);
  return *this;
}

void CsvWriter::end_row() {
  content_ += '\n';
  in_row_ = false;
}

void CsvWriter::start_cell() {
  if (in_row_) content_ += ',';
  in_row_ = true;
}

}  // namespace sortie
