#include "text/table/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sortie/error.hpp"
#include "text/column_name.hpp"
#include "text/csv_reader.hpp"
#include "text/file.hpp"
#include "text/memory_stream.hpp"
#include "text/table/row_source.hpp"
#include "text/text.hpp"

namespace sortie {
namespace {

using SourceOpener = std::function<std::unique_ptr<RowSource>()>;

constexpr std::string_view kZipMark = "PK\x03\x04";
constexpr std::size_t kEnoughToTell = 1024;

class CsvRows : public RowSource {
 public:
  CsvRows(const TableFile& file, const TableOptions& options)
      : RowSource(file.name),
        options_(options),
        input_(file.open()),
        csv_(*input_, name, options.likeness) {
    header = csv_.header();
  }

  bool next(std::vector<std::string_view>& cells) override {
    if (!csv_.next_row()) return false;
    cells.resize(csv_.width());
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = csv_.cell(i);
    return true;
  }
  [[nodiscard]] std::pair<std::string_view, std::size_t> place() const override {
    return {"line", csv_.line()};
  }
  void add_notes(TableNotes& notes) const override {
    if (csv_.encoding_doubt()) notes.assumptions.push_back(guessed_encoding_text(name, options_));
  }

 private:
  const TableOptions& options_;
  SharedStream input_;
  CsvReader csv_;
};

void refuse_other_formats(std::string_view start, std::string_view name) {
  constexpr std::string_view kUnpack = "compressed in a way other than gzip or zip. Unpack it";
  constexpr std::string_view kMarkup = "XML or a web page. Export the table as CSV, .xlsx or JSON";
  constexpr std::array<std::pair<std::string_view, std::string_view>, 13> kFormats{
      {{"\xD0\xCF\x11\xE0", "an .xls workbook, or one with a password. Save it as plain .xlsx"},
       {kZipMark, "a workbook or archive within another. Unpack the outer one"},
       {"\x1F\x8B", "compressed twice. Unpack it"},
       {"BZh9", kUnpack},
       {"\xFD\x37zXZ", kUnpack},
       {"\x28\xB5\x2F\xFD", kUnpack},
       {"7z\xBC\xAF", kUnpack},
       {"PAR1", "a Parquet file. Export it as CSV"},
       {"%PDF", "a PDF file. Export the table as CSV or .xlsx"},
       {"SQLite format", "a database or GeoPackage. Export the table as CSV or GeoJSON"},
       {"<?xml", kMarkup},
       {"<!DOCTYPE", kMarkup},
       {"<html", kMarkup}}};
  for (const auto& [mark, what] : kFormats) {
    if (start.starts_with(mark)) throw InputError(fmt::format("{}: this is {}", name, what));
  }
}

// A title in brackets does not make a CSV file JSON.
bool starts_as_json(std::string_view text) {
  text = trim(text.substr(text.starts_with('\x1E') ? 1 : 0));
  if (text.starts_with("//") || text.starts_with("```"))
    text = trim(text.substr(std::min(text.find('\n'), text.size())));
  if (!text.starts_with('{') && !text.starts_with('[')) return false;
  const std::string_view next = trim(text.substr(1)).substr(0, 1);
  return next.empty() || next.find_first_of(text.starts_with('{') ? "\"'}/" : "{[]/") == 0;
}

std::unique_ptr<RowSource> read_text_rows(TableFile file, const TableOptions& options) {
  const std::string start = read_piece(*file.open(), kEnoughToTell);
  refuse_other_formats(start, file.name);
  if (options.code_page) {
    file.open = [open = file.open, &options] { return in_utf8(open(), *options.code_page); };
  }
  if (starts_as_json(decode_text(start))) return read_json_rows(file, options);
  return std::make_unique<CsvRows>(file, options);
}

std::vector<TablePart> tables_in(ZipArchive zip, const TableOptions& options) {
  const auto archive = std::make_shared<const ZipArchive>(std::move(zip));
  std::vector<TablePart> parts;
  for (const ZipArchive::Member& member : archive->members()) {
    const std::string ending = keyword_form(member.name.substr(member.name.rfind('.') + 1));
    const bool is_table = ending == "csv" || ending == "tsv" || ending == "txt" ||
                          ending == "xlsx" || ending.find("json") != std::string::npos;
    if (!is_table || member.name.starts_with("__MACOSX")) continue;
    const TableFile file{fmt::format("{}: {}", archive->name(), printable(member.name)),
                         [archive, &member] { return archive->open(member); }};
    parts.push_back({member.name, member.size, false,
                     [file, &options] { return read_text_rows(file, options); }});
  }
  if (parts.empty()) {
    throw InputError(
        archive->name() +
        ": this is neither an .xlsx workbook nor an archive of CSV or JSON files. Save "
        "an .ods or .xlsb workbook as .xlsx, and a shapefile as GeoJSON");
  }
  return parts;
}

std::string names_of(const std::vector<const TablePart*>& parts) {
  constexpr std::size_t kMostListed = 12;
  std::string names;
  for (std::size_t i = 0; i < std::min(parts.size(), kMostListed); ++i) {
    names += (i > 0 ? ", " : "") + in_quotes(parts[i]->name);
  }
  return parts.size() > kMostListed ? names + " and more" : names;
}

// The largest of those whose header is much like the one wanted, and any that go on from it.
std::vector<const TablePart*> likeliest_parts(const std::vector<const TablePart*>& parts,
                                              const TableOptions& options) {
  std::vector<std::vector<std::string>> headers;
  std::vector<std::size_t> scores;
  for (const TablePart* part : parts) {
    const auto& header = headers.emplace_back(part->open()->header);
    scores.push_back(options.likeness(std::vector<std::string_view>(header.begin(), header.end())));
  }
  const auto rank = [&, best = std::ranges::max(scores)](std::size_t i) {
    const bool is_likely = options.is_likely_sheet && options.is_likely_sheet(parts[i]->name);
    return std::tuple(3 * scores[i] >= 2 * best || (is_likely && scores[i] > 0), is_likely,
                      parts[i]->size);
  };
  std::size_t best = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) best = rank(i) > rank(best) ? i : best;
  std::vector<const TablePart*> chosen;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (i == best || (options.gathers && std::ranges::is_permutation(headers[i], headers[best]))) {
      chosen.push_back(parts[i]);
    }
  }
  return chosen;
}

