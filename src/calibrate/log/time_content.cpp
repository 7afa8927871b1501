#include "calibrate/log/time_content.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

using TimeKind = TimeColumn::Kind;

constexpr std::size_t kEnoughToTell = 30;

bool is_date_in_any_order(std::string_view cell) {
  return parse_time_cell(cell, DateOrder::kMonthFirst) ||
         parse_time_cell(cell, DateOrder::kDayFirst);
}

// Midnight in another zone is 04:00 in summer and 05:00 in winter, and still no time of day.
bool has_clock(const TimeColumn& column) {
  std::set<std::chrono::microseconds> clocks;
  for (const std::optional<Timestamp>& time : column.times()) {
    if (time) clocks.insert(time->wall_clock % std::chrono::days(1));
  }
  if (clocks.size() > 2) return true;
  return column.readable() < kEnoughToTell && !clocks.empty() && clocks.rbegin()->count() != 0;
}

// Durations look the same, but are seldom hours long and, as bare numbers, may end in 60 to 99.
bool holds_clock_times(const SampledColumn& column, bool may_be_numeric) {
  const std::size_t filled = column.filled();
  const std::size_t late = column.count([](std::string_view cell) {
    const std::optional<Timestamp> time = read_clock_cell(cell);
    return time && time->wall_clock >= std::chrono::hours(6);
  });
  if (filled == 0 || (filled >= kEnoughToTell && 4 * late <= filled)) return false;
  const auto is_marked = [](std::string_view cell) {
    return !parse_decimal(cell) && read_clock_cell(cell);
  };
  return 2 * column.count(is_marked) > filled ||
         (may_be_numeric && column.count(read_clock_cell) == filled);
}

bool holds(DatePart part, const SampledColumn& column) {
  constexpr std::array<std::pair<double, double>, 6> kRanges{
      {{0, 2099}, {1, 12}, {1, 31}, {0, 24}, {0, 59}, {0, 59}}};
  const auto fits = [&](std::string_view cell) {
    const auto [least, most] = kRanges[static_cast<std::size_t>(part)];
    const std::optional<double> number = parse_number(cell);
    if (!number)
      return part == DatePart::kMonth && is_date_in_any_order(fmt::format("1 {} 2000", cell));
    return *number >= least && *number <= most && *number == std::floor(*number);
  };
  return column.filled() > 0 && 10 * column.count(fits) >= 9 * column.filled();
}

// As many of the three parts from `first` as the log has.
std::vector<const SampledColumn*> find_parts(const LogSample& sample, DatePart first) {
  std::vector<const SampledColumn*> parts;
  for (std::size_t i = 0; i < 3; ++i) {
    const auto part = static_cast<DatePart>(static_cast<std::size_t>(first) + i);
    const auto rank = [&](const SampledColumn& column) {
      const bool will_do = is_named_for(part, column.name) &&
                           !column.name.has({"fiscal", "financ"}) &&
                           std::ranges::count(parts, &column) == 0 && holds(part, column);
      const AsReceipt as_receipt = rank_as_receipt(column.name);
      // Of a day of the month and a day of the week, the first has more values.
      return std::tuple(will_do && as_receipt > AsReceipt::kLater, as_receipt, column.distinct());
    };
    const SampledColumn& best =
        *std::ranges::max_element(sample.columns(), {}, [&](const SampledColumn& column) {
          return is_named_for(part, column.name) ? rank(column) : decltype(rank(column)){};
        });
    if (!std::get<0>(rank(best))) break;
    parts.push_back(&best);
  }
  return parts;
}

}  // namespace

std::optional<Timestamp> read_clock_cell(std::string_view cell) {
  cell = without_zero_fraction(cell);
  if (!cell.empty() && cell.size() <= 5 && std::ranges::all_of(cell, is_digit)) {
    const std::size_t width = cell.size() == 5 ? 6 : 4;
    return parse_clock(std::string(width - cell.size(), '0').append(cell));
  }
  if (const std::size_t gap = cell.find_first_of(" T"); gap >= 8 && gap <= 10) {
    for (const std::string_view year : {"1899", "1900", "1970"}) {
      if (cell.substr(0, gap).find(year) != std::string_view::npos)
        return parse_clock(cell.substr(gap + 1));
    }
  }
  return parse_clock_cell(cell);
}

TimeColumn::TimeColumn(const SampledColumn& column, bool may_be_numeric)
    : parts_{&column}, as_receipt_(rank_as_receipt(column.name)) {
  const auto is_most = [&](const auto& test) { return 2 * column.count(test) > column.filled(); };
  const bool has_dates = is_most([&](std::string_view cell) {
    return is_date_in_any_order(without_zero_fraction(cell)) &&
           (may_be_numeric || !parse_number(cell));
  });
  // 53512 may be 05:35:12, or a spreadsheet's day in 2046.
  const bool has_clock_times =
      !has_dates && holds_clock_times(column, may_be_numeric && is_named_for_time(column.name)) &&
      column.count(parse_time_number) < column.filled();
  is_numeric_ = may_be_numeric && !has_dates && !has_clock_times && is_most(parse_time_number);
  if (!has_dates && !has_clock_times && !is_numeric_) return;
  kind_ = has_clock_times ? Kind::kClock : Kind::kDate;
  read_sample();
  if (kind_ == Kind::kDate && has_clock(*this)) kind_ = Kind::kMoment;
}

TimeColumn::TimeColumn(std::vector<const SampledColumn*> parts, Kind kind)
    : parts_(std::move(parts)),
      kind_(kind),
      is_in_parts_(true),
      as_receipt_(rank_as_receipt(column().name)) {
  read_sample();
}

