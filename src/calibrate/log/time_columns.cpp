#include "calibrate/log/time_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "calibrate/log/date_order.hpp"
#include "calibrate/log/plausibility.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

// A column that is mostly blank loses to any that is not, and a bare hour to a whole time.
auto rank_by_name(const TimeColumn& column) {
  const bool is_usable =
      2 * column.readable() > column.times().size() && column.as_receipt() != AsReceipt::kNever;
  return std::tuple(is_usable, !column.is_in_parts() || column.as_receipt() <= AsReceipt::kLater,
                    column.as_receipt(), !column.column().name.has({"utc", "gmt"}),
                    column.readable());
}

// Whatever the names say, a call is received before all else, and every call is.
bool is_earlier_or_fuller(const TimeColumn& rival, const TimeColumn& best) {
  const std::optional<Seconds> lead = rival.lead_over(best);
  if (!lead || !std::get<0>(rank_by_name(rival)) || rival.as_receipt() < AsReceipt::kDispatch)
    return false;
  if (*lead == Seconds{}) return rival.readable() > best.readable();
  const auto variety = [](const TimeColumn& each) {
    return static_cast<double>(each.column().distinct()) /
           static_cast<double>(each.column().filled());
  };
  // A time that is rounded down, or is in another zone, only seems earlier.
  const bool is_twin = variety(rival) < 0.8 * variety(best) || rival.is_in_parts() ||
                       rival.column().name.has({"utc", "gmt"});
  if (is_twin || *lead < Seconds{}) return false;
  if (best.as_receipt() <= AsReceipt::kUnknown) return *lead <= kHour * 6;
  return *lead <= kMinute * 15 && 50 * rival.readable() >= 49 * best.readable();
}

std::optional<TimeColumn> best_of_kind(const std::vector<TimeColumn>& columns,
                                       TimeColumn::Kind kind) {
  const TimeColumn* best = nullptr;
  for (const TimeColumn& column : columns) {
    if (column.kind() == kind && (best == nullptr || rank_by_name(column) > rank_by_name(*best)))
      best = &column;
  }
  for (const TimeColumn& column : columns) {
    if (column.kind() == kind && is_earlier_or_fuller(column, *best)) best = &column;
  }
  return best != nullptr ? std::optional(*best) : std::nullopt;
}

// Whether a date and a time of day give the receipt better than the best column that has both.
bool is_better_apart(const TimeColumn& moment, const std::optional<TimeColumn>& clock) {
  if (moment.as_receipt() == AsReceipt::kNever) return true;
  if (!clock || is_earlier_or_fuller(moment, *clock)) return false;
  return rank_by_name(*clock) > rank_by_name(moment) || is_earlier_or_fuller(*clock, moment);
}

[[noreturn]] void refuse_without_dates(const LogSample& sample) {
  const auto named = std::ranges::find_if(
      sample.columns(), [](const SampledColumn& column) { return is_named_for_time(column.name); });
  sample.fail(
      fmt::format("no column gives the date and time of each call{}. Name it with --time, or its "
                  "parts with --date YEAR,MONTH,DAY, and write times as 2026-03-06 18:04:12. {}",
                  named == sample.columns().end()
                      ? ""
                      : fmt::format(" ({} holds {})", in_quotes(named->title), named->example()),
                  sample.listing()),
      "--time");
}

}  // namespace

TimeColumns::TimeColumns(const LogSample& sample, const LogOptions& options, LogAccount& account)
    : all_(find_time_columns(sample)) {
  choose_received(sample, options);
  if (clock_) account.columns.emplace_back("date", date_->title());
  account.columns.emplace_back("time", receipt().title());
  if (!options.time && !options.date) choose_spare();
  if (!options.time && receipt().as_receipt() <= AsReceipt::kLater) {
    account.warnings.push_back(
        fmt::format("{} is taken for the time of each call, though its name suggests another "
                    "moment. --time names "
                    "the right column.",
                    in_quotes(receipt().title())));
  }
  std::vector<const SampledColumn*> later;
  later.reserve(all_.size());
  for (const TimeColumn& column : all_) later.push_back(&column.column());
  if (options.date_order) {
    order_ = *options.date_order;
  } else if (!date_->is_numeric() && !date_->is_in_parts()) {
    order_ = find_date_order(sample, date_->column(), later, account);
  }
  ClockTally tally;
  for (const std::optional<Timestamp>& time : receipt().times()) {
    if (time) tally.add(time->since(kLogEpoch));
  }
  has_dates_alone_ =
      std::ranges::count(tally.crowded(), Seconds{}, &ClockTally::Instant::time_of_day) > 0;
}

