#include "calibrate/log/time_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "calibrate/log/date_order.hpp"
#include "calibrate/log/label_columns.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

constexpr std::chrono::days kOneDay{1};

bool is_named_for_time(const ColumnName& name) {
  return name.has({"time", "date", "dttm", "dt", "ts", "epoch", "received", "created", "hora"});
}

std::optional<Timestamp> read_in_any_order(std::string_view cell) {
  const std::optional<Timestamp> time = parse_time_cell(cell, DateOrder::kMonthFirst);
  return time ? time : parse_time_cell(cell, DateOrder::kDayFirst);
}

// Also 05:30 as "0530", or as "530" once a spreadsheet has dropped the zero.
std::optional<Timestamp> read_clock_cell(std::string_view cell) {
  if (cell.empty() || cell.size() > 5 || !std::ranges::all_of(cell, is_digit)) {
    return parse_clock(cell);
  }
  const std::size_t width = cell.size() == 5 ? 6 : 4;
  return parse_clock(std::string(width - cell.size(), '0').append(cell));
}

// What a column's cells are, going by most of them.
struct TimeContent {
  static constexpr std::size_t kEnoughToTell = 30;

  enum class Kind : std::uint8_t { kOther, kClock, kDate, kMoment };
  Kind kind = Kind::kOther;
  bool is_numeric = false;

  TimeContent(const SampledColumn& column, bool may_be_numeric) {
    const auto is_most = [&](const auto& test) { return 2 * column.count(test) > column.filled(); };
    // Eight digits may as well be a call's number as a date.
    const auto is_date = [&](std::string_view cell) {
      return read_in_any_order(cell) && (may_be_numeric || !parse_number(cell));
    };
    is_numeric = may_be_numeric && !is_most(is_date) && is_most(parse_time_number);
    if (is_numeric || is_most(is_date)) {
      kind = has_clock(column) ? Kind::kMoment : Kind::kDate;
    } else if (is_clock(column)) {
      kind = Kind::kClock;
    }
  }

  // Midnight in another zone is 04:00 in summer and 05:00 in winter, and still no time of day.
  [[nodiscard]] bool has_clock(const SampledColumn& column) const {
    std::set<std::chrono::microseconds> clocks;
    for (const std::string& cell : column.cells) {
      const auto time = is_numeric ? parse_time_number(cell) : read_in_any_order(cell);
      if (time) clocks.insert(time->wall_clock % kOneDay);
    }
    if (clocks.size() > 2) return true;
    return column.filled() < kEnoughToTell && clocks.rbegin()->count() != 0;
  }

  // Durations look the same, but are seldom hours long and, as bare numbers, may end in 60 to 99.
  static bool is_clock(const SampledColumn& column) {
    const std::size_t filled = column.filled();
    const std::size_t late = column.count([](std::string_view cell) {
      const std::optional<Timestamp> time = read_clock_cell(cell);
      return time && time->wall_clock >= std::chrono::hours(6);
    });
    if (filled == 0 || (filled >= kEnoughToTell && 4 * late <= filled)) return false;
    if (2 * column.count(
                [](std::string_view cell) { return cell.find(':') != std::string::npos; }) >
        filled) {
      return true;
    }
    return column.name.has({"time", "hora"}) && column.count(read_clock_cell) == filled;
  }
};

// How likely the name is to be that of the moment when the call came.
int rank_as_received(const ColumnName& name) {
  if (name.has({"update", "modif", "load", "edit", "export", "asof", "birth", "dob"})) return 0;
  if (name.has({"scene", "arriv", "clos", "clear", "avail", "hosp", "transp", "route", "end",
                "complet", "cancel", "depart", "duration"})) {
    return 1;
  }
  if (name.has({"dispatch", "assign", "activat", "notif"})) return 2;
  if (name.has({"receiv", "recv", "rcvd", "pickup"})) return 6;
  if (name.has({"call", "creat", "open"})) return 5;
  return name.has({"incident", "event", "alarm", "report", "stamp", "start"}) ? 4 : 3;
}

struct TimeCandidate {
  const SampledColumn* column;
  TimeContent content;

  // The higher the better. A column that is mostly blank loses to any that is not.
  [[nodiscard]] auto rank() const {
    return std::tuple(2 * column->filled() > column->cells.size(), rank_as_received(column->name),
                      column->filled());
  }
};

