#include "calibrate/log/plausibility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "formats/limits.hpp"

namespace sortie::calibrate {
namespace {

Seconds day_of(Seconds time) { return kDay * std::floor(time / kDay); }
Seconds second_of_day(Seconds time) {
  return Seconds(std::min(std::floor((time - day_of(time)).value()), kDay.value() - 1));
}

std::string instant_text(Seconds time_of_day) {
  return time_of_day == Seconds{}
             ? "midnight"
             : format_timestamp(kLogEpoch.plus(time_of_day)).substr(sizeof "1970-01-05");
}

// Even steps of the golden ratio leave no part of the range out, however many are taken.
void spread(CallLog& log, const std::vector<Seconds>& placeholders) {
  constexpr std::size_t kEnoughForRhythm = 200;
  constexpr std::size_t kMostKept = 20'000;
  const auto lacks_time = [&](const ObservedCall& call) {
    return std::ranges::count(placeholders, second_of_day(call.received)) > 0;
  };
  std::vector<double> known;
  for (std::size_t i = 0; i < log.calls.size(); i += log.calls.size() / kMostKept + 1) {
    if (!lacks_time(log.calls[i])) known.push_back(second_of_day(log.calls[i].received).value());
  }
  std::ranges::sort(known);
  double share = 0;
  for (ObservedCall& call : log.calls) {
    if (!lacks_time(call)) continue;
    share = std::fmod(share + std::numbers::phi, 1);
    call.received =
        day_of(call.received) +
        (known.size() < kEnoughForRhythm
             ? Seconds(std::floor(share * kDay.value()))
             : Seconds(known[static_cast<std::size_t>(share * static_cast<double>(known.size()))]));
    call.number += limits::kLogRows;  // Beyond any that a trip has.
  }
}

void question_days(CallLog& log) {
  std::map<Seconds, std::size_t> by_day;
  for (auto first = log.calls.begin(); first != log.calls.end();) {
    const auto end = std::ranges::lower_bound(
        first + 1, log.calls.end(), day_of(first->received) + kDay, {}, &ObservedCall::received);
    by_day[day_of(first->received)] = static_cast<std::size_t>(end - first);
    first = end;
  }
  const auto [day, count] =
      *std::ranges::max_element(by_day, {}, [](const auto& each) { return each.second; });
  if (by_day.size() < 5 || count < 20 ||
      count * (by_day.size() - 1) < 10 * (log.calls.size() - count) ||
      10 * count < log.calls.size())
    return;
  log.account.warnings.push_back(
      fmt::format("{} of {} calls came on {}, over ten times as many as on other days. If that "
                  "date is a placeholder or the day of an import, "
                  "name another column with --time, or leave those rows out with --where.",
                  count, log.calls.size(),
                  format_timestamp(kLogEpoch.plus(day)).substr(0, sizeof "1970-01-05" - 1)));
}

void question_positions(CallLog& log) {
  constexpr std::size_t kMostLooked = 5000;
  constexpr std::size_t kFewPositions = 12;
  std::map<std::pair<double, double>, std::size_t> counts;
  std::size_t looked = 0;
  for (std::size_t i = 0; i < log.calls.size(); i += log.calls.size() / kMostLooked + 1, ++looked) {
    ++counts[{log.calls[i].location.latitude(), log.calls[i].location.longitude()}];
  }
  if (looked >= 30 && counts.size() <= kFewPositions && 5 * counts.size() <= looked) {
    log.account.warnings.push_back(
        fmt::format("The calls are at only {} different positions. If those are stations or "
                    "districts and other columns give the scene, name "
                    "them with --lat and --lon, or --location.",
                    counts.size()));
    return;
  }
  const auto by_count = [](const auto& each) { return each.second; };
  const auto [position, count] = *std::ranges::max_element(counts, {}, by_count);
  counts.erase(position);
  if (count < 10 || 10 * count < looked || counts.empty() ||
      count < 4 * std::ranges::max_element(counts, {}, by_count)->second)
    return;
  log.account.warnings.push_back(
      fmt::format("{}% of the calls are at one position, {:.5f}, {:.5f}. If that is where unknown "
                  "addresses are put, demand there is overstated, "
                  "and --where COLUMN!=VALUE leaves them out.",
                  100 * count / looked, position.first, position.second));
}

}  // namespace

void ClockTally::add(Seconds time) {
  ++counts_[static_cast<std::size_t>(second_of_day(time).value())];
}

std::vector<ClockTally::Instant> ClockTally::crowded() const {
  std::vector<Instant> top(3, {Seconds{}, 0});
  for (std::size_t second = 0; second < counts_.size(); ++second) {
    if (counts_[second] <= top.back().count) continue;
    const auto place = std::ranges::find_if(
        top, [&](const Instant& each) { return each.count < counts_[second]; });
    top.insert(place, {Seconds(static_cast<double>(second)), counts_[second]});
    top.pop_back();
  }
  std::erase_if(
      top, [usual = top.back().count](const Instant& each) { return each.count < 3 * usual + 5; });
  return top;
}

void spread_placeholder_times(CallLog& log) {
  ClockTally tally;
  for (const ObservedCall& call : log.calls) tally.add(call.received);
  std::vector<Seconds> placeholders;
  for (const auto& [time_of_day, count] : tally.crowded()) {
    // A few at some other time may well have been booked for it.
    const bool is_placeholder = time_of_day == Seconds{} || 10 * count >= log.calls.size();
    if (is_placeholder) placeholders.push_back(time_of_day);
    if (!is_placeholder && 50 * count < log.calls.size()) continue;
    log.account.warnings.push_back(
        fmt::format("{} of {} calls came at exactly {}{}. If another column has their time, name "
                    "it with --time.",
                    count, log.calls.size(), instant_text(time_of_day),
                    is_placeholder ? ", which is taken to mean that only the date is known. They "
                                     "are spread over their days"
                                   : ", which may be a placeholder"));
  }
  if (!placeholders.empty()) spread(log, placeholders);
}

void spread_over_days(CallLog& log) {
  for (auto first = log.calls.begin(); first != log.calls.end();) {
    const auto end = std::ranges::upper_bound(first, log.calls.end(), first->received, {},
                                              &ObservedCall::received);
    const auto count = static_cast<double>(end - first);
    for (double place = 0.5; first != end; ++first, ++place)
      first->received += kDay * (place / count);
  }
  log.account.warnings.emplace_back(
      "The log has dates but no time of day, so rates are flat through each day. If a column "
      "has the time, name it with --time.");
}

void question_calls(CallLog& log) {
  question_days(log);
  question_positions(log);
}

std::size_t count_early_strays(std::span<const ObservedCall> calls) {
  for (std::size_t count = calls.size() / 20; count > 0; --count) {
    const Seconds gap = calls[count].received - calls[count - 1].received;
    const std::size_t half = calls.size() / 2;
    const Seconds usual =
        (calls[count + half].received - calls[count].received) / static_cast<double>(half);
    if (gap > kWeek && gap > usual * 100) return count;
  }
  return 0;
}

}  // namespace sortie::calibrate
