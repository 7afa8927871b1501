// Office Open XML workbooks (ECMA-376). A sheet is streamed, and only the shared strings are held.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>

#include "sortie/error.hpp"
#include "text/table/row_source.hpp"
#include "text/text.hpp"
#include "text/timestamp.hpp"
#include "text/xml_records.hpp"

namespace sortie {
namespace {

constexpr std::string_view kWorkbookPart = "xl/workbook.xml";

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

template <typename Visit>
void for_children(const XmlElement& parent, std::string_view name, const Visit& visit) {
  for (auto child = parent.first_child(); child; child = child->next_sibling()) {
    if (local_name(child->name()) == name) visit(*child);
  }
}

std::optional<std::size_t> whole_number(std::string_view text) {
  const std::optional<double> number = parse_number(text);
  if (!number || *number < 0 || *number > UINT32_MAX) return std::nullopt;
  return static_cast<std::size_t>(*number);
}

// A string may be in runs of different fonts. Its phonetic reading is no part of it.
void append_runs(const XmlElement& item, std::string& text) {
  const auto append = [&](const XmlElement& run) {
    std::string_view rest = run.text();
    // Control characters, such as a carriage return, are written as _x000D_.
    for (std::size_t at = 0; (at = rest.find("_x00")) != std::string_view::npos;) {
      const bool is_control = rest.size() > at + 6 && rest[at + 6] == '_' && rest[at + 4] <= '1';
      text.append(rest.substr(0, at)).append(is_control ? " " : "_");
      rest.remove_prefix(at + (is_control ? 7 : 1));
    }
    text += rest;
  };
  for_children(item, "t", append);
  for_children(item, "r", [&](const XmlElement& run) { for_children(run, "t", append); });
}

// Whether a number format shows a date or a time: it has their letters, outside any literal text.
bool shows_time(std::string_view code) {
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char c = code[at];
    if (c == '"' || c == '[') at = std::min(code.find(c == '"' ? c : ']', at + 1), code.size());
    if (c == '\\' || c == '_' || c == '*') ++at;
    if (std::string_view("dmyhsDMYHS").find(c) != std::string_view::npos) return true;
  }
  return false;
}

bool is_built_in_time_format(std::size_t id) {
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
         (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
}

// One XML file of a workbook.
struct WorkbookPart {
  WorkbookPart(const ZipArchive& archive, const ZipArchive::Member& member)
      : input(archive.open(member)),
        records(*input, fmt::format("{}: {}", archive.name(), printable(member.name)),
                "Open the workbook and save it again") {}

  SharedStream input;
  XmlRecords records;
};

class Workbook {
 public:
  struct Sheet {
    std::string name;
    const ZipArchive::Member* member;
    bool is_hidden;
  };

  explicit Workbook(ZipArchive archive) : archive_(std::move(archive)) {
    read_links();
    for_records(archive_.find(kWorkbookPart), [&](std::string_view name, const XmlElement& record) {
      const std::string_view from_1904 = record.attribute("date1904");
      if (name == "workbookPr") counts_from_1904_ = from_1904 == "1" || from_1904 == "true";
      for_children(record, "sheet", [&](const XmlElement& sheet) { add_sheet(sheet); });
    });
    if (sheets_.empty())
      throw InputError(archive_.name() + ": the workbook has no sheet of cells. Export it again");
    read_styles();
    read_strings();
  }

  [[nodiscard]] const ZipArchive& archive() const { return archive_; }
  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }

  // False if it refers to a string that the workbook lacks.
  bool read_cell(const XmlElement& cell, std::string& text) const {
    std::string_view value;
    for_children(cell, "v", [&](const XmlElement& child) { value = child.text(); });
    const std::string_view type = cell.attribute("t");
    if (type == "inlineStr") {
      for_children(cell, "is", [&](const XmlElement& item) { append_runs(item, text); });
    } else if (type == "s" && !value.empty()) {
      const std::size_t index = whole_number(value).value_or(starts_.size());
      if (index + 1 >= starts_.size()) return false;
      text.assign(strings_, starts_[index], starts_[index + 1] - starts_[index]);
    } else if (type == "b") {
      text = value == "1" ? "true" : "false";
    } else if (type.empty() || type == "n") {
      text = number_text(value, whole_number(cell.attribute("s")).value_or(0));
    } else if (type != "e") {
      text = value;
    }
    return true;
  }

 private:
  template <typename Visit>
  void for_records(const ZipArchive::Member* member, const Visit& visit) const {
    if (member == nullptr) return;
    WorkbookPart part(archive_, *member);
    while (const std::optional<std::string_view> name = part.records.next()) {
      visit(local_name(*name), part.records.parse());
    }
  }

  void read_links() {
    for_records(archive_.find("xl/_rels/workbook.xml.rels"), [&](std::string_view,
                                                                 const XmlElement& link) {
      const std::string target(link.attribute("Target"));
      const std::string_view type = link.attribute("Type");
      if (links_.size() > ZipArchive::kMostMembers) return;
      const ZipArchive::Member* member =
          archive_.find(target.starts_with('/') ? target.substr(1) : "xl/" + target);
      links_[std::string(link.attribute("Id"))] = type.ends_with("/worksheet") ? member : nullptr;
      if (type.ends_with("/styles")) styles_part_ = member;
      if (type.ends_with("/sharedStrings")) strings_part_ = member;
    });
  }

  void add_sheet(const XmlElement& sheet) {
    const auto link = links_.find(std::string(sheet.attribute_in_any_namespace("id")));
    if (link == links_.end() || link->second == nullptr) return;
    const std::string_view state = sheet.attribute("state");
    sheets_.push_back(
        {std::string(sheet.attribute("name")), link->second, !state.empty() && state != "visible"});
  }

  void read_styles() {
    std::map<std::size_t, bool> own_formats;
    for_records(styles_part_, [&](std::string_view name, const XmlElement& record) {
      const auto id_of = [](const XmlElement& item) {
        return whole_number(item.attribute("numFmtId")).value_or(0);
      };
      for_children(record, "numFmt", [&](const XmlElement& format) {
        own_formats[id_of(format)] = shows_time(format.attribute("formatCode"));
      });
      if (name != "cellXfs") return;
      for_children(record, "xf", [&](const XmlElement& style) {
        const auto own = own_formats.find(id_of(style));
        is_time_style_.push_back(own != own_formats.end() ? own->second
                                                          : is_built_in_time_format(id_of(style)));
      });
    });
  }

  void read_strings() {
    constexpr std::size_t kMostBytes = std::size_t{512} << 20U;
    for_records(strings_part_, [&](std::string_view name, const XmlElement& item) {
      if (name != "si") return;
      append_runs(item, strings_);
      starts_.push_back(static_cast<std::uint32_t>(strings_.size()));
      if (strings_.size() + sizeof(std::uint32_t) * starts_.size() <= kMostBytes) return;
      throw InputError(
          fmt::format("{}: its shared text passes the limit of {} MB. Save the sheet as CSV",
                      archive_.name(), kMostBytes >> 20U));
    });
  }

  [[nodiscard]] std::string number_text(std::string_view written, std::size_t style) const {
    constexpr double kDaysBefore1970 = 25'569;
    constexpr double kDaysBefore1904 = 1462;
    constexpr double kLastDay = 2'900'000;
    const std::optional<double> number = parse_number(written);
    if (!number) return std::string(written);
    if (style >= is_time_style_.size() || !is_time_style_[style] || *number < 0 ||
        *number > kLastDay) {
      // Without the 17th digit of 39.100000000000001, or the exponent that some give a call number.
      return fmt::format("{}", *number);
    }
    const double days = *number - kDaysBefore1970 + (counts_from_1904_ ? kDaysBefore1904 : 0);
    const std::string text =
        format_timestamp({std::chrono::seconds(std::llround(days * kDay.value())), {}});
    // A time of day is a fraction of day 0, or of day 1 if a sum has carried it past midnight.
    if (*number < 2) return text.substr(text.find('T') + 1);
    return *number == std::floor(*number) ? text.substr(0, text.find('T')) : text;
  }

  ZipArchive archive_;
  std::map<std::string, const ZipArchive::Member*> links_;  // Null unless it is to a sheet.
  const ZipArchive::Member* styles_part_ = nullptr;
  const ZipArchive::Member* strings_part_ = nullptr;
  std::vector<Sheet> sheets_;
  bool counts_from_1904_ = false;
  std::vector<bool> is_time_style_;
  std::string strings_;
  std::vector<std::uint32_t> starts_{0};
};

class SheetRows : public RowSource {
 public:
  SheetRows(std::shared_ptr<const Workbook> book, const Workbook::Sheet& sheet,
            const TableOptions& options)
      : RowSource(book->archive().name() +
                  (book->sheets().size() > 1 ? ": sheet " + in_quotes(sheet.name) : "")),
        book_(std::move(book)),
        part_(book_->archive(), *sheet.member) {
    constexpr std::size_t kMostTitleRows = 30;
    part_.records.enter("sheetData");
    std::pair<std::size_t, std::size_t> best_score;
    std::size_t through_header = 0;
    for (std::vector<std::string_view> cells; ahead_.size() < kMostTitleRows && read_row(row_);) {
      view(row_, cells);
      const std::pair score(options.likeness(cells), cells.size());
      ahead_.push_back(row_);
      if (score <= best_score) continue;
      best_score = score;
      through_header = ahead_.size();
      header.assign(cells.begin(), cells.end());
    }
    if (through_header > 0) row_ = ahead_[through_header - 1];
    ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(through_header));
  }

