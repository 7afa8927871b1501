#pragma once

#include <deque>
#include <filesystem>
#include <map>

#include "formats/outline.hpp"
#include "text/column_name.hpp"
#include "text/field.hpp"
#include "text/table/code_page.hpp"

namespace sortie::formats {

// A list of stations, hospitals, units or zones, and what the user has said about it.
struct ListFile {
  std::filesystem::path path;
  std::optional<std::string> sheet;
  std::map<std::string, std::string, std::less<>> columns;  // For each field, a name or "none".
  std::optional<CodePage> code_page;
};

struct ListKind {
  std::string_view flag;  // Such as "stations".
  std::string_view id_prefix;
  std::size_t most_rows;
  bool (*is_named)(const ColumnName&);  // Whether a name speaks of such things.
};

// A short table from a file of any kind, whose columns are found by name and by content.
class ListTable {
 public:
  struct Column {
    std::string title;
    ColumnName name;
    std::vector<std::string> cells;  // Empty where missing.

    [[nodiscard]] std::size_t filled() const;
    [[nodiscard]] std::size_t distinct() const;
  };

  struct Place {
    Coordinates position;
    std::optional<Outline> outline;
  };

  // Throws an InputError unless it has a row. What is assumed of it is added to `assumptions`.
  ListTable(const ListFile& file, const ListKind& kind, std::vector<std::string>& assumptions);

  [[nodiscard]] std::size_t size() const { return places_.size(); }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }

  // The column that the user names for a field, or else the one that `rank` puts highest and above
  // 0.
  [[nodiscard]] const Column* choose(std::string_view field,
                                     const std::function<int(const Column&)>& rank) const;
  [[nodiscard]] const Column* name_column() const;

  // An id for each row, all different, or none for a row that repeats an earlier one.
  std::vector<std::optional<std::string>> ids();
  [[nodiscard]] const Column* id_column() const { return id_column_; }
  std::vector<Place> places();

  // A row's cell, for reading with a Field's checks. It is valid while the table is.
  Field field(std::size_t row, const Column& column);
  [[noreturn]] void fail(std::size_t row, std::string_view problem) const;
  [[nodiscard]] std::string flag_for(std::string_view field) const;

 private:
  [[nodiscard]] int rank_as_id(const Column& column) const;
  [[nodiscard]] bool repeats(std::size_t row, std::size_t earlier) const;
  [[nodiscard]] std::pair<const Column*, const Column*> position_columns() const;
  [[noreturn]] void refuse_without_position() const;

  const ListFile& file_;
  const ListKind& kind_;
  std::vector<std::string>& assumptions_;
  std::string name_;
  std::vector<Column> columns_;
  std::vector<std::string> places_;  // Of the rows in the file.
  const Column* id_column_ = nullptr;
  std::deque<Json> values_;
};

}  // namespace sortie::formats
