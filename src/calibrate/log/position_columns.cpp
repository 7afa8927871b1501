#include "calibrate/log/position_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

using PositionSource = PositionColumns::Source;

enum class Axis : std::uint8_t { kNone, kLatitude, kLongitude, kY, kX };

// Longitude is tried before X, since a name such as LONGITUDE_X has both.
Axis axis_named(const ColumnName& name) {
  const bool lat = name.has({"lat", "latit", "breite"});
  const bool lon = name.has({"lon", "lng", "long", "longit", "laenge", "l\xC3\xA4nge"});
  if (lat != lon) return lat ? Axis::kLatitude : Axis::kLongitude;
  if (name.has({"y", "ycoord", "northing"})) return Axis::kY;
  return name.has({"x", "xcoord", "easting"}) ? Axis::kX : Axis::kNone;
}

bool is_another_place(const ColumnName& name) {
  return name.has({"station", "hosp", "dest", "unit", "vehicle", "base", "dropoff", "avl"});
}

formats::WrittenPoint median_point(std::vector<formats::WrittenPoint> points) {
  formats::WrittenPoint median;
  const auto middle = points.begin() + std::ssize(points) / 2;
  for (const auto axis : {&formats::WrittenPoint::north, &formats::WrittenPoint::east}) {
    std::ranges::nth_element(points, middle, {}, axis);
    median.*axis = (*middle).*axis;
  }
  return median;
}

bool is_in_degrees(const formats::WrittenPoint& point) {
  return std::abs(point.north) <= 180 && std::abs(point.east) <= 180;
}

const SampledColumn* first_named(const LogSample& sample, Axis axis) {
  const auto found = std::ranges::find(
      sample.columns(), axis, [](const SampledColumn& column) { return axis_named(column.name); });
  return found == sample.columns().end() ? nullptr : &*found;
}

// The nearest column that is named for the other axis and holds numbers.
const SampledColumn* partner_of(const LogSample& sample, const SampledColumn& column, Axis axis) {
  const SampledColumn* best = nullptr;
  const auto distance = [&](const SampledColumn& other) {
    return std::tuple(is_another_place(other.name) != is_another_place(column.name),
                      std::max(other.index, column.index) - std::min(other.index, column.index));
  };
  for (const SampledColumn& other : sample.columns()) {
    if (axis_named(other.name) != axis || other.count(formats::parse_coordinate) == 0) continue;
    if (best == nullptr || distance(other) < distance(*best)) best = &other;
  }
  return best;
}

std::optional<PositionSource> best_source(const LogSample& sample) {
  std::optional<PositionSource> best;
  std::tuple<bool, bool, bool, std::size_t, bool> best_rank;
  for (const SampledColumn& column : sample.columns()) {
    const Axis axis = axis_named(column.name);
    PositionSource source{&column};
    if (axis == Axis::kLatitude) source.east = partner_of(sample, column, Axis::kLongitude);
    if (axis == Axis::kY) source.east = partner_of(sample, column, Axis::kX);
    const std::vector<formats::WrittenPoint> points = source.points();
    if (points.empty() || (source.east == nullptr && 10 * points.size() < column.filled()))
      continue;
    const std::tuple rank(!is_another_place(column.name), 2 * points.size() > sample.rows(),
                          is_in_degrees(median_point(points)), points.size(),
                          source.east != nullptr);
    if (best && rank <= best_rank) continue;
    best = source;
    best_rank = rank;
  }
  return best;
}

// Columns of fine decimals that stay within a few degrees, whatever they are called.
std::vector<const SampledColumn*> degree_columns(const LogSample& sample) {
  std::vector<const SampledColumn*> found;
  for (const SampledColumn& column : sample.columns()) {
    std::vector<double> values;
    for (const std::string& cell : column.cells) {
      const std::optional<double> value = parse_decimal(cell);
      const std::size_t mark = cell.find_first_of(".,");
      if (value && mark != std::string::npos && cell.size() - mark > 3) values.push_back(*value);
    }
    if (2 * values.size() <= column.filled()) continue;
    std::ranges::sort(values);
    const double low = values[values.size() / 10];
    const double high = values[values.size() * 9 / 10];
    if (high > low && high - low < 5 && std::abs(low) <= 180) found.push_back(&column);
  }
  return found;
}

// Two such columns will do if only one way round is possible.
PositionSource source_by_content(const LogSample& sample, const LogOptions& options) {
  const std::vector<const SampledColumn*> found = degree_columns(sample);
  if (found.size() != 2 || PositionSource{found[0], found[1]}.points().empty()) {
    sample.fail(fmt::format("no usable position: no column holds the latitude and longitude of "
                            "the calls. Addresses, postcodes and district names will not do, so "
                            "geocode them first; or name the columns with --lat and --lon, or "
                            "--location. {}",
                            sample.listing()),
                "--location");
  }
  std::vector<PositionSource> ways{{found[0], found[1]}, {found[1], found[0]}};
  std::erase_if(ways, [&](const PositionSource& way) {
    const auto middle =
        formats::to_degrees(median_point(way.points()), formats::CoordinateSystem::kDegrees);
    return !middle || (options.region && !options.region->contains(middle->location()));
  });
  if (ways.size() == 1) return ways.front();
  sample.fail(fmt::format("the columns {} and {} look like a position, but either may be the "
                          "latitude. Say which with --lat and --lon",
                          in_quotes(found[0]->title), in_quotes(found[1]->title)),
              "--lat");
}

