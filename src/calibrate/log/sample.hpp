#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "text/column_name.hpp"
#include "text/table/table_reader.hpp"

namespace sortie::calibrate {

struct SampledColumn {
  std::size_t index = 0;
  std::string title;
  ColumnName name;                 // What the title means.
  std::vector<std::string> cells;  // One for each sampled row; empty where missing.

  [[nodiscard]] std::size_t filled() const;
  [[nodiscard]] bool is_mostly_filled() const { return 2 * filled() > cells.size(); }
  [[nodiscard]] std::size_t distinct() const;
  // Its values and their counts, from the commonest.
  [[nodiscard]] std::vector<std::pair<std::string_view, std::size_t>> ranked_values() const;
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
  // Reads the whole of the files.
  LogSample(std::vector<TableFile> files, std::optional<std::string> sheet,
            std::optional<CodePage> code_page);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<TableFile>& files() const { return files_; }
  [[nodiscard]] const TableNotes& notes() const { return notes_; }
  [[nodiscard]] const std::vector<SampledColumn>& columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return columns_.front().cells.size(); }
  [[nodiscard]] TableRow row(std::size_t index) const;
  [[nodiscard]] std::size_t log_rows() const { return log_rows_; }

  // The column with a name, or a number from 1. Of several with the name, the fullest.
  [[nodiscard]] const SampledColumn* find(std::string_view name) const;
  // The same, but throws an InputError if there is none.
  [[nodiscard]] const SampledColumn& named(std::string_view flag, std::string_view name) const;
  // That one column, or else those that the names between commas give.
  [[nodiscard]] std::vector<const SampledColumn*> named_list(std::string_view flag,
                                                             std::string_view names) const;

  // The column names, for a message.
  [[nodiscard]] std::string listing() const;

  // A reader at the top of the log.
  [[nodiscard]] TableReader reread() const { return {files_, options_}; }

  [[noreturn]] void fail(std::string_view problem, std::string_view flag = {}) const;

 private:
  void add_columns(const TableReader& table);
  void thin_out(std::size_t kept_whole);

  std::vector<TableFile> files_;
  TableOptions options_;
  std::string name_;
  TableNotes notes_;
  std::vector<SampledColumn> columns_;
  std::size_t log_rows_ = 0;
};

// A column's title as it would be typed after a flag.
std::string as_typed(std::string_view title);

}  // namespace sortie::calibrate
