#include "calibrate/log/position_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

[[noreturn]] void refuse_without_points(const LogSample& sample, const PositionSource& source) {
  std::size_t zeros = 0;
  for (std::size_t row = 0; row < sample.rows(); ++row) {
    const auto point = source.sampled(row);
    zeros += point && point->north == 0 && point->east == 0 ? 1U : 0U;
  }
  if (zeros == source.north->filled()) {
    sample.fail(
        fmt::format("no usable position: every position in {} is {}. The export has left them out, "
                    "so ask for one that has "
                    "them, or geocode the addresses",
                    source.title(), zeros > 0 ? "0,0" : "blank"));
  }
  sample.fail(fmt::format("no usable position in {}, where there is {}. Name the columns that hold "
                          "coordinates with --lat and --lon, or --location",
                          source.title(),
                          source.north->example() +
                              (source.east != nullptr ? " and " + source.east->example() : "")),
              "--location");
}

// The flag for Web Mercator is offered only if it would put the calls somewhere possible.
[[noreturn]] void refuse_projected(const LogSample& sample, const PositionSource& source,
                                   const LogOptions& options) {
  const formats::WrittenPoint middle = median_point(source.points());
  const auto as_mercator = formats::to_degrees(middle, formats::CoordinateSystem::kMercator);
  const bool is_in_gulf_of_guinea = as_mercator && as_mercator->lat < 4.5 && as_mercator->lon < 8.5;
  std::string offer;
  if (const std::optional<int> code = sample.notes().projection) {
    offer = fmt::format("The file gives their system as {}. ", *code);
  } else if (as_mercator && !is_in_gulf_of_guinea && !options.region) {
    offer = fmt::format(
        "If the calls are near {:.1f}, {:.1f}, they are Web Mercator metres, so add --coordinates "
        "mercator. ",
        as_mercator->lat, as_mercator->lon);
  }
  sample.fail(fmt::format("the positions in {}, such as {}, {}, are not latitude and longitude in "
                          "degrees. {}Convert a national grid, "
                          "State Plane or UTM to WGS 84 first",
                          source.title(), middle.north, middle.east, offer),
              "--coordinates");
}

}  // namespace

PositionColumns::PositionColumns(const LogSample& sample, const LogOptions& options,
                                 LogAccount& account)
    : source_(choose_source(sample, options, account)) {
  choose_system(sample, options, account);
  if (source_.east == nullptr) {
    account.columns.emplace_back("location", source_.north->title);
  } else {
    account.columns.emplace_back("lat", (is_swapped_ ? source_.east : source_.north)->title);
    account.columns.emplace_back("lon", (is_swapped_ ? source_.north : source_.east)->title);
  }
}

void PositionColumns::choose_system(const LogSample& sample, const LogOptions& options,
                                    LogAccount& account) {
  const std::vector<formats::WrittenPoint> points = source_.points();
  if (points.empty()) refuse_without_points(sample, source_);
  const formats::WrittenPoint middle = median_point(points);
  const auto system =
      options.coordinates ? options.coordinates : system_of(middle, sample, options);
  if (!system) refuse_projected(sample, source_, options);
  system_ = *system;
  if (system_ != formats::CoordinateSystem::kDegrees) {
    account.assumptions.push_back(
        fmt::format("Positions are in {}.", system_ == formats::CoordinateSystem::kMercator
                                                ? "Web Mercator metres"
                                                : "millionths of a degree"));
    return;
  }
  // No service works in the Antarctic.
  const auto is_possible = [&](const formats::Coordinates& position) {
    return position.lat > -60 && position.lat < 90 &&
           (!options.region || options.region->contains(position.location()));
  };
  is_swapped_ =
      !is_possible({middle.north, middle.east}) && is_possible({middle.east, middle.north});
  if (is_swapped_) {
    account.warnings.push_back(fmt::format(
        "Latitude and longitude in {} are read swapped, since only then do they make sense.",
        source_.title()));
  }
}

std::optional<PositionSource> PositionColumns::other_source(
    const LogSample& sample, bool (*is_named)(const ColumnName&)) const {
  for (const PositionSource& source : find_sources(sample)) {
    if (source.north != source_.north && is_named(source.north->name)) return source;
  }
  return std::nullopt;
}

std::optional<formats::Coordinates> PositionColumns::position(const TableRow& row) const {
  return position(row, source_);
}

std::optional<formats::Coordinates> PositionColumns::position(const TableRow& row,
                                                              const PositionSource& source) const {
  std::optional<formats::WrittenPoint> point = source.read(
      row.cell(source.north->index), source.east != nullptr ? row.cell(source.east->index) : "");
  if (!point) return std::nullopt;
  if (is_swapped_) std::swap(point->north, point->east);
  return formats::to_degrees(*point, system_);
}

std::string PositionColumns::as_written(const TableRow& row) const {
  return source_.as_written(row);
}

}  // namespace sortie::calibrate