PositionSource choose_source(const LogSample& sample, const LogOptions& options) {
  if (options.location) return {&sample.named("--location", *options.location)};
  if (!options.lat && !options.lon) {
    const std::optional<PositionSource> best = best_source(sample);
    if (best) return *best;
    // Columns with the right names and the wrong content are refused with what they hold.
    const PositionSource named{first_named(sample, Axis::kLatitude),
                               first_named(sample, Axis::kLongitude)};
    return named.north != nullptr && named.east != nullptr ? named
                                                           : source_by_content(sample, options);
  }
  PositionSource source;
  if (options.lat) source.north = &sample.named("--lat", *options.lat);
  if (options.lon) source.east = &sample.named("--lon", *options.lon);
  if (!options.lat) source.north = partner_of(sample, *source.east, Axis::kLatitude);
  if (!options.lon) source.east = partner_of(sample, *source.north, Axis::kLongitude);
  if (source.north == nullptr || source.east == nullptr || source.north == source.east) {
    sample.fail("give --lat and --lon a column each, or --location one that holds both", "--lat");
  }
  return source;
}

// National and state grids keep both numbers positive, and so look like Web Mercator north and east
// of 0, 0. Only a known region can tell them apart.
std::optional<formats::CoordinateSystem> system_of(const formats::WrittenPoint& middle,
                                                   const LogOptions& options) {
  if (is_in_degrees(middle)) return formats::CoordinateSystem::kDegrees;
  if (std::max(std::abs(middle.north), std::abs(middle.east)) < 1e4) return std::nullopt;
  for (const auto system :
       {formats::CoordinateSystem::kMercator, formats::CoordinateSystem::kMicrodegrees}) {
    const std::optional<formats::Coordinates> position = formats::to_degrees(middle, system);
    if (!position || std::abs(position->lat) > 80) continue;
    const bool has_sign = middle.north < 0 || middle.east < 0;
    if (options.region ? options.region->contains(position->location()) : has_sign) return system;
  }
  return std::nullopt;
}

}  // namespace

std::optional<formats::WrittenPoint> PositionSource::read(std::string_view north_cell,
                                                          std::string_view east_cell) const {
  if (east == nullptr) return formats::parse_point(north_cell);
  const std::optional<double> y = formats::parse_coordinate(north_cell);
  const std::optional<double> x = formats::parse_coordinate(east_cell);
  if (!x || !y) return std::nullopt;
  return formats::WrittenPoint{*y, *x};
}

std::vector<formats::WrittenPoint> PositionSource::points() const {
  std::vector<formats::WrittenPoint> found;
  for (std::size_t row = 0; row < north->cells.size(); ++row) {
    const auto point = read(north->cells[row], (east != nullptr ? east : north)->cells[row]);
    if (point && std::max(std::abs(point->north), std::abs(point->east)) > 1) {
      found.push_back(*point);
    }
  }
  return found;
}

std::string PositionSource::title() const {
  return in_quotes(north->title) + (east != nullptr ? " and " + in_quotes(east->title) : "");
}

PositionColumns::PositionColumns(const LogSample& sample, const LogOptions& options,
                                 LogAccount& account)
    : source_(choose_source(sample, options)) {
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
  if (points.empty()) {
    sample.fail(fmt::format("no usable position in {}, where there is {}. Name the columns that "
                            "hold coordinates with --lat and --lon, or --location",
                            source_.title(),
                            source_.north->example() +
                                (source_.east != nullptr ? " and " + source_.east->example() : "")),
                "--location");
  }
  const formats::WrittenPoint middle = median_point(points);
  const auto system = options.coordinates ? options.coordinates : system_of(middle, options);
  if (!system) {
    sample.fail(fmt::format("the positions in {}, such as {}, {}, are not latitude and longitude "
                            "in degrees. If they are Web Mercator metres, add --coordinates "
                            "mercator. Convert any other projection, such as State Plane or UTM, "
                            "to WGS 84 first",
                            source_.title(), middle.north, middle.east),
                "--coordinates");
  }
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
  for (const SampledColumn& column : sample.columns()) {
    if (&column == source_.north || !is_named(column.name)) continue;
    const Axis axis = axis_named(column.name);
    PositionSource source{&column};
    if (axis == Axis::kLatitude) source.east = partner_of(sample, column, Axis::kLongitude);
    if (axis == Axis::kY) source.east = partner_of(sample, column, Axis::kX);
    if (2 * source.points().size() > column.filled()) return source;
  }
  return std::nullopt;
}

std::optional<formats::Coordinates> PositionColumns::position(const CsvReader& row) const {
  return position(row, source_);
}

std::optional<formats::Coordinates> PositionColumns::position(const CsvReader& row,
                                                              const Source& source) const {
  std::optional<formats::WrittenPoint> point = source.read(
      row.cell(source.north->index), source.east != nullptr ? row.cell(source.east->index) : "");
  if (!point) return std::nullopt;
  if (is_swapped_) std::swap(point->north, point->east);
  return formats::to_degrees(*point, system_);
}

std::string PositionSource::as_written(const CsvReader& row) const {
  std::string text(row.cell(north->index));
  if (east != nullptr && !text.empty()) text.append(", ").append(row.cell(east->index));
  return text;
}

std::string PositionColumns::as_written(const CsvReader& row) const {
  return source_.as_written(row);
}

}  // namespace sortie::calibrate
