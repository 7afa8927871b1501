#include "formats/roster_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/limits.hpp"
#include "formats/roster_columns.hpp"
#include "text/column_name.hpp"
#include "text/table/table_reader.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

using enum RosterColumns::Role;

// The date and the time of "2026-03-02 07:00". Without such a date, it is all time.
std::pair<std::string_view, std::string_view> split_off_date(std::string_view cell) {
  constexpr std::size_t kShortestDate = 6;
  const std::size_t colon = cell.find(':');
  const std::size_t gap = colon == std::string_view::npos ? colon : cell.find_last_of(" T", colon);
  if (gap == std::string_view::npos || gap < kShortestDate || parse_rota_time(cell))
    return {{}, cell};
  return {cell.substr(0, gap), cell.substr(gap + 1)};
}

class RosterTableReader {
 public:
  RosterTableReader(std::istream& input, const std::string& name)
      : table_({TableFile::in_memory(input, name, limits::kRosterBytes)},
               {.likeness =
                    [](std::span<const std::string_view> cells) {
                      return RosterColumns(cells).likeness();
                    },
                .max_bytes = 8 * limits::kRosterBytes}),
        columns_(std::vector<std::string_view>(table_.header().begin(), table_.header().end())) {}

  std::vector<RosterEntry> read(Findings& findings) {
    if (!columns_[kUnit]) table_.fail(R"(no column names the units. Head one "unit")");
    if (columns_.grid().empty() && !has_both_ends() && !columns_[kHours]) {
      table_.fail(R"(no columns give the hours. Head two "start" and "end", or one for each day )"
                  "of the week");
    }
    while (table_.next_row()) {
      findings.attempt([&] { read_row(); });
      if (findings.errors.size() >= limits::kErrors)
        table_.fail("too many errors to go on. Mend those above and check again");
      if (entries_.size() > limits::kRosterEntries) {
        table_.fail(fmt::format("the roster has over {} rows or cells. Give one week of it",
                                limits::kRosterEntries));
      }
    }
    for (const std::string& doubt : table_.notes().assumptions)
      findings.warnings.emplace_back(doubt);
    return std::move(entries_);
  }

 private:
  [[nodiscard]] std::string_view cell(RosterColumns::Role role) const {
    const std::optional<std::size_t> column = columns_[role];
    return column && !is_missing(table_.cell(*column)) ? table_.cell(*column) : std::string_view();
  }

  [[nodiscard]] std::string label(RosterColumns::Role role) const {
    return std::string(without_zero_fraction(cell(role)));
  }

  [[nodiscard]] bool has_both_ends() const { return columns_[kStart] && columns_[kEnd]; }

  [[noreturn]] void refuse(std::string_view found, std::string_view cure) const {
    table_.fail(fmt::format("found {}. {}", found.empty() ? "a blank" : in_quotes(found), cure));
  }

  void read_row() {
    RosterEntry entry{table_.number(), label(kUnit), label(kType), label(kHome)};
    // A heading or a note among the rows, or their sums.
    if (table_.width() == 1 && (columns_.grid().empty() || entry.unit.ends_with(':'))) return;
    if (code_form(entry.unit).starts_with("total")) return;
    // Merged cells are saved as one value with blanks below it.
    if (entry.unit.empty()) entry.unit = unit_above_;
    if (entry.unit.empty()) table_.fail("the row names no unit. Give one, or remove the row");
    unit_above_ = entry.unit;
    entry.meal = read_break();
    if (!columns_.grid().empty()) return read_grid_row(entry);
    entry.hours = read_row_hours();
    read_days(entry);
    entries_.push_back(std::move(entry));
  }