  bool next(std::vector<std::string_view>& cells) override {
    for (;;) {
      if (!ahead_.empty()) {
        row_ = std::move(ahead_.front());
        ahead_.pop_front();
      } else if (!read_row(row_)) {
        return false;
      }
      view(row_, cells);
      if (!cells.empty() && !std::ranges::equal(cells, header)) return true;
    }
  }

  [[nodiscard]] std::pair<std::string_view, std::size_t> place() const override {
    return {"row", row_.number};
  }

 private:
  struct Row {
    std::size_t number = 1;
    std::vector<std::string> cells;
  };

  static void view(const Row& row, std::vector<std::string_view>& cells) {
    cells.clear();
    for (const std::string& cell : row.cells) cells.push_back(trim(cell));
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
  }

  // 0 for "A7" and 27 for "AB7". A cell without a reference follows the one before.
  static std::size_t column_of(std::string_view reference, std::size_t next) {
    std::size_t number = 0;
    for (const char c : reference.substr(0, 4)) {
      if (c >= 'A' && c <= 'Z') number = 26 * number + static_cast<std::size_t>(c - 'A' + 1);
    }
    return number > 0 ? number - 1 : next;
  }

  bool read_row(Row& row) {
    constexpr std::size_t kMostRowBytes = std::size_t{16} << 20U;
    if (!part_.records.next()) {
      // To the end, where its checksum is compared.
      while (!read_piece(*part_.input).empty()) {
      }
      return false;
    }
    const XmlElement record = part_.records.parse();
    row.number = last_number_ = whole_number(record.attribute("r")).value_or(last_number_ + 1);
    row.cells.clear();
    std::size_t next = 0;
    std::size_t bytes = 0;
    for_children(record, "c", [&](const XmlElement& cell) {
      const std::size_t column = column_of(cell.attribute("r"), next);
      next = column + 1;
      if (!cell.first_child() || column > TableReader::kMostColumns) return;
      if (row.cells.size() <= column) row.cells.resize(column + 1);
      if (!book_->read_cell(cell, row.cells[column]))
        part_.records.fail("a cell's text is missing");
      bytes += row.cells[column].size();
      if (bytes > kMostRowBytes) part_.records.fail("a row is longer than the limit of 16 MB");
    });
    return true;
  }

  std::shared_ptr<const Workbook> book_;
  WorkbookPart part_;
  std::deque<Row> ahead_;  // Read in search of the header.
  Row row_;
  std::size_t last_number_ = 0;
};

}  // namespace

bool is_workbook(const ZipArchive& archive) { return archive.find(kWorkbookPart) != nullptr; }

std::vector<TablePart> sheets_of(ZipArchive archive, const TableOptions& options) {
  const auto book = std::make_shared<const Workbook>(std::move(archive));
  std::vector<TablePart> parts;
  for (const Workbook::Sheet& sheet : book->sheets()) {
    parts.push_back({sheet.name, sheet.member->size, sheet.is_hidden,
                     [book, &sheet, &options]() -> std::unique_ptr<RowSource> {
                       return std::make_unique<SheetRows>(book, sheet, options);
                     }});
  }
  return parts;
}

}  // namespace sortie
