#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <istream>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "text/encoding.hpp"

namespace sortie {

// Streams the rows of a table as spreadsheets save it: in any encoding that TextDecoder takes,
// split by commas, semicolons, tabs, bars, carets or tildes, with quotes, title rows, blank rows
// and a "sep=" line. It holds one piece of the input at a time. Faults are InputErrors.
class CsvReader {
 public:
  // Reads up to the header: the row near the top that has the most of the `expected` column names,
  // and among equals the first with the most cells. The input must outlive the reader.
  CsvReader(std::istream& input, std::string source_name, std::span<const std::string> expected,
            std::size_t max_bytes = SIZE_MAX);

  // The same, for a table whose header is the row that `likeness` scores highest.
  using HeaderScore = std::function<std::size_t(std::span<const std::string_view> cells)>;
  CsvReader(std::istream& input, std::string source_name, const HeaderScore& likeness,
            std::size_t max_bytes = SIZE_MAX);

  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }

  // The first column of that name, whatever its letter case.
  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;

  // Moves to the next row that is not blank, a code fence or the header again. False at the end.
  bool next_row();

  // A cell of the row, trimmed; empty past its end. It is valid until next_row.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }

  // The number of cells up to the last that is not empty.
  [[nodiscard]] std::size_t width() const { return cells_.size(); }

  // A cell as a number. A comma is its decimal mark, unless it could as well group thousands.
  [[nodiscard]] std::optional<double> number(std::size_t column) const;

  // The line on which the row starts, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }

  // A warning, if some of the bytes so far were read as Windows-1252.
  [[nodiscard]] std::optional<std::string> encoding_doubt() const;

  // Throws an InputError that names the file and the row's line.
  [[noreturn]] void fail(std::string_view problem) const;

 private:
  void read_piece();
  void find_header(const HeaderScore& likeness);
  bool read_row();
  bool split_row();
  std::size_t split_quoted(std::size_t quote);

  std::istream& input_;
  std::string source_name_;
  std::size_t max_bytes_;
  std::size_t bytes_read_ = 0;
  TextDecoder decoder_;
  std::string text_;
  std::size_t position_ = 0;
  bool exhausted_ = false;
  char separator_ = ',';
  std::size_t line_ = 1;
  std::size_t next_line_ = 1;
  std::vector<std::string> header_;
  std::vector<std::string_view> cells_;
  std::string unescaped_;  // The row's cells that had doubled quotes.
};

}  // namespace sortie
