#include "shadow/tally.hpp"

#include <algorithm>

namespace sortie::shadow {

std::vector<Counts*> Tally::rows_of(const Subject& subject) {
  std::vector<Counts*> rows{&all, &by_kind.at(static_cast<std::size_t>(subject.kind))};
  if (!subject.call_type.empty()) rows.push_back(&by_call_type[subject.call_type]);
  return rows;
}

void Tally::add_followed(const Subject& subject) {
  for (Counts* row : rows_of(subject)) ++row->followed;
}

void Tally::add_unknown(const Subject& subject, Doubt doubt) {
  for (Counts* row : rows_of(subject)) ++row->unknown;
  ++doubts.at(static_cast<std::size_t>(doubt));
}

void Tally::add_otherwise(const Subject& subject, const Advice& advice, std::string advised,
                          std::string done, Stake stake) {
  const bool is_costlier = stake.kind == Stake::Kind::kCostlier;
  const bool is_later = stake.kind == Stake::Kind::kLater;
  for (Counts* row : rows_of(subject)) {
    ++row->otherwise;
    if (is_costlier) row->weighted_minutes += stake.minutes;
    if (is_later) row->minutes_later += stake.minutes;
  }
  StakeTotal& total = stakes.at(static_cast<std::size_t>(stake.kind));
  ++total.count;
  total.minutes += stake.minutes;
  if (!is_costlier && !is_later) return;
  const auto place = std::ranges::find_if(
      largest, [&](const Disagreement& other) { return other.stake.minutes < stake.minutes; });
  const Snapshot& given = *advice.given;
  largest.insert(place, {subject, given.time, given.log, given.line, std::move(advised),
                         advice.reason(), std::move(done), stake});
  if (largest.size() > most_listed_) largest.pop_back();
}

}  // namespace sortie::shadow