std::optional<TimeCandidate> best_of_kind(const LogSample& sample, TimeContent::Kind kind) {
  std::optional<TimeCandidate> best;
  for (const SampledColumn& column : sample.columns()) {
    const TimeCandidate next{&column, {column, is_named_for_time(column.name)}};
    if (next.content.kind == kind && (!best || next.rank() > best->rank())) best = next;
  }
  return best;
}

TimeCandidate named_candidate(const LogSample& sample, std::string_view flag,
                              std::string_view name) {
  const SampledColumn& column = sample.named(flag, name);
  const TimeContent content(column, true);
  if (content.kind == TimeContent::Kind::kOther) {
    sample.fail(fmt::format("the column {} holds {}, which is not a date or time. Write times as "
                            "2026-03-06 18:04:12, or name another column with {}",
                            in_quotes(column.title), column.example(), flag),
                flag);
  }
  return {&column, content};
}

[[noreturn]] void refuse_without_dates(const LogSample& sample) {
  const auto named = std::ranges::find_if(
      sample.columns(), [](const SampledColumn& column) { return is_named_for_time(column.name); });
  sample.fail(
      fmt::format("no column gives the date and time of each call{}. Name it with --time, "
                  "and write times as 2026-03-06 18:04:12. {}",
                  named == sample.columns().end()
                      ? ""
                      : fmt::format(" ({} holds {})", in_quotes(named->title), named->example()),
                  sample.listing()),
      "--time");
}

}  // namespace

TimeColumns::TimeColumns(const LogSample& sample, const LogOptions& options, LogAccount& account) {
  choose_received(sample, options);
  if (clock_ != nullptr) account.columns.emplace_back("date", date_->title);
  account.columns.emplace_back("time", (clock_ != nullptr ? clock_ : date_)->title);
  choose_statuses(sample, options, account);
  if (!is_numeric_) {
    order_ = options.date_order ? *options.date_order
                                : find_date_order(sample, *date_, statuses_, account);
  }
}

void TimeColumns::choose_received(const LogSample& sample, const LogOptions& options) {
  using Kind = TimeContent::Kind;
  std::optional<TimeCandidate> moment = best_of_kind(sample, Kind::kMoment);
  std::optional<TimeCandidate> date = best_of_kind(sample, Kind::kDate);
  std::optional<TimeCandidate> clock = best_of_kind(sample, Kind::kClock);
  if (options.time) {
    const TimeCandidate named = named_candidate(sample, "--time", *options.time);
    if (!date) date = moment;
    moment.reset();
    if (named.content.kind == Kind::kMoment) moment = named;
    if (named.content.kind == Kind::kDate) date = named;
    if (named.content.kind == Kind::kClock) clock = named;
  } else if (moment && date) {
    const bool is_bookkeeping = rank_as_received(moment->column->name) == 0;
    if (is_bookkeeping || (clock && clock->rank() > moment->rank())) moment.reset();
  }
  if (options.date) {
    date = named_candidate(sample, "--date", *options.date);
    moment.reset();
  }
  if (!moment && !date) refuse_without_dates(sample);
  const TimeCandidate& dated = moment ? *moment : *date;
  date_ = dated.column;
  is_numeric_ = dated.content.is_numeric;
  if (!moment && clock) clock_ = clock->column;
  has_time_of_day_ = clock_ != nullptr || dated.content.kind == Kind::kMoment;
}

static std::optional<Milestone> status_named(const ColumnName& name) {
  using enum Milestone;
  const bool leaves = name.has({"depart", "left", "leav", "from"});
  if (name.has({"clear", "avail", "clos", "inservice", "complet", "finish", "free"})) return kClear;
  if (name.has({"hosp", "destin", "dest", "facility"})) {
    if (leaves) return name.has({"scene"}) ? kLeftScene : kClear;
    const bool is_bound = name.has({"to", "route"}) && !name.has({"arriv"});
    return is_bound ? kLeftScene : kAtHospital;
  }
  if (name.has({"transp"})) return name.has({"arriv"}) ? kAtHospital : kLeftScene;
  if (leaves) return name.has({"scene"}) ? kLeftScene : kEnRoute;
  if (name.has({"scene", "arriv"}) && !name.has({"route"})) return kOnScene;
  if (name.has({"route", "respon", "mobile"})) return kEnRoute;
  if (name.has({"dispatch", "assign", "notif", "alloc"})) return kDispatched;
  return std::nullopt;
}