  void read_grid_row(RosterEntry& entry) {
    std::array<int, 7> times_named{};
    for (const auto& [column, days] : columns_.grid()) {
      const std::string_view text = table_.cell(column);
      const auto says = [&](std::initializer_list<std::string_view> words) {
        return has_both_ends() && std::ranges::count(words, code_form(text)) > 0;
      };
      entry.days = days;
      entry.date = days.empty() ? table_.header()[column] : "";
      entry.week = days.size() == 1 ? times_named.at(static_cast<std::size_t>(days[0]))++ : 0;
      if (says({"x", "y", "yes", "1", "true", "✓"})) {
        entry.hours = read_row_hours();
      } else {
        entry.hours = says({"n", "no", "0", "false"}) ? std::vector<Hours>() : read_hours(text);
      }
      entries_.push_back(entry);
    }
  }

  [[nodiscard]] Hours unambiguous(const Hours& hours, std::string_view written) const {
    if (hours.lacks_am_or_pm)
      refuse(written, "It may be morning or afternoon. Add am and pm, or write 09:00 and 17:00");
    return hours;
  }

  [[nodiscard]] std::vector<Hours> read_hours(std::string_view text) const {
    if (means_off(text)) return {};
    std::optional<std::vector<Hours>> spans = parse_hours_list(text);
    if (!spans) refuse(text, "Give hours such as 07:00-19:00, or OFF");
    for (Hours& hours : *spans) hours = unambiguous(hours, text);
    return *spans;
  }

  [[nodiscard]] std::vector<Hours> read_row_hours() const {
    if (!has_both_ends()) return read_hours(cell(kHours));
    const std::string_view from = split_off_date(cell(kStart)).second;
    const std::string_view to = split_off_date(cell(kEnd)).second;
    if (means_off(from) && means_off(to)) return {};
    const std::optional<Hours> hours = parse_hours(from, to);
    if (!hours) refuse(parse_rota_time(from) ? to : from, "Give a start and an end such as 07:00");
    return {unambiguous(*hours, fmt::format("{} to {}", from, to))};
  }

  void read_days(RosterEntry& entry) const {
    entry.date = cell(kDate).empty() ? split_off_date(cell(kStart)).first : cell(kDate);
    if (!entry.date.empty()) return;
    const std::string_view text = columns_[kDays] || columns_[kDate] ? cell(kDays) : "daily";
    if (const auto days = parse_day_list(text)) {
      entry.days = *days;
    } else if (std::ranges::any_of(text, is_digit)) {
      entry.date = text;
    } else if (!entry.hours.empty()) {
      refuse(text, R"(Give days such as "Mon-Fri", "Sat, Sun" or "daily", or a date)");
    }
  }

  [[nodiscard]] std::optional<Seconds> read_break_time(RosterColumns::Role role) const {
    const std::optional<Seconds> time = parse_rota_time(cell(role));
    if (!time && !cell(role).empty()) refuse(cell(role), "Give the break a time such as 11:30");
    return time;
  }

  [[nodiscard]] WrittenBreak read_break() const {
    constexpr Seconds kLongestBreak = kHour * 3;
    WrittenBreak meal{read_break_time(kBreakFrom), read_break_time(kBreakUntil), {}};
    for (const RosterColumns::Role role : {kBreak, kBreakLength}) {
      const std::string_view text = cell(role);
      if (text.empty()) continue;
      const std::optional<Seconds> length = parse_break_length(text);
      const auto window = parse_hours_list(text);
      if (length && (role == kBreakLength || *length <= kLongestBreak)) {
        if (*length == Seconds{}) return {};
        meal.length = length;
      } else if (role == kBreak && window && window->size() == 1) {
        meal.from = unambiguous(window->front(), text).from;
        meal.until = window->front().to;
      } else if (role == kBreak && parse_rota_time(text)) {
        meal.from = parse_rota_time(text);
      } else {
        refuse(text, "Give the break's minutes, such as 30, or its window, such as 11:00-14:00");
      }
    }
    return meal;
  }

  TableReader table_;
  RosterColumns columns_;
  std::string unit_above_;
  std::vector<RosterEntry> entries_;
};

}  // namespace

std::vector<RosterEntry> read_roster_table(std::istream& input, const std::string& name,
                                           Findings& findings) {
  return RosterTableReader(input, name).read(findings);
}

}  // namespace sortie::formats