void TimeColumn::read_sample() {
  for (std::size_t row = 0; row < column().cells.size(); ++row) {
    const std::string cell =
        joined([&](const SampledColumn& part) { return std::string_view(part.cells[row]); });
    const std::optional<Timestamp> time = parse(cell, DateOrder::kMonthFirst);
    times_.push_back(time ? time : parse(cell, DateOrder::kDayFirst));
  }
}

std::string TimeColumn::joined(
    const std::function<std::string_view(const SampledColumn&)>& cell_of) const {
  if (!is_in_parts_) return std::string(cell_of(column()));
  std::string text;
  for (const SampledColumn* part : parts_) {
    const std::string_view cell = without_zero_fraction(cell_of(*part));
    if (cell.empty()) return {};
    if (!text.empty()) text += kind_ == Kind::kClock ? ':' : '-';
    text.append(cell.size() == 1 ? "0" : "").append(cell);
  }
  return parts_.size() == 1 ? text + ":00" : text;
}

std::optional<Timestamp> TimeColumn::parse(std::string_view cell, DateOrder order) const {
  if (cell.empty()) return std::nullopt;
  if (kind_ == Kind::kClock) return read_clock_cell(cell);
  if (is_numeric_) {
    if (const std::optional<Timestamp> time = parse_time_number(cell)) return time;
  }
  return parse_time_cell(without_zero_fraction(cell), is_in_parts_ ? DateOrder::kYearFirst : order);
}

std::optional<Timestamp> TimeColumn::read(const TableRow& row, DateOrder order) const {
  return is_in_parts_ ? parse(as_written(row), order) : parse(row.cell(column().index), order);
}

std::string TimeColumn::as_written(const TableRow& row) const {
  return joined([&](const SampledColumn& part) { return row.cell(part.index); });
}

std::string TimeColumn::title() const {
  std::string text;
  for (const SampledColumn* part : parts_) text += (text.empty() ? "" : ",") + part->title;
  return text;
}

std::size_t TimeColumn::readable() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(times_, [](const auto& time) { return time.has_value(); }));
}

std::optional<Seconds> TimeColumn::lead_over(const TimeColumn& other) const {
  const bool has_dates = kind_ != Kind::kClock && other.kind_ != Kind::kClock;
  std::vector<double> leads;
  for (std::size_t row = 0; row < times_.size(); ++row) {
    const std::optional<Timestamp>& from = times_[row];
    const std::optional<Timestamp>& to = other.times_[row];
    // Midnight may stand for an unknown time.
    if (!from || !to || is_midnight(*from) || is_midnight(*to)) continue;
    const double lead = to->since(*from).value();
    leads.push_back(has_dates ? lead : std::remainder(lead, kDay.value()));
  }
  if (leads.empty()) return std::nullopt;
  std::ranges::sort(leads);
  return Seconds(leads[leads.size() / 2]);
}

std::vector<TimeColumn> find_time_columns(const LogSample& sample) {
  std::vector<TimeColumn> found;
  const auto look = [&](const auto& may_be_numeric) {
    found.clear();
    for (const SampledColumn& column : sample.columns()) {
      TimeColumn times(column, may_be_numeric(column.name));
      if (times.kind() != TimeKind::kOther) found.push_back(std::move(times));
    }
    if (auto parts = find_parts(sample, DatePart::kYear); parts.size() == 3)
      found.emplace_back(std::move(parts), TimeKind::kDate);
    if (auto parts = find_parts(sample, DatePart::kHour); !parts.empty())
      found.emplace_back(std::move(parts), TimeKind::kClock);
    return std::ranges::any_of(
        found, [](const TimeColumn& column) { return column.kind() != TimeKind::kClock; });
  };
  const auto may_be_time = [](const ColumnName& name) {
    return !formats::is_named_for_number(name) && !formats::is_named_for_address(name) &&
           !formats::is_named_for_row(name) && formats::axis_named(name) == formats::Axis::kNone;
  };
  const auto suggests_time = [&](const ColumnName& name) {
    return is_named_for_time(name) ||
           (may_be_time(name) &&
            (milestone_named(name) || rank_as_receipt(name) == AsReceipt::kReceipt));
  };
  if (look(suggests_time)) return found;
  // As a last resort, numbers under any name will do if they show times of day.
  look([&](const ColumnName& name) { return is_named_for_time(name) || may_be_time(name); });
  std::erase_if(found, [](const TimeColumn& column) { return column.kind() == TimeKind::kDate; });
  return found;
}

TimeColumn named_time_column(const LogSample& sample, std::string_view flag,
                             std::string_view name) {
  const std::vector<const SampledColumn*> parts = sample.named_list(flag, name);
  const SampledColumn& first = *parts.front();
  const bool is_hour = flag == "--time" && holds(DatePart::kHour, first);
  TimeColumn column = parts.size() > 1 || is_hour
                          ? TimeColumn(parts, is_hour ? TimeKind::kClock : TimeKind::kDate)
                          : TimeColumn(first, true);
  // The name and the hours of the day matter only in guessing.
  if (column.kind() == TimeKind::kOther && 2 * first.count(read_clock_cell) > first.filled())
    column = TimeColumn::of_clock_times(first);
  if (column.readable() > 0) return column;
  sample.fail(fmt::format("the column {} holds {}, which is not a date or time. Write times as "
                          "2026-03-06 18:04:12, or name another column with {}{}",
                          in_quotes(first.title), first.example(), flag,
                          parts.size() > 1 ? ". Parts go from the year or the hour down" : ""),
              flag);
}

TimeColumn TimeColumn::of_clock_times(const SampledColumn& column) {
  TimeColumn times(column, false);
  times.kind_ = Kind::kClock;
  times.times_.clear();
  times.read_sample();
  return times;
}

}  // namespace sortie::calibrate