void TimeColumns::choose_statuses(const LogSample& sample, const LogOptions& options,
                                  LogAccount& account) {
  for (std::size_t i = 0; i < kMilestones; ++i) {
    const std::optional<std::string>& named = options.milestones[i];
    std::string flag = "--" + std::string(kMilestoneNames[i]);
    std::ranges::replace(flag, '_', '-');
    if (named && !is_declined(named)) statuses_[i] = named_candidate(sample, flag, *named).column;
    for (const SampledColumn& column : sample.columns()) {
      if (named || statuses_[i] != nullptr || &column == date_ || &column == clock_ ||
          status_named(column.name) != static_cast<Milestone>(i))
        continue;
      const TimeContent::Kind kind = TimeContent(column, is_numeric_).kind;
      const bool is_clock = kind == TimeContent::Kind::kClock && clock_ != nullptr;
      if (kind == TimeContent::Kind::kMoment || is_clock) statuses_[i] = &column;
    }
    if (statuses_[i] != nullptr)
      account.columns.emplace_back(kMilestoneNames[i], statuses_[i]->title);
  }
}

std::optional<Timestamp> TimeColumns::read(std::string_view cell) const {
  if (cell.empty()) return std::nullopt;
  return is_numeric_ ? parse_time_number(cell) : parse_time_cell(cell, order_);
}

std::optional<Timestamp> TimeColumns::received(const CsvReader& row) const {
  const std::optional<Timestamp> date = read(row.cell(date_->index));
  if (!date || (clock_ == nullptr && has_time_of_day_)) return date;
  std::optional<Timestamp> time =
      clock_ != nullptr ? read_clock_cell(row.cell(clock_->index)) : Timestamp{};
  if (time)
    time->wall_clock = time->wall_clock % kOneDay + floor<std::chrono::days>(date->wall_clock);
  return time;
}

std::string TimeColumns::as_written(const CsvReader& row) const {
  std::string text(row.cell(date_->index));
  if (clock_ != nullptr) text.append(" ").append(row.cell(clock_->index));
  return text;
}

bool TimeColumns::has_statuses() const {
  return std::ranges::any_of(statuses_,
                             [](const SampledColumn* column) { return column != nullptr; });
}

StatusTimes TimeColumns::statuses(const CsvReader& row, const Timestamp& received) const {
  StatusTimes times;
  for (std::size_t i = 0; i < kMilestones; ++i) {
    if (statuses_[i] == nullptr) continue;
    const std::string_view cell = row.cell(statuses_[i]->index);
    std::optional<Timestamp> time = read(cell);
    if (!time && !cell.empty() && (time = read_clock_cell(cell))) {
      time->wall_clock += floor<std::chrono::days>(received.wall_clock);
      if (time->wall_clock < received.wall_clock) time->wall_clock += kOneDay;
    }
    if (time) times[i] = time->since(received);
  }
  return times;
}

ObservedVisit TimeColumns::visit(const StatusTimes& times) const {
  using enum Milestone;
  constexpr Seconds kLongestStatus{ObservedVisit::kLongestStatusS};
  const auto at = [&](Milestone milestone) { return times[static_cast<std::size_t>(milestone)]; };
  const auto between = [&](Milestone from, Milestone to) {
    const Seconds span = at(from) && at(to) ? *at(to) - *at(from) : Seconds{};
    return span > Seconds{} && span <= kLongestStatus ? static_cast<float>(span.value()) : 0.0F;
  };
  const auto visit_with = [&](const ObservedJob& job) {
    return ObservedVisit{job, static_cast<float>(at(kOnScene).value_or(Seconds(-1)).value()),
                         static_cast<float>(at(kClear).value_or(Seconds(-1)).value())};
  };
  using Outcome = ObservedJob::Outcome;
  if (at(kLeftScene) || at(kAtHospital)) {
    return visit_with(
        {between(kOnScene, kLeftScene), between(kAtHospital, kClear), Outcome::kTransported});
  }
  const bool went = at(kOnScene) || statuses_[static_cast<std::size_t>(kOnScene)] == nullptr;
  return visit_with(
      {between(kOnScene, kClear), 0, went ? Outcome::kLeftAtScene : Outcome::kUnknown});
}

}  // namespace sortie::calibrate