std::vector<SourceOpener> choose_parts(const std::vector<TablePart>& parts, std::string_view name,
                                       const TableOptions& options, TableNotes& notes) {
  constexpr std::size_t kMostParts = 1000;
  if (parts.size() > kMostParts) {
    throw InputError(
        fmt::format("{}: it has more than the limit of {} sheets or tables. Save the "
                    "one that is wanted by itself",
                    name, kMostParts));
  }
  std::vector<const TablePart*> all;
  std::vector<const TablePart*> chosen;
  for (const TablePart& part : parts) {
    all.push_back(&part);
    if (options.sheet ? fits_pattern(part.name, *options.sheet) : !part.is_hidden)
      chosen.push_back(&part);
  }
  for (std::size_t i = 0; chosen.empty() && i < parts.size(); ++i) {
    if (options.sheet.value_or("1") == std::to_string(i + 1)) chosen.push_back(&parts[i]);
  }
  if (chosen.empty()) {
    throw InputError(fmt::format("{}: it has no sheet {}, only {}. Name one of those", name,
                                 in_quotes(options.sheet.value_or("")), names_of(all)),
                     "--sheet");
  }
  if (!options.sheet && chosen.size() > 1) {
    const std::string offered = names_of(chosen);
    chosen = likeliest_parts(chosen, options);
    notes.assumptions.push_back(
        fmt::format("{} has {}. What is read is {}.{}", printable(name), offered, names_of(chosen),
                    options.sheet_flag.empty() ? "" : " " + options.sheet_flag + "NAME chooses."));
  }
  std::vector<SourceOpener> openers;
  openers.reserve(chosen.size());
  for (const TablePart* part : chosen) openers.push_back(part->open);
  return openers;
}

