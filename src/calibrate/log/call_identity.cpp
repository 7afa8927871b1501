#include "calibrate/log/call_identity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "calibrate/log/label_columns.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

struct SampledCall {
  std::size_t row;
  Seconds time;
  Location place;
};

std::vector<SampledCall> sampled_calls(const LogSample& sample, const TimeColumns& times,
                                       const PositionColumns& positions) {
  std::vector<SampledCall> calls;
  for (std::size_t index = 0; index < sample.rows(); ++index) {
    const TableRow row = sample.row(index);
    const auto receipt = times.received(row);
    const auto position = positions.position(row);
    if (receipt && position)
      calls.push_back({index, receipt->time.since(kLogEpoch), position->location()});
  }
  return calls;
}

// The pairs of rows at one place within a span of time, against what chance would give. Coarse
// times and positions, such as hours and districts, make many pairs of calls that are not one.
struct Twins {
  double pairs = 0;
  double by_chance = 0;
  double rows;

  Twins(std::span<const SampledCall> calls, Seconds least, Seconds most)
      : rows(static_cast<double>(calls.size())) {
    double close = 0;
    double apart = 0;
    double apart_at_one_place = 0;
    for (const SampledCall& a : calls) {
      for (const SampledCall& b : calls.first(static_cast<std::size_t>(&a - calls.data()))) {
        const Seconds gap(std::abs((a.time - b.time).value()));
        if (gap < least) continue;
        ++(gap <= most ? close : apart);
        if (a.place.x == b.place.x && a.place.z == b.place.z)
          ++(gap <= most ? pairs : apart_at_one_place);
      }
    }
    by_chance = close * apart_at_one_place / std::max(apart, 1.0);
  }

  [[nodiscard]] bool are_common() const {
    return pairs >= std::max(5.0, 0.03 * rows) && pairs > 5 * by_chance;
  }
  [[nodiscard]] bool may_be_chance() const {
    return by_chance > 0.01 * rows && pairs < 3 * by_chance;
  }
};

// How the rows that repeat a column's value stand to the last that had it.
struct Repeats {
  std::size_t agree = 0;  // Soon after, and at the same place.
  std::size_t clash = 0;  // Soon after, and somewhere else.
  std::size_t later = 0;

  Repeats(const SampledColumn& column, std::span<const SampledCall> calls) {
    constexpr double kSameSceneKm = 0.3;
    std::map<std::string_view, const SampledCall*> last;
    for (const SampledCall& call : calls) {
      if (column.cells[call.row].empty()) continue;
      const SampledCall* before = std::exchange(last[column.cells[call.row]], &call);
      if (before == nullptr) continue;
      if (std::abs((call.time - before->time) / CallIdentity::kLongestCall) > 1) {
        ++later;
      } else {
        ++(distance_km(call.place, before->place) <= kSameSceneKm ? agree : clash);
      }
    }
  }

  [[nodiscard]] bool join_other_calls(std::size_t rows) const {
    return clash > agree && 10 * clash > rows;
  }
};

bool may_be_id(const ColumnName& name) {
  return !formats::is_named_for_unit(name) && !is_named_for_category(name) &&
         !formats::is_named_for_base(name) && !formats::is_named_for_address(name) &&
         formats::axis_named(name) == formats::Axis::kNone &&
         !name.has({"code", "caller", "patient", "date", "time", "unused"});
}

// 2 for a name such as "Incident Number", 1 for a bare "id", which may number the rows, else 0.
int rank_as_id(const ColumnName& name) {
  if (!may_be_id(name)) return 0;
  const std::string& joined = name.joined();
  if ((formats::is_named_for_number(name) || joined.ends_with("no")) && is_named_for_call(name))
    return 2;
  return joined == "id" || joined == "incident" || joined == "call" || joined == "event" ? 1 : 0;
}

const SampledColumn* find_id_by_name(const LogSample& sample, std::span<const SampledCall> calls,
                                     bool has_units) {
  constexpr std::size_t kMostRowsPerCall = 16;
  const SampledColumn* best = nullptr;
  const auto rank = [](const SampledColumn& column) {
    // Of a call's number and that of each response to it, the first repeats more.
    return std::tuple(rank_as_id(column.name), column.filled(),
                      column.cells.size() - column.distinct());
  };
  for (const SampledColumn& column : sample.columns()) {
    const int by_name = rank_as_id(column.name);
    if (by_name == 0 || kMostRowsPerCall * column.distinct() < sample.rows()) continue;
    const Repeats repeats(column, calls);
    // Each of several files may number its own rows.
    const bool may_number_rows =
        by_name == 1 && (has_units || sample.files().size() > 1) && repeats.agree <= repeats.clash;
    if (may_number_rows || repeats.join_other_calls(calls.size())) continue;
    if (best == nullptr || rank(column) > rank(*best)) best = &column;
  }
  return best;
}

// An id repeats with its time and place, and seldom otherwise. It must join `least` rows or more.
const SampledColumn* find_id_by_content(const LogSample& sample, std::span<const SampledCall> calls,
                                        std::size_t least) {
  const auto is_like_id = [](std::string_view cell) {
    cell = without_zero_fraction(cell);
    return std::ranges::any_of(cell, is_digit) && std::ranges::count(cell, ' ') < 2 &&
           cell.find_first_of(".,:(") == std::string_view::npos;
  };
  const SampledColumn* best = nullptr;
  for (const SampledColumn& column : sample.columns()) {
    if (!may_be_id(column.name) || is_named_for_time(column.name) ||
        10 * column.count(is_like_id) < 9 * sample.rows())
      continue;
    const Repeats repeats(column, calls);
    if (repeats.agree < least || 10 * (repeats.clash + repeats.later) > repeats.agree) continue;
    least = repeats.agree + 1;
    best = &column;
  }
  return best;
}

