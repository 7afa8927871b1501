#include "calibrate/log/trip_columns.hpp"

#include <algorithm>

#include "calibrate/log/label_columns.hpp"
#include "calibrate/log/vocabulary.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

// A place's name comes again and again, and is neither a time nor a measure.
const SampledColumn* find_names(const LogSample& sample, bool (*is_named)(const ColumnName&)) {
  const auto rank = [&](const SampledColumn& column) {
    const auto is_measure = [](std::string_view cell) {
      return cell.find(':') != std::string_view::npos ||
             (parse_decimal(cell) && without_zero_fraction(cell).find_first_of(".,") < cell.size());
    };
    const bool will_do = is_named(column.name) && !is_named_for_detail(column.name) &&
                         formats::axis_named(column.name) == formats::Axis::kNone &&
                         2 * column.count(is_measure) < column.filled() &&
                         2 * column.distinct() <= column.filled();
    return will_do ? column.filled() : 0;
  };
  const SampledColumn& best = *std::ranges::max_element(sample.columns(), {}, rank);
  return rank(best) > 0 ? &best : nullptr;
}

}  // namespace

TripColumns::TripColumns(const LogSample& sample, const LogOptions& options,
                         const PositionColumns& scenes, const UnitColumns& units,
                         LogAccount& account)
    : scenes_(scenes), unit_(units.id_column()) {
  const auto choose = [&](PlaceColumns& columns, const std::optional<std::string>& named,
                          const std::string& role, bool (*is_named)(const ColumnName&)) {
    if (is_declined(named)) return;
    if (named) {
      const std::vector<const SampledColumn*> given = sample.named_list("--" + role, *named);
      const PositionSource source{given.front(), given.size() > 1 ? given[1] : nullptr};
      if (given.size() == 1 && source.points().empty()) columns.name = source.north;
      if (columns.name == nullptr) columns.position = source;
    } else {
      columns.position = scenes.other_source(sample, is_named);
      columns.name = find_names(sample, is_named);
    }
    if (columns.name != nullptr) account.columns.emplace_back(role, columns.name->title);
    if (!columns.position) return;
    const auto [north, east] = *columns.position;
    account.columns.emplace_back(role + "_position",
                                 north->title + (east != nullptr ? ", " + east->title : ""));
  };
  choose(base_, options.base, "base", formats::is_named_for_base);
  choose(hospital_, options.destination, "destination", formats::is_named_for_hospital);
}

Trip TripColumns::read(const TableRow& row, const StatusTimes& times, LoggedTrips& trips) {
  Trip trip{.base = read_place(row, base_, trips.bases),
            .hospital = read_place(row, hospital_, trips.hospitals)};
  for (std::size_t i = 0; i < kMilestones; ++i) {
    if (times[i]) trip.set(static_cast<Milestone>(i), times[i]->value());
  }
  const std::string_view id = unit_ != nullptr ? row.cell(unit_->index) : "";
  if (is_missing(id)) return trip;
  std::string form = code_form(id);
  if (const auto known = unit_numbers_.find(form); known != unit_numbers_.end()) {
    trip.unit = known->second;
  } else if (trips.units.size() < LoggedTrips::kMostNames) {
    trip.unit = unit_numbers_[std::move(form)] = static_cast<std::uint16_t>(trips.units.size());
    trips.units.emplace_back(without_zero_fraction(id));
  }
  return trip;
}

std::uint16_t TripColumns::read_place(const TableRow& row, PlaceColumns& columns,
                                      std::vector<LoggedPlace>& places) const {
  std::string_view name = columns.name != nullptr ? row.cell(columns.name->index) : "";
  name = is_missing(name) ? "" : without_zero_fraction(name);
  std::string key(name);
  if (columns.position) key += '\n' + columns.position->as_written(row);
  if (key.empty()) return Trip::kNone;
  if (const auto known = columns.numbers.find(key); known != columns.numbers.end()) {
    return known->second;
  }
  const auto position = columns.position ? scenes_.position(row, *columns.position) : std::nullopt;
  if ((name.empty() && !position) || places.size() == LoggedTrips::kMostNames) return Trip::kNone;
  places.push_back(
      {std::string(name), position ? std::optional(position->location()) : std::nullopt});
  return columns.numbers[key] = static_cast<std::uint16_t>(places.size() - 1);
}

}  // namespace sortie::calibrate
