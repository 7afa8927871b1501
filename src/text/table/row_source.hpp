#pragma once

#include "text/table/packed.hpp"
#include "text/table/table_reader.hpp"

// What TableReader needs of each format.
namespace sortie {

// The rows of one CSV file, sheet or JSON file.
class RowSource {
 public:
  explicit RowSource(std::string source_name) : name(std::move(source_name)) {}
  RowSource(const RowSource&) = delete;
  RowSource& operator=(const RowSource&) = delete;
  virtual ~RowSource() = default;

  // Gives the cells of the next row that is not blank.
  virtual bool next(std::vector<std::string_view>& cells) = 0;
  // What the format calls a row, and the number of the latest.
  [[nodiscard]] virtual std::pair<std::string_view, std::size_t> place() const = 0;
  // After the last row.
  virtual void add_notes(TableNotes& /*notes*/) const {}

  std::string name;
  std::vector<std::string> header;  // It may grow.
};

// A sheet of a workbook, or a file in an archive.
struct TablePart {
  std::string name;
  std::uint64_t size = 0;
  bool is_hidden = false;
  std::function<std::unique_ptr<RowSource>()> open;
};

std::string guessed_encoding_text(std::string_view source_name, const TableOptions& options);

// The options must outlive what these return.
std::unique_ptr<RowSource> read_json_rows(const TableFile& file, const TableOptions& options);
bool is_workbook(const ZipArchive& archive);
std::vector<TablePart> sheets_of(ZipArchive archive, const TableOptions& options);

}  // namespace sortie
