#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "text/table/code_page.hpp"

namespace sortie {

struct TableFile {
  std::string name;
  std::function<SharedStream()> open;  // At its start, and seekable. It is called several times.

  // A pipe is refused.
  static TableFile on_disk(const std::filesystem::path& path);
  // Reads the input into memory, so it may be a pipe.
  static TableFile in_memory(std::istream& input, std::string name, std::size_t max_bytes);
};

struct TableOptions {
  // Of the first rows of a sheet or a CSV file, the header is the one that this scores highest.
  std::function<std::size_t(std::span<const std::string_view> cells)> likeness;
  std::uint64_t max_bytes = UINT64_MAX;  // Of a file, sheet or member, once unpacked.
  std::optional<CodePage> code_page;
  // The sheet, or the member of an archive: a pattern for its name, or its number from 1.
  std::optional<std::string> sheet;
  // What gives that, up to the name, such as "--sheet ". Empty if no flag does, nor the code page.
  std::string sheet_flag;
  std::function<bool(std::string_view name)> is_likely_sheet;
  // For a log. Sheets with the same header are one table, and a JSON record that holds a list of
  // records gives a row for each.
  bool gathers = false;
};

// What reading has shown, besides the rows.
struct TableNotes {
  std::vector<std::string> assumptions;
  std::vector<std::string> warnings;
  std::optional<int> projection;  // The EPSG or Esri code that the geometry is declared to have.

  [[nodiscard]] bool is_mercator() const {
    return projection == 3857 || projection == 102100 || projection == 102113 ||
           projection == 900913;
  }
};

class TableRow {
 public:
  TableRow() = default;
  explicit TableRow(std::vector<std::string_view> cells) : cells_(std::move(cells)) {}

  // Trimmed, and empty past the end.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }
  [[nodiscard]] std::size_t width() const { return cells_.size(); }

 private:
  friend class TableReader;
  std::vector<std::string_view> cells_;
};

class RowSource;

// Streams the rows of one table from any files, each known by its content: CSV, a workbook, JSON
// records, GeoJSON or ArcGIS JSON, plain or in gzip or a zip archive. Dates of a workbook are given
// in ISO 8601, and geometry as well-known text. Faults are InputErrors.
class TableReader : public TableRow {
 public:
  static constexpr std::size_t kMostColumns = 2048;

  TableReader(std::vector<TableFile> files, TableOptions options);
  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;
  ~TableReader();

  // The names of the columns so far. A later file or record may add to them.
  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }

  // Moves to the next row that is not blank. Its cells are valid until the next call.
  bool next_row();

  [[nodiscard]] std::size_t file_index() const { return next_file_ - 1; }
  // The row's file, and its sheet if there is a choice.
  [[nodiscard]] const std::string& source_name() const;
  // Such as "line 7", "row 7" or "record 7".
  [[nodiscard]] std::string place() const;
  [[nodiscard]] std::size_t number() const;
  [[noreturn]] void fail(std::string_view problem) const;

  // They are complete after the last row.
  [[nodiscard]] const TableNotes& notes() const { return notes_; }

 private:
  bool open_next_source();
  void match_columns();

  std::vector<TableFile> files_;
  TableOptions options_;
  TableNotes notes_;
  std::size_t next_file_ = 0;
  std::vector<std::function<std::unique_ptr<RowSource>()>> waiting_;  // The last comes next.
  std::unique_ptr<RowSource> source_;
  std::vector<std::string> header_;
  std::vector<std::string> forms_;    // Of the header's names, as they are compared.
  std::vector<std::size_t> columns_;  // For each of the source's own.
  bool is_in_order_ = true;
  std::vector<std::string_view> source_cells_;
};

}  // namespace sortie
