#include "calibrate/log/status_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "calibrate/log/label_columns.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

constexpr Seconds kLongestStatus{ObservedVisit::kLongestStatusS};
constexpr auto kSceneColumn = static_cast<std::size_t>(Milestone::kOnScene);

std::string milestone_flag(std::size_t milestone) {
  std::string flag = "--" + std::string(kMilestoneNames[milestone]);
  std::ranges::replace(flag, '_', '-');
  return flag;
}

}  // namespace

StatusColumns::StatusColumns(const LogSample& sample, const LogOptions& options,
                             const TimeColumns& times, LogAccount& account)
    : times_(times) {
  for (std::size_t i = 0; i < kMilestones; ++i) {
    const std::optional<std::string>& named = options.milestones[i];
    if (named && !is_declined(named))
      columns_[i] = named_time_column(sample, milestone_flag(i), *named);
  }
  for (std::size_t i = 0; i < kMilestones; ++i) {
    if (!options.milestones[i]) choose_by_name(i);
  }
  check_order(options, account);
  for (std::size_t i = 0; i < kMilestones; ++i) {
    if (const auto& column = columns_[i])
      account.columns.emplace_back(kMilestoneNames[i], column->title());
  }
  if ((!columns_[kSceneColumn] && !options.milestones[kSceneColumn]) ||
      (!columns_.back() && !options.milestones.back())) {
    mention_unnamed(account);
  }
}

bool StatusColumns::is_taken(const TimeColumn& column) const {
  const auto is_it = [&](const std::optional<TimeColumn>& taken) {
    return taken && &taken->column() == &column.column();
  };
  return &column.column() == &times_.receipt().column() || std::ranges::any_of(columns_, is_it);
}

void StatusColumns::choose_by_name(std::size_t milestone) {
  std::tuple<bool, std::size_t> best_rank;
  for (const TimeColumn& column : times_.all()) {
    const std::optional<NamedMilestone> named = milestone_named(column.column().name);
    if (!named || named->milestone != static_cast<Milestone>(milestone) || is_taken(column) ||
        column.is_in_parts() || column.kind() == TimeColumn::Kind::kDate ||
        (column.kind() == TimeColumn::Kind::kClock && !times_.has_time_of_day())) {
      continue;
    }
    // "Response Date" may be the time of the call again, and "Closed" days later.
    const Seconds lead = times_.receipt().lead_over(column).value_or(kMinute);
    if (!named->is_plain && (lead <= Seconds{} || lead > kLongestStatus)) continue;
    const std::tuple rank(named->is_plain, column.readable());
    if (rank <= best_rank) continue;
    best_rank = rank;
    columns_[milestone] = column;
  }
}

// A column that was only guessed at gives way, and one that was named gets a warning.
void StatusColumns::check_order(const LogOptions& options, LogAccount& account) {
  const auto complain = [&](std::size_t i, std::string_view fault) {
    const bool is_named = options.milestones[i].has_value();
    account.warnings.push_back(fmt::format(
        "The times in {} are mostly {}, which cannot be. {} {}.", in_quotes(columns_[i]->title()),
        fault, is_named ? "Check" : "They are not used. The right column can be named with",
        milestone_flag(i)));
    if (!is_named) columns_[i].reset();
  };
  const auto is_sure = [&](std::size_t i) {
    return options.milestones[i] || milestone_named(columns_[i]->column().name)->is_plain;
  };
  const auto settle = [&](std::size_t earlier, std::size_t later) {
    if (!is_sure(earlier)) return columns_[earlier].reset();
    if (!is_sure(later)) return columns_[later].reset();
    if (!options.milestones[earlier] && (options.milestones[later] || later == kSceneColumn)) {
      return complain(earlier, "after those in " + in_quotes(columns_[later]->title()));
    }
    complain(later, "before those in " + in_quotes(columns_[earlier]->title()));
  };
  for (std::size_t i = 0; i < kMilestones; ++i) {
    if (!columns_[i]) continue;
    const Seconds lead = times_.receipt().lead_over(*columns_[i]).value_or(Seconds{});
    if (lead < Seconds{}) complain(i, "before the call");
    if (lead > kLongestStatus) complain(i, "over six hours after the call");
    for (std::size_t earlier = 0; earlier < i && columns_[i]; ++earlier) {
      if (columns_[earlier] &&
          columns_[earlier]->lead_over(*columns_[i]).value_or(Seconds{}) < Seconds{})
        settle(earlier, i);
    }
  }
}

void StatusColumns::mention_unnamed(LogAccount& account) const {
  constexpr std::size_t kMostListed = 8;
  std::vector<std::string> listed;
  for (const TimeColumn& column : times_.all()) {
    const Seconds lead = times_.receipt().lead_over(column).value_or(Seconds{});
    if (is_taken(column) || column.is_in_parts() || column.as_receipt() == AsReceipt::kNever ||
        lead < kMinute * 5 || lead > kLongestStatus || listed.size() == kMostListed) {
      continue;
    }
    listed.push_back(
        fmt::format("{} ({:.0f} min after the call)", in_quotes(column.title()), lead / kMinute));
  }
  if (listed.empty()) return;
  std::vector<std::string> flags;
  for (std::size_t i = 0; i < kMilestones; ++i) {
    if (!columns_[i]) flags.push_back(milestone_flag(i));
  }
  account.warnings.push_back(fmt::format(
      "The times in {} are not used, since the names do not say what they are. {} can name them.",
      fmt::join(listed, ", "), fmt::join(flags, ", ")));
}

bool StatusColumns::empty() const {
  return std::ranges::none_of(columns_, [](const auto& column) { return column.has_value(); });
}

StatusTimes StatusColumns::read(const TableRow& row, const TimeColumns::Receipt& receipt) const {
  using std::chrono::days;
  StatusTimes times;
  // A borrowed time of receipt would make the time to dispatch too short.
  for (std::size_t i = receipt.is_borrowed ? 1 : 0; i < kMilestones; ++i) {
    const std::optional<TimeColumn>& column = columns_[i];
    std::optional<Timestamp> time = column ? column->read(row, times_.order()) : std::nullopt;
    if (!time) continue;
    if (column->kind() == TimeColumn::Kind::kClock) {
      time->wall_clock += floor<days>(receipt.time.wall_clock);
      // One that is rounded down to the minute may be a little early.
      if (time->wall_clock + std::chrono::minutes(1) < receipt.time.wall_clock)
        time->wall_clock += days(1);
    }
    times[i] = time->since(receipt.time);
  }
  return times;
}

ObservedVisit StatusColumns::visit(const StatusTimes& times) const {
  using enum Milestone;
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
  const bool went = at(kOnScene) || !columns_[kSceneColumn];
  return visit_with(
      {between(kOnScene, kClear), 0, went ? Outcome::kLeftAtScene : Outcome::kUnknown});
}

}  // namespace sortie::calibrate