void TimeColumns::choose_received(const LogSample& sample, const LogOptions& options) {
  using Kind = TimeColumn::Kind;
  std::optional<TimeColumn> moment = best_of_kind(all_, Kind::kMoment);
  std::optional<TimeColumn> date = best_of_kind(all_, Kind::kDate);
  std::optional<TimeColumn> clock = best_of_kind(all_, Kind::kClock);
  // A day of birth or of export is no call's, if any other column has a date.
  if (date && moment && date->as_receipt() == AsReceipt::kNever) date.reset();
  if (options.time) {
    const TimeColumn named = named_time_column(sample, "--time", *options.time);
    if (!date) date = moment;
    moment.reset();
    if (named.kind() == Kind::kMoment) moment = named;
    if (named.kind() == Kind::kDate) date = named;
    if (named.kind() == Kind::kClock) clock = named;
  } else if (moment && date && is_better_apart(*moment, clock)) {
    moment.reset();
  }
  if (options.date) {
    date = named_time_column(sample, "--date", *options.date);
    if (options.time && moment) clock = moment;
    moment.reset();
  }
  if ((!moment && !date) || (!moment && date->kind() == Kind::kClock)) refuse_without_dates(sample);
  date_ = moment ? moment : date;
  if (!moment) clock_ = clock;
}

// The column closest to the time of receipt, of those that have a time where that has none.
void TimeColumns::choose_spare() {
  if (clock_ || !has_time_of_day()) return;
  std::pair<bool, Seconds> best_rank{false, kMinute * -30};
  for (const TimeColumn& column : all_) {
    const std::optional<Seconds> lead = date_->lead_over(column);
    if (&column.column() == &date_->column() || column.kind() != TimeColumn::Kind::kMoment ||
        column.as_receipt() < AsReceipt::kDispatch || !lead || std::abs(*lead / kMinute) > 30) {
      continue;
    }
    const std::pair rank(100 * column.readable() >= 95 * column.times().size(),
                         Seconds(-std::abs(lead->value())));
    if (rank < best_rank) continue;
    best_rank = rank;
    spare_ = &column;
  }
}

std::optional<TimeColumns::Receipt> TimeColumns::received(const TableRow& row) const {
  using std::chrono::days;
  std::optional<Timestamp> time = date_->read(row, order_);
  if (time && (clock_ || !has_time_of_day())) {
    const auto day = floor<days>(time->wall_clock);
    time = clock_ ? clock_->read(row, order_) : Timestamp{};
    if (time) time->wall_clock = time->wall_clock % days(1) + day;
  }
  const bool is_date_alone =
      time && (!has_time_of_day() || (has_dates_alone_ && is_midnight(*time)));
  if (spare_ != nullptr && (!time || is_date_alone)) {
    if (const std::optional<Timestamp> spare = spare_->read(row, order_))
      return Receipt{*spare, true, has_dates_alone_ && is_midnight(*spare)};
  }
  return time ? std::optional(Receipt{*time, false, is_date_alone}) : std::nullopt;
}

std::string TimeColumns::as_written(const TableRow& row) const {
  return date_->as_written(row) + (clock_ ? " " + clock_->as_written(row) : "");
}

void TimeColumns::note_borrowing(std::size_t rows, LogAccount& account) const {
  if (rows == 0) return;
  account.assumptions.push_back(fmt::format(
      "{} rows have no time in {}, and take that in {}. With --time {} they do not.", rows,
      in_quotes(date_->title()), in_quotes(spare_->title()), as_typed(date_->title())));
}

}  // namespace sortie::calibrate
