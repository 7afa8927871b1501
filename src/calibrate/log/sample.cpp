#include "calibrate/log/sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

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
    if (std::count_if(cell.begin(), cell.end(), is_digit) > 3 || is_digit(cell.front())) continue;
    ++words;
    const ColumnName name(cell);
    kinds[0] |= name.has({"time", "date", "dttm", "received", "created"});
    kinds[1] |= name.has({"lat", "latit", "location"});
    kinds[2] |= name.has({"lon", "lng", "long", "x"});
    kinds[3] |= name.has({"id", "number"});
    kinds[4] |= name.has({"type", "priority"});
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

std::string SampledColumn::example() const {
  const auto found = std::ranges::find_if(cells, [](const auto& cell) { return !cell.empty(); });
  return found == cells.end() ? "nothing" : in_quotes(*found);
}

LogSample::LogSample(std::istream& input, std::string source_name)
    : input_(input), source_name_(std::move(source_name)) {
  constexpr std::size_t kFirstRows = 400;
  constexpr std::size_t kMostRows = kFirstRows + 1200;
  constexpr std::size_t kLongestCell = 200;
  CsvReader csv = reread();
  if (csv.header().empty()) fail("the file is empty. Export the log again");
  if (csv.header().size() > limits::kLogColumns) {
    csv.fail(fmt::format("over the limit of {} columns. Export fewer", limits::kLogColumns));
  }
  for (const std::string& title : csv.header()) {
    if (is_a_date(title))
      csv.fail("this is a call, not a header. Put a row of column names above it");
    columns_.push_back({columns_.size(), title, ColumnName(title), {}});
  }
  for (std::size_t stride = 1; csv.next_row(); ++log_rows_) {
    if (log_rows_ == limits::kLogRows) {
      csv.fail(fmt::format("over the limit of {} rows. Export a shorter time", limits::kLogRows));
    }
    if (log_rows_ % stride != 0) continue;
    for (SampledColumn& column : columns_) {
      const std::string_view cell = csv.cell(column.index);
      // A position comes last in a cell that also holds an address.
      const std::size_t excess = cell.size() - std::min(cell.size(), kLongestCell);
      column.cells.emplace_back(is_missing(cell) ? "" : cell.substr(excess));
    }
    if (rows() < kMostRows) continue;
    thin_out(kFirstRows);
    stride *= 2;
  }
  if (log_rows_ == 0) fail("there are no rows below the header. Export the log again, as CSV");
}

const SampledColumn* LogSample::find(std::string_view name) const {
  const std::string wanted = ColumnName(name).joined();
  const auto fit = [&](const SampledColumn& column) {
    return std::tuple(same_keyword(column.title, name), column.name.joined() == wanted,
                      column.filled());
  };
  const SampledColumn& best = *std::ranges::max_element(columns_, {}, fit);
  if (best.name.joined() == wanted) return &best;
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

std::string LogSample::listing() const {
  constexpr std::size_t kMostListed = 40;
  std::string text = "The columns are ";
  for (const SampledColumn& column : columns_) {
    if (column.index == kMostListed) return text + " and more";
    text += (column.index > 0 ? ", " : "") + in_quotes(column.title);
  }
  return text;
}

CsvReader LogSample::reread() const {
  input_.clear();
  if (!input_.seekg(0)) fail("a log is read twice, so it cannot be a pipe. Save it as a file");
  return {input_, source_name_, header_likeness};
}

void LogSample::fail(std::string_view problem, std::string_view flag) const {
  throw InputError(fmt::format("{}: {}", source_name_, problem), std::string(flag));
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

}  // namespace sortie::calibrate
