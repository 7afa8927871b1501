#pragma once

#include <istream>
#include <string>
#include <string_view>
#include <vector>

#include "text/column_name.hpp"
#include "text/csv_reader.hpp"

namespace sortie::calibrate {

struct SampledColumn {
  std::size_t index = 0;
  std::string title;
  ColumnName name;
  std::vector<std::string> cells;  // One for each sampled row; empty where missing.

  [[nodiscard]] std::size_t filled() const;
  [[nodiscard]] std::size_t distinct() const;
  // The first cell that is not missing, in quotes.
  [[nodiscard]] std::string example() const;

  template <typename Test>
  [[nodiscard]] std::size_t count(const Test& test) const {
    std::size_t passed = 0;
    for (const std::string& cell : cells) passed += !cell.empty() && test(cell) ? 1U : 0U;
    return passed;
  }
};

// A log's first rows and others from all through it, from which to tell what its columns hold.
class LogSample {
 public:
  // Reads the whole input, which must be seekable and outlive the sample.
  LogSample(std::istream& input, std::string source_name);

  [[nodiscard]] const std::vector<SampledColumn>& columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return columns_.front().cells.size(); }
  [[nodiscard]] std::size_t log_rows() const { return log_rows_; }

  // The column that a flag names, or numbers from 1. Of several with the name, the fullest.
  [[nodiscard]] const SampledColumn* find(std::string_view name) const;
  // The same, but throws an InputError if there is none.
  [[nodiscard]] const SampledColumn& named(std::string_view flag, std::string_view name) const;

  // The column names, for a message.
  [[nodiscard]] std::string listing() const;

  // A reader at the top of the log. Only the latest may be used.
  [[nodiscard]] CsvReader reread() const;

  [[noreturn]] void fail(std::string_view problem, std::string_view flag = {}) const;

 private:
  void thin_out(std::size_t kept_whole);

  std::istream& input_;
  std::string source_name_;
  std::vector<SampledColumn> columns_;
  std::size_t log_rows_ = 0;
};

}  // namespace sortie::calibrate
