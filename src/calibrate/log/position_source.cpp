#include "calibrate/log/position_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "calibrate/log/vocabulary.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

using formats::Axis;
using formats::axis_named;

bool is_another_place(const ColumnName& name) {
  return formats::is_named_for_base(name) || formats::is_named_for_hospital(name) ||
         formats::is_named_for_unit(name) ||
         name.has({"dropoff", "avl", "depart", "home", "residen", "caller", "unused"});
}

bool is_in_degrees(const formats::WrittenPoint& point) {
  return std::abs(point.north) <= 180 && std::abs(point.east) <= 180;
}

const SampledColumn* first_named(const LogSample& sample, Axis axis) {
  const auto found = std::ranges::find(
      sample.columns(), axis, [](const SampledColumn& column) { return axis_named(column.name); });
  return found == sample.columns().end() ? nullptr : &*found;
}

// How many letters two names share at their starts and ends.
std::ptrdiff_t shared_letters(const std::string& a, const std::string& b) {
  return (std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin()) +
         (std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin());
}

// The column of numbers for the other axis whose name is most alike, and then the nearest.
const SampledColumn* partner_of(const LogSample& sample, const SampledColumn& column, Axis axis) {
  const SampledColumn* best = nullptr;
  const auto distance = [&](const SampledColumn& other) {
    return std::tuple(is_another_place(other.name) != is_another_place(column.name),
                      -shared_letters(other.name.joined(), column.name.joined()),
                      std::max(other.index, column.index) - std::min(other.index, column.index));
  };
  for (const SampledColumn& other : sample.columns()) {
    if (axis_named(other.name) != axis || other.count(formats::parse_coordinate) == 0) continue;
    if (best == nullptr || distance(other) < distance(*best)) best = &other;
  }
  return best;
}

double variety_of(const std::vector<formats::WrittenPoint>& points) {
  std::set<std::pair<double, double>> different;
  for (const auto& point : points) different.emplace(point.north, point.east);
  return static_cast<double>(different.size()) / static_cast<double>(points.size() + 3);
}

// Whether two sources mostly give different places, and not one place in two forms.
bool are_apart(const PositionSource& a, const PositionSource& b) {
  constexpr double kSameDegrees = 0.005;
  std::ptrdiff_t balance = 0;
  for (std::size_t row = 0; row < a.north->cells.size(); ++row) {
    const auto p = a.sampled(row);
    const auto q = b.sampled(row);
    if (!p || !q || !is_in_degrees(*p) || !is_in_degrees(*q)) continue;
    // The sum is the same whichever comes first.
    balance += std::abs(p->north + p->east - q->north - q->east) > kSameDegrees ? 1 : -1;
  }
  return balance > 0;
}

// A scene has many positions, and a base few. Those that can be used come before a fuller grid.
std::optional<PositionSource> best_source(const LogSample& sample, const LogOptions& options,
                                          LogAccount& account) {
  const std::vector<PositionSource> sources = find_sources(sample);
  if (sources.empty()) return std::nullopt;
  double most_variety = 0;
  for (const PositionSource& source : sources)
    most_variety = std::max(most_variety, variety_of(source.points()));
  const auto standing = [&](const PositionSource& source) {
    const std::vector<formats::WrittenPoint> points = source.points();
    const ColumnName& name = source.north->name;
    return std::array{!is_another_place(name),
                      10 * points.size() >= sample.rows(),
                      4 * variety_of(points) >= most_variety,
                      system_of(median_point(points), sample, options).has_value(),
                      2 * points.size() > sample.rows(),
                      is_named_for_scene(name) || is_named_for_call(name)};
  };
  const PositionSource best =
      *std::ranges::max_element(sources, {}, [&](const PositionSource& source) {
        return std::tuple(standing(source), is_in_degrees(median_point(source.points())),
                          source.points().size(), source.east != nullptr);
      });
  const auto rival = std::ranges::find_if(sources, [&](const PositionSource& source) {
    return standing(source) == standing(best) && are_apart(source, best);
  });
  if (rival != sources.end()) {
    account.warnings.push_back(fmt::format(
        "The scene is taken from {}, but {} would do as well. If that is right, add {}.",
        best.title(), rival->title(),
        rival->east == nullptr ? "--location " + as_typed(rival->north->title)
                               : fmt::format("--lat {} --lon {}", as_typed(rival->north->title),
                                             as_typed(rival->east->title))));
  } else if (is_another_place(best.north->name)) {
    account.warnings.push_back(
        fmt::format("The scene is taken from {}, though the name suggests another place. --lat and "
                    "--lon, or --location, name the right columns.",
                    best.title()));
  }
  return best;
}

