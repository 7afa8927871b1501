#include "calibrate/log/sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "calibrate/log/vocabulary.hpp"
#include "formats/limits.hpp"
#include "sortie/error.hpp"
#include "text/text.hpp"
#include "text/time_cell.hpp"

namespace sortie::calibrate {
namespace {

bool is_a_date(std::string_view cell) {
  return parse_time_cell(cell, DateOrder::kMonthFirst) ||
         parse_time_cell(cell, DateOrder::kDayFirst);
}

// Each kind of name that a log's header tends to have counts for more than any number of words.
std::size_t header_likeness(std::span<const std::string_view> cells) {
  constexpr std::size_t kLongestName = 80;
  if (std::ranges::any_of(cells, is_a_date)) return 0;
  std::array<bool, 5> kinds{};
  std::size_t words = 0;
  for (const std::string_view cell : cells) {
    if (cell.empty() || cell.size() > kLongestName) continue;
    const ColumnName name = meaning_of(cell);
    if (std::ranges::count_if(name.joined(), is_digit) > 3 || is_digit(cell.front())) continue;
    ++words;
    const formats::Axis axis = formats::axis_named(name);
    kinds[0] |= is_named_for_time(name);
    kinds[1] |= axis == formats::Axis::kLatitude || name.has({"location"});
    kinds[2] |= axis == formats::Axis::kLongitude || axis == formats::Axis::kX;
    kinds[3] |= formats::is_named_for_number(name);
    kinds[4] |= formats::is_named_for_kind(name) || is_named_for_priority(name);
  }
  // A title may well say "date" and "location", but it says them in one cell.
  if (words < 2) return words;
  return words + limits::kLogColumns * static_cast<std::size_t>(std::ranges::count(kinds, true));
}

}  // namespace

std::size_t SampledColumn::filled() const {
  return count([](std::string_view) { return true; });
}

std::size_t SampledColumn::distinct() const {
  std::set<std::string_view> values(cells.begin(), cells.end());
  values.erase("");
  return values.size();
}

std::vector<std::pair<std::string_view, std::size_t>> SampledColumn::ranked_values() const {
  std::map<std::string_view, std::size_t> counts;
  for (const std::string& cell : cells) ++counts[cell];
  counts.erase("");
  std::vector<std::pair<std::string_view, std::size_t>> ranked(counts.begin(), counts.end());
  std::ranges::sort(ranked, [](const auto& a, const auto& b) {
    return std::tie(b.second, a.first) < std::tie(a.second, b.first);
  });
  return ranked;
}

std::string SampledColumn::example() const {
  const auto found = std::ranges::find_if(cells, [](const auto& cell) { return !cell.empty(); });
  return found == cells.end() ? "nothing" : in_quotes(*found);
}

LogSample::LogSample(std::vector<TableFile> files, std::optional<std::string> sheet,
                     std::optional<CodePage> code_page)
    : files_(std::move(files)),
      options_{.likeness = header_likeness,
               .max_bytes = limits::kUnpackedLogBytes,
               .code_page = code_page,
               .sheet = std::move(sheet),
               .sheet_flag = "--sheet ",
               .gathers = true},
      name_(files_.front().name +
            (files_.size() > 1 ? fmt::format(" and {} more", files_.size() - 1) : "")) {
  constexpr std::size_t kFirstRows = 400;
  constexpr std::size_t kMostRows = kFirstRows + 1200;
  constexpr std::size_t kLongestCell = 200;
  TableReader table = reread();
  if (table.header().empty() && files_.size() == 1) fail("the file is empty. Export the log again");
  add_columns(table);
  for (std::size_t stride = 1; table.next_row(); ++log_rows_) {
    add_columns(table);
    if (log_rows_ == limits::kLogRows) {
      table.fail(fmt::format("over the limit of {} rows. Export a shorter time", limits::kLogRows));
    }
    if (log_rows_ % stride != 0) continue;
    for (SampledColumn& column : columns_) {
      const std::string_view cell = table.cell(column.index);
      // A position comes last in a cell that also holds an address.
      const std::size_t excess = cell.size() - std::min(cell.size(), kLongestCell);
      column.cells.emplace_back(is_missing(cell) ? "" : cell.substr(excess));
    }
    if (columns_.empty() || rows() < kMostRows) continue;
    thin_out(kFirstRows);
    stride *= 2;
  }
  if (log_rows_ == 0 || columns_.empty())
    fail("there are no rows below the header. Export the log again");
  notes_ = table.notes();
}

void LogSample::add_columns(const TableReader& table) {
  if (table.header().size() > limits::kLogColumns) {
    table.fail(fmt::format("over the limit of {} columns. Export fewer", limits::kLogColumns));
  }
  while (columns_.size() < table.header().size()) {
    const std::string& title = table.header()[columns_.size()];
    if (is_a_date(title)) {
      throw InputError(
          table.source_name() +
          ": the first row is a call, not a header. Put a row of column names above it");
    }
    columns_.push_back({columns_.size(), title, meaning_of(title),
                        std::vector<std::string>(columns_.empty() ? 0 : rows())});
  }
}

TableRow LogSample::row(std::size_t index) const {
  std::vector<std::string_view> cells;
  cells.reserve(columns_.size());
  for (const SampledColumn& column : columns_) cells.emplace_back(column.cells[index]);
  return TableRow(std::move(cells));
}

const SampledColumn* LogSample::find(std::string_view name) const {
  const std::string wanted = ColumnName(name).joined();
  const auto fit = [&](const SampledColumn& column) {
    return std::tuple(same_keyword(column.title, name), ColumnName(column.title).joined() == wanted,
                      column.filled());
  };
  const SampledColumn& best = *std::ranges::max_element(columns_, {}, fit);
  if (std::get<1>(fit(best))) return &best;
  for (const SampledColumn& column : columns_) {
    if (name == std::to_string(column.index + 1)) return &column;
  }
  return nullptr;
}

const SampledColumn& LogSample::named(std::string_view flag, std::string_view name) const {
  if (const SampledColumn* column = find(name)) return *column;
  std::vector<std::string> titles;
  titles.reserve(columns_.size());
  for (const SampledColumn& column : columns_) titles.push_back(column.title);
  fail(fmt::format("{} names {}, but there is no such column. {}", flag, in_quotes(name),
                   name_hint(name, titles)),
       flag);
}

std::vector<const SampledColumn*> LogSample::named_list(std::string_view flag,
                                                        std::string_view names) const {
  if (const SampledColumn* column = find(names)) return {column};
  std::vector<const SampledColumn*> columns;
  for (std::size_t start = 0; start <= names.size();) {
    const std::size_t end = std::min(names.find(',', start), names.size());
    columns.push_back(&named(flag, trim(names.substr(start, end - start))));
    start = end + 1;
  }
  return columns;
}

std::string LogSample::listing() const {
  constexpr std::size_t kMostListed = 40;
  std::string text = "The columns are ";
  for (const SampledColumn& column : columns_) {
    if (column.index == kMostListed) return text + " and more";
    text += (column.index > 0 ? ", " : "") + in_quotes(column.title);
  }
  return text;
}

void LogSample::fail(std::string_view problem, std::string_view flag) const {
  throw InputError(fmt::format("{}: {}", name_, problem), std::string(flag));
}

void LogSample::thin_out(std::size_t kept_whole) {
  for (SampledColumn& column : columns_) {
    std::size_t kept = kept_whole;
    for (std::size_t row = kept_whole + 1; row < column.cells.size(); row += 2) {
      column.cells[kept++] = std::move(column.cells[row]);
    }
    column.cells.resize(kept);
  }
}

std::string as_typed(std::string_view title) {
  const bool is_word = std::ranges::all_of(
      title, [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.'; });
  return is_word && !title.empty() ? std::string(title) : fmt::format("\"{}\"", printable(title));
}

}  // namespace sortie::calibrate
