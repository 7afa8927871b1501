#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/limits.hpp"
#include "text/csv_reader.hpp"
#include "text/field.hpp"

namespace sortie::formats {

struct TableColumn {
  enum class Kind : std::uint8_t {
    kText,
    kRequired,
    kCoordinate,
    kTime,
    kPlannedTime,
    kMinutes,
    kLength
  };

  // The member that it fills. "job.type" is `type` in the object `job`.
  std::string_view member;
  // What it may be called, best first, in lower case and without spaces or punctuation.
  std::vector<std::string_view> names;
  Kind kind = Kind::kText;
};

// A short CSV table whose rows are read as JSON records are, and are placed by their lines. Every
// table may have `lat` and `lon`, as two columns or one.
class RecordTable {
 public:
  enum class Position : std::uint8_t { kOptional, kRequired };

  struct Limit {
    std::size_t rows;
    std::size_t bytes;
  };

  // Throws an InputError for a fault of the table as a whole.
  RecordTable(std::istream& input, std::string name, std::vector<TableColumn> columns, Limit limit,
              Position position);

  [[nodiscard]] bool has(std::string_view member) const;

  [[nodiscard]] const std::optional<std::string>& encoding_doubt() const { return encoding_doubt_; }

  // Lets `edit` see, and change, each time of that kind that is not blank.
  void visit_times(const std::function<void(std::string&)>& edit, TableColumn::Kind kind);

  // They are valid while the table is, and until this is called again.
  std::vector<Field> records();

 private:
  struct Row {
    std::size_t line;
    std::vector<std::string> cells;  // For each of the columns.
  };

  // Keeps the columns that the table has, and returns their places in it.
  std::vector<std::size_t> locate(const CsvReader& csv, std::vector<TableColumn> columns,
                                  Position position);
  [[nodiscard]] Json record_of(const Row& row) const;
  [[noreturn]] void refuse_without(const TableColumn& column) const;

  std::string name_;
  std::optional<std::string> encoding_doubt_;
  std::vector<std::string> header_;
  std::vector<TableColumn> columns_;  // Those that the table has.
  std::vector<Row> rows_;
  std::vector<Json> records_;
};

}  // namespace sortie::formats