// Columns of decimals that stay within a few degrees, whatever they are called.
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

}  // namespace

std::optional<formats::WrittenPoint> PositionSource::read(std::string_view north_cell,
                                                          std::string_view east_cell) const {
  if (east == nullptr) return formats::parse_point(north_cell);
  const std::optional<double> y = formats::parse_coordinate(north_cell);
  const std::optional<double> x = formats::parse_coordinate(east_cell);
  if (!x || !y) return std::nullopt;
  return formats::WrittenPoint{*y, *x};
}

std::optional<formats::WrittenPoint> PositionSource::sampled(std::size_t row) const {
  return read(north->cells[row], (east != nullptr ? east : north)->cells[row]);
}

std::vector<formats::WrittenPoint> PositionSource::points() const {
  std::vector<formats::WrittenPoint> found;
  for (std::size_t row = 0; row < north->cells.size(); ++row) {
    const auto point = sampled(row);
    if (point && std::max(std::abs(point->north), std::abs(point->east)) > 1) {
      found.push_back(*point);
    }
  }
  return found;
}

std::string PositionSource::title() const {
  return in_quotes(north->title) + (east != nullptr ? " and " + in_quotes(east->title) : "");
}

std::string PositionSource::as_written(const TableRow& row) const {
  std::string text(row.cell(north->index));
  if (east != nullptr && !text.empty()) text.append(", ").append(row.cell(east->index));
  return text;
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

// National and state grids keep both numbers positive, and so look like Web Mercator north and east
// of 0, 0. Only the file's own word or a known region can tell them apart.
std::optional<formats::CoordinateSystem> system_of(const formats::WrittenPoint& middle,
                                                   const LogSample& sample,
                                                   const LogOptions& options) {
  if (is_in_degrees(middle)) return formats::CoordinateSystem::kDegrees;
  if (sample.notes().is_mercator()) return formats::CoordinateSystem::kMercator;
  if (sample.notes().projection || std::max(std::abs(middle.north), std::abs(middle.east)) < 1e4)
    return std::nullopt;
  for (const auto system :
       {formats::CoordinateSystem::kMercator, formats::CoordinateSystem::kMicrodegrees}) {
    const std::optional<formats::Coordinates> position = formats::to_degrees(middle, system);
    if (!position || std::abs(position->lat) > 80) continue;
    const bool has_sign = middle.north < 0 || middle.east < 0;
    if (options.region ? options.region->contains(position->location()) : has_sign) return system;
  }
  return std::nullopt;
}

std::vector<PositionSource> find_sources(const LogSample& sample) {
  std::vector<PositionSource> sources;
  for (const SampledColumn& column : sample.columns()) {
    const Axis axis = axis_named(column.name);
    PositionSource source{&column};
    if (axis == Axis::kLatitude) source.east = partner_of(sample, column, Axis::kLongitude);
    if (axis == Axis::kY) source.east = partner_of(sample, column, Axis::kX);
    const std::size_t points = source.points().size();
    if (points > 0 && (source.east != nullptr || 10 * points >= column.filled()))
      sources.push_back(source);
  }
  return sources;
}

PositionSource choose_source(const LogSample& sample, const LogOptions& options,
                             LogAccount& account) {
  if (options.location) return {&sample.named("--location", *options.location)};
  if (!options.lat && !options.lon) {
    const std::optional<PositionSource> best = best_source(sample, options, account);
    if (best) return *best;
    // Columns with the right names and the wrong content are refused with what they hold.
    for (const auto& [north, east] :
         {std::pair(Axis::kLatitude, Axis::kLongitude), std::pair(Axis::kY, Axis::kX)}) {
      const PositionSource named{first_named(sample, north), first_named(sample, east)};
      if (named.north != nullptr && named.east != nullptr) return named;
    }
    for (const SampledColumn& column : sample.columns()) {
      if (column.filled() > 0 && column.count([](std::string_view cell) {
            return cell.starts_with("POINT");
          }) == column.filled())
        return {&column};
    }
    return source_by_content(sample, options);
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

}  // namespace sortie::calibrate
