#include "calibrate/log/date_order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

// The dates that depend on the order, as one order reads them.
struct DateReading {
  DateOrder order;
  std::size_t cells = 0;
  std::set<std::chrono::days> days;

  // A log runs from one day to the next. Read the wrong way, it leaps by months or years.
  [[nodiscard]] bool is_daily() const {
    const auto has_next = [&](auto day) { return days.contains(day + std::chrono::days(1)); };
    return days.size() >= 3 && 2 * std::ranges::count_if(days, has_next) >= std::ssize(days);
  }
};

class DateEvidence {
 public:
  void add(std::string_view cell) {
    cell = without_zero_fraction(cell);
    if (cell.size() > 4 && std::ranges::all_of(cell.substr(0, 4), is_digit) && !is_digit(cell[4]))
      return;
    std::array<std::optional<std::chrono::days>, 3> days;
    for (std::size_t i = 0; i < days.size(); ++i) {
      const std::optional<Timestamp> time = parse_time_cell(cell, readings_[i].order);
      if (!time) continue;
      days[i] = std::chrono::floor<std::chrono::days>(time->wall_clock);
      readings_[i].days.insert(*days[i]);
    }
    if (days[0] == days[1] && days[1] == days[2]) return;
    for (std::size_t i = 0; i < days.size(); ++i) readings_[i].cells += days[i] ? 1U : 0U;
    if (days[0] != days[1] && (example_.empty() || !days[0] || !days[1])) example_ = cell;
    // With a full year last, the third order reads as the first does and is no rival to it.
    may_start_with_year_ = may_start_with_year_ || (days[2] && days[2] != days[0]);
  }

  // Whether any date is in a form that leaves the order open.
  [[nodiscard]] bool has_cells() const { return !readings_.front().days.empty(); }

  // Empty if the day and month orders agree on every date.
  [[nodiscard]] const std::string& example() const { return example_; }

  // The orders that read all but a few mistyped dates. Year first is rare, and must prove itself.
  [[nodiscard]] std::vector<const DateReading*> possible() const {
    const auto& [month_first, day_first, year_first] = readings_;
    if (may_start_with_year_ && year_first.is_daily() && !month_first.is_daily() &&
        !day_first.is_daily()) {
      return {&year_first};
    }
    if (month_first.cells == day_first.cells) return {&month_first, &day_first};
    return {month_first.cells > day_first.cells ? &month_first : &day_first};
  }

 private:
  std::array<DateReading, 3> readings_{
      {{DateOrder::kMonthFirst}, {DateOrder::kDayFirst}, {DateOrder::kYearFirst}}};
  std::string example_;
  bool may_start_with_year_ = false;
};

std::string_view order_name(DateOrder order) {
  constexpr std::array<std::string_view, 3> kNames{"month/day/year", "day/month/year",
                                                   "year/month/day"};
  return kNames[static_cast<std::size_t>(order)];
}

// Such as a spreadsheet leaves when it has converted only the dates that it could.
void refuse_mixed_orders(const LogSample& sample, const SampledColumn& column, DateOrder order) {
  const DateOrder other =
      order == DateOrder::kDayFirst ? DateOrder::kMonthFirst : DateOrder::kDayFirst;
  const auto needs_other = [&](std::string_view cell) {
    return parse_time_cell(cell, other) && !parse_time_cell(cell, order);
  };
  if (column.count(needs_other) <= std::max<std::size_t>(1, column.filled() / 50)) return;
  sample.fail(
      fmt::format("the column {} has both day/month and month/day dates, such as {} among "
                  "{}. Export it in one form, or choose with --dates dmy or --dates mdy",
                  in_quotes(column.title),
                  in_quotes(*std::ranges::find_if(column.cells, needs_other)), order_name(order)),
      "--dates");
}

// A job that runs past midnight ends the next day, and not a month later.
bool has_overnight_job(const SampledColumn& column, std::span<const SampledColumn* const> later,
                       DateOrder order) {
  for (const SampledColumn* status : later) {
    for (std::size_t row = 0; row < column.cells.size(); ++row) {
      const std::optional<Timestamp> start = parse_time_cell(column.cells[row], order);
      const std::optional<Timestamp> end = parse_time_cell(status->cells[row], order);
      if (!start || !end || end->since(*start) > kHour * 6) continue;
      using std::chrono::days;
      if (floor<days>(end->wall_clock) == floor<days>(start->wall_clock) + days(1)) return true;
    }
  }
  return false;
}

}  // namespace

DateOrder find_date_order(const LogSample& sample, const SampledColumn& column,
                          std::span<const SampledColumn* const> later, LogAccount& account) {
  DateEvidence evidence;
  for (const std::string& cell : column.cells) evidence.add(cell);
  if (evidence.possible().size() > 1 && evidence.has_cells() && sample.log_rows() > sample.rows()) {
    for (TableReader table = sample.reread(); table.next_row();)
      evidence.add(table.cell(column.index));
  }
  std::vector<const DateReading*> readings = evidence.possible();
  if (readings.size() == 1) {
    const DateOrder order = readings.front()->order;
    if (order != DateOrder::kYearFirst) refuse_mixed_orders(sample, column, order);
    account.assumptions.push_back(
        fmt::format("Dates are {}, the only order that fits them.", order_name(order)));
    return order;
  }
  if (evidence.example().empty()) return DateOrder::kMonthFirst;
  std::erase_if(readings, [&](const DateReading* reading) {
    return !reading->is_daily() && !has_overnight_job(column, later, reading->order);
  });
  if (readings.size() != 1) {
    sample.fail(fmt::format("dates such as {} in the column {} are ambiguous: the day or the month "
                            "may come first. Say which with --dates dmy or --dates mdy",
                            in_quotes(evidence.example()), in_quotes(column.title)),
                "--dates");
  }
  account.warnings.push_back(fmt::format(
      "No date has a day over 12, so the order of day and month is ambiguous in itself. Only as {} "
      "do the days follow one another, so that is used. --dates dmy or --dates mdy settles it.",
      order_name(readings.front()->order)));
  return readings.front()->order;
}

}  // namespace sortie::calibrate