// The rows that have the time and place of an earlier one, and how many of them have another id.
std::pair<std::size_t, std::size_t> count_twin_rows(std::span<const SampledCall> calls,
                                                    const SampledColumn* id) {
  std::map<std::pair<double, double>, std::size_t> first_rows;
  std::pair<std::size_t, std::size_t> counts;
  for (const SampledCall& call : calls) {
    const auto [first, is_new] =
        first_rows.try_emplace({call.time.value(), call.place.x + 3 * call.place.z}, call.row);
    if (is_new) continue;
    ++counts.first;
    if (id != nullptr && id->cells[call.row] != id->cells[first->second]) ++counts.second;
  }
  return counts;
}

std::size_t hash_together(std::size_t seed, std::size_t next) {
  constexpr std::size_t kOddMultiplier = 0x9e3779b97f4a7c15;
  return (seed ^ (seed >> 29U)) * kOddMultiplier + next;
}

}  // namespace

std::size_t hash_of_cells(const TableRow& row) {
  std::size_t hash = 0;
  for (std::size_t column = 0; column < row.width(); ++column) {
    if (!row.cell(column).empty())
      hash = hash_together(hash, column + std::hash<std::string_view>()(row.cell(column)));
  }
  return hash;
}

CallIdentity::CallIdentity(const LogSample& sample, const LogOptions& options,
                           const TimeColumns& times, const PositionColumns& positions,
                           LogAccount& account) {
  const bool has_units = (options.unit_type && !is_declined(options.unit_type)) ||
                         (options.unit_id && !is_declined(options.unit_id)) ||
                         std::ranges::any_of(sample.columns(), [](const SampledColumn& column) {
                           return formats::is_named_for_unit(column.name);
                         });
  const std::vector<SampledCall> calls = sampled_calls(sample, times, positions);
  const Twins twins(calls, {}, {});
  if (has_units || (times.has_time_of_day() && !twins.may_be_chance()))
    likeness_ = Likeness::kTimeAndPlace;
  if (!options.id) {
    const SampledColumn* named = id_ = find_id_by_name(sample, calls, has_units);
    const auto [twin_rows, split_rows] = count_twin_rows(calls, named);
    const std::size_t joined = named != nullptr ? Repeats(*named, calls).agree : 0;
    const std::size_t least =
        std::max({std::size_t{3}, 2 * joined, twins.are_common() ? twin_rows * 4 / 5 : 0});
    if (const SampledColumn* found = find_id_by_content(sample, calls, least)) {
      id_ = found;
      account.assumptions.push_back(
          fmt::format("{} is taken for the call's number, since its values repeat with their time "
                      "and place. --id names another column, or none.",
                      in_quotes(id_->title)));
    } else if (named != nullptr && times.has_time_of_day() && twins.are_common() &&
               2 * split_rows > twin_rows) {
      id_ = nullptr;
      account.warnings.push_back(
          fmt::format("Many rows have the same time and place but differ in {0}, so they are taken "
                      "for one call's. If each is a call, add --id {1}.",
                      in_quotes(named->title), as_typed(named->title)));
    }
  } else if (!is_declined(options.id)) {
    id_ = &sample.named("--id", *options.id);
    if (Repeats(*id_, calls).join_other_calls(calls.size())) {
      account.warnings.push_back(
          fmt::format("Rows with the same {} are mostly at different places, yet are taken for one "
                      "call. Check --id.",
                      in_quotes(id_->title)));
    }
  }
  if (id_ != nullptr) {
    account.columns.emplace_back("id", id_->title);
    return;
  }
  // Each unit's row may have the time at which that unit was sent.
  if (!options.id && Twins(calls, Seconds(1), kSameScene).are_common())
    likeness_ = Likeness::kPlace;
  constexpr std::array<std::string_view, 3> kRules{"are alike throughout",
                                                   "have the same time and place",
                                                   "have the same place, within 10 minutes"};
  account.assumptions.push_back(fmt::format(
      "With no call number, rows are one call if they {}. --id names a column of numbers.",
      kRules[static_cast<std::size_t>(likeness_)]));
}

std::size_t CallIdentity::key(const TableRow& row, const ObservedCall& call) const {
  const std::string_view id = id_ != nullptr ? without_zero_fraction(row.cell(id_->index)) : "";
  // A spreadsheet rounds long numbers to the likes of 2.01E+11, which many calls then share.
  const bool is_rounded = id.find('+') != std::string_view::npos && parse_decimal(id);
  if (!is_missing(id) && !is_rounded) return std::hash<std::string_view>()(id);
  if (likeness_ == Likeness::kAll && !is_rounded) return hash_of_cells(row);
  std::size_t key = 0;
  for (const double part : {likeness_ == Likeness::kPlace ? 0 : call.received.value(),
                            call.location.x, call.location.y}) {
    key = hash_together(key, std::hash<double>()(part));
  }
  return key;
}

}  // namespace sortie::calibrate