std::vector<SourceOpener> sources_in(TableFile file, const TableOptions& options,
                                     TableNotes& notes) {
  const std::string start = read_piece(*file.open(), kZipMark.size());
  if (start == kZipMark) {
    ZipArchive archive(file.open(), file.name, options.max_bytes);
    const auto parts = is_workbook(archive) ? sheets_of(std::move(archive), options)
                                            : tables_in(std::move(archive), options);
    return choose_parts(parts, file.name, options, notes);
  }
  if (start.starts_with("\x1F\x8B")) {
    file.open = [packed = file, &options] {
      return gunzip(packed.open(), packed.name, options.max_bytes);
    };
  }
  return {[file, &options] { return read_text_rows(file, options); }};
}

}  // namespace

std::string guessed_encoding_text(std::string_view source_name, const TableOptions& options) {
  return fmt::format(
      "{} is not UTF-8, and is read as Windows-1252. If names look wrong, {}save it as UTF-8.",
      printable(source_name), options.sheet_flag.empty() ? "" : "give its --encoding or ");
}

TableFile TableFile::on_disk(const std::filesystem::path& path) {
  return {path_text(path), [path]() -> SharedStream {
            auto input = std::make_shared<std::ifstream>(open_file(path));
            if (input->seekg(0)) return input;
            throw InputError(path_text(path) +
                             ": it is read twice, so it cannot be a pipe. Save it as a file");
          }};
}

TableFile TableFile::in_memory(std::istream& input, std::string name, std::size_t max_bytes) {
  const auto bytes = SharedList<char>::of(read_bytes(input, max_bytes, name));
  return {std::move(name), [bytes] { return std::make_shared<MemoryStream>(bytes); }};
}

TableReader::TableReader(std::vector<TableFile> files, TableOptions options)
    : files_(std::move(files)), options_(std::move(options)) {
  open_next_source();
}

TableReader::~TableReader() = default;

bool TableReader::next_row() {
  while (!source_->next(source_cells_)) {
    if (!open_next_source()) return false;
  }
  if (columns_.size() < source_->header.size()) match_columns();
  if (is_in_order_) {
    cells_.swap(source_cells_);
    if (files_.size() > 1 && cells_.size() > columns_.size()) cells_.resize(columns_.size());
    return true;
  }
  cells_.assign(header_.size(), {});
  for (std::size_t i = 0; i < std::min(source_cells_.size(), columns_.size()); ++i) {
    cells_[columns_[i]] = source_cells_[i];
  }
  return true;
}

bool TableReader::open_next_source() {
  if (source_) source_->add_notes(notes_);
  if (waiting_.empty()) {
    if (next_file_ == files_.size()) return false;
    waiting_ = sources_in(files_[next_file_++], options_, notes_);
    std::ranges::reverse(waiting_);
  }
  source_ = waiting_.back()();
  waiting_.pop_back();
  columns_.clear();
  is_in_order_ = true;
  match_columns();
  return true;
}

// Of several columns with one name, each is matched with the same one of them in other files.
void TableReader::match_columns() {
  std::vector<bool> is_taken(header_.size() + source_->header.size());
  for (const std::size_t column : columns_) is_taken[column] = true;
  while (columns_.size() < source_->header.size()) {
    const std::string& title = source_->header[columns_.size()];
    std::string form = ColumnName(title).joined();
    std::size_t column = 0;
    while (column < forms_.size() && (is_taken[column] || forms_[column] != form)) ++column;
    if (column == kMostColumns)
      fail(fmt::format("over the limit of {} columns. Export fewer", column));
    if (column == forms_.size()) {
      header_.push_back(title);
      forms_.push_back(std::move(form));
    }
    is_taken[column] = true;
    is_in_order_ = is_in_order_ && column == columns_.size();
    columns_.push_back(column);
  }
}

const std::string& TableReader::source_name() const { return source_->name; }

std::string TableReader::place() const {
  return fmt::format("{} {}", source_->place().first, number());
}

std::size_t TableReader::number() const { return source_->place().second; }

void TableReader::fail(std::string_view problem) const {
  throw InputError(fmt::format("{}: {}: {}", source_name(), place(), problem), place());
}

}  // namespace sortie
