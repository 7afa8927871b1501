#include "formats/matrix_csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <span>

#include "formats/limits.hpp"
#include "text/csv_reader.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

using MatrixWords = std::span<const std::string_view>;

constexpr auto kOriginColumns = std::to_array<std::string_view>(
    {"from", "from_id", "originname", "origin_name", "origin", "origin_id", "originid", "source"});
constexpr auto kDestinationColumns =
    std::to_array<std::string_view>({"to", "to_id", "destinationname", "destination_name",
                                     "destination", "destination_id", "destinationid"});
constexpr auto kSecondsColumns = std::to_array<std::string_view>(
    {"seconds", "duration_s", "time_s", "travel_time_s", "duration", "total_seconds"});
constexpr auto kMinutesColumns =
    std::to_array<std::string_view>({"minutes", "duration_min", "time_min", "total_minutes"});
// ArcGIS's, whose unit is a setting.
constexpr auto kUsuallyMinutesColumns =
    std::to_array<std::string_view>({"total_time", "total_traveltime"});
constexpr auto kNameColumns = std::to_array<std::string_view>({"name", "id", "from", "origin"});
constexpr auto kNoRouteWords =
    std::to_array<std::string_view>({"null", "na", "n/a", "#n/a", "nan", "none", "inf"});

constexpr Seconds kNotGiven{-1};

bool is_among(std::string_view cell, MatrixWords words) {
  return std::ranges::any_of(words, [&](auto word) { return same_keyword(cell, word); });
}

class MatrixCsvReader {
 public:
  MatrixCsvReader(std::istream& input, const std::string& source_name, const MatrixPoints& points)
      : source_name_(source_name),
        points_(points),
        csv_(
            input, source_name, [&](MatrixWords cells) { return likeness(points, cells); },
            limits::kMatrixBytes),
        times_(points.size() * points.size(), kNotGiven),
        is_origin_(points.size(), false),
        is_destination_(points.size(), false) {}

  std::vector<Seconds> read(Findings& findings) {
    const std::optional<std::size_t> from = column(kOriginColumns);
    const std::optional<std::size_t> to = column(kDestinationColumns);
    from&& to ? read_long(*from, *to, findings) : read_wide();
    require_every_point(is_destination_, "to");
    require_every_point(is_origin_, "from");
    require_every_pair();
    if (!strangers_.empty()) {
      findings.warnings.emplace_back(fmt::format("{}: ignored {}{}, which the system does not have",
                                                 source_name_, in_quotes(*strangers_.begin()),
                                                 strangers_.size() > 1 ? " and other points" : ""));
    }
    return std::move(times_);
  }

 private:
  static std::size_t likeness(const MatrixPoints& points, MatrixWords cells) {
    const auto has = [&](MatrixWords words) {
      return std::ranges::any_of(cells, [&](auto cell) { return is_among(cell, words); });
    };
    if (has(kOriginColumns) && has(kDestinationColumns)) return points.size() + 1;
    std::set<PointIndex> named;
    for (const std::string_view cell : cells) {
      if (const std::optional<PointIndex> point = points.find(cell)) named.insert(*point);
    }
    return named.size();
  }

  [[nodiscard]] std::optional<std::size_t> column(MatrixWords names) const {
    for (const std::string_view name : names) {
      if (const std::optional<std::size_t> found = csv_.find_column(name)) return found;
    }
    return std::nullopt;
  }

  std::optional<PointIndex> point(std::string_view name) {
    const std::optional<PointIndex> found = points_.find(name);
    if (!found && strangers_.size() < limits::kMatrixPoints) strangers_.emplace(name);
    return found;
  }

  void check_width(std::size_t most) const {
    if (csv_.width() <= most) return;
    csv_.fail("more cells than the header has. Write decimals with a point, or quote them");
  }

  void read_long(std::size_t from_column, std::size_t to_column, Findings& findings) {
    const std::optional<std::size_t> in_seconds = column(kSecondsColumns);
    std::optional<std::size_t> values = in_seconds ? in_seconds : column(kMinutesColumns);
    if (!values && (values = column(kUsuallyMinutesColumns))) {
      findings.warnings.emplace_back(fmt::format(
          R"({}: {} is read as minutes, as ArcGIS usually gives it. Name it "minutes" or "seconds" to settle that)",
          source_name_, in_quotes(csv_.header()[*values])));
    }
    if (!values) csv_.fail(R"(no column of times. Name it "seconds" or "minutes")");
    while (csv_.next_row()) {
      check_width(csv_.header().size());
      if (csv_.cell(from_column).empty() || csv_.cell(to_column).empty()) continue;
      const std::optional<PointIndex> from = point(csv_.cell(from_column));
      const std::optional<PointIndex> to = point(csv_.cell(to_column));
      if (from && to) read_time(*from, *to, *values, in_seconds ? Seconds(1) : kMinute);
    }
  }

  void read_wide() {
    std::vector<std::string> header = csv_.header();
    // The origins come first, unless another column is headed as theirs.
    const std::optional<std::size_t> headed = column(kNameColumns);
    const std::size_t names = headed && !points_.find(header[*headed]) ? *headed : 0;
    // R leaves out the corner.
    if (!header.empty() && points_.find(header[names])) header.insert(header.begin(), "");
    std::vector<std::pair<std::size_t, PointIndex>> columns;
    for (std::size_t i = 0; i < header.size(); ++i) {
      if (i == names || header[i].empty()) continue;
      if (const std::optional<PointIndex> to = point(header[i])) columns.emplace_back(i, *to);
    }
    if (columns.empty()) {
      csv_.fail(
          "no header is found. Give the columns from,to,seconds, or a row and a column for "
          "each name that `sortie points` lists");
    }

    while (csv_.next_row()) {
      check_width(header.size());
      if (csv_.cell(names).empty()) continue;
      const std::optional<PointIndex> from = point(csv_.cell(names));
      if (!from) continue;
      for (const auto& [i, to] : columns) read_time(*from, to, i, Seconds(1));
    }
  }

  [[nodiscard]] std::string trip(PointIndex from, PointIndex to) const {
    return fmt::format("from {} to {}", points_.quoted(from), points_.quoted(to));
  }

  Seconds& time(PointIndex from, PointIndex to) {
    return times_[from.value() * points_.size() + to.value()];
  }

  void read_time(PointIndex from, PointIndex to, std::size_t cell, Seconds unit) {
    is_origin_[from] = true;
    is_destination_[to] = true;
    if (from == to) return;
    const std::optional<double> number = csv_.number(cell);
    const Seconds value = number ? without_rounding_error(unit * *number) : Seconds::infinite();
    if (number ? value < Seconds{} || value > kDay : !is_among(csv_.cell(cell), kNoRouteWords)) {
      csv_.fail(fmt::format(
          "the time {} is {}. Give up to a day as a plain number, such as 1234.5, or null for no "
          "route",
          trip(from, to), csv_.cell(cell).empty() ? "blank" : in_quotes(csv_.cell(cell))));
    }
    if (time(from, to) != kNotGiven && time(from, to) != value) {
      csv_.fail(fmt::format("a second, different time {}. Keep one", trip(from, to)));
    }
    time(from, to) = value;
  }

  void require_every_point(const IndexedVector<PointIndex, bool>& seen,
                           std::string_view direction) const {
    const auto first = std::find(seen.begin(), seen.end(), false);
    if (first == seen.end()) return;
    const PointIndex lacking(static_cast<std::size_t>(first - seen.begin()));
    const std::vector<std::string> others(strangers_.begin(), strangers_.end());
    std::optional<std::string> slip = nearest_name(points_.all()[lacking].name, others);
    if (!slip && !others.empty()) slip = others.front();
    throw InputError(fmt::format(
        "{}: no times {} {} of the {} points, such as {}{}. Give times both ways between all that "
        "`sortie points` lists",
        source_name_, direction, std::count(first, seen.end(), false), points_.size(),
        points_.quoted(lacking), slip ? ", though there is " + in_quotes(*slip) : ""));
  }

  void require_every_pair() {
    for (const PointIndex point : points_.all().indices()) time(point, point) = {};
    const auto first = std::find(times_.begin(), times_.end(), kNotGiven);
    if (first == times_.end()) return;
    const auto cell = static_cast<std::size_t>(first - times_.begin());
    throw InputError(
        fmt::format("{}: no time for {} of the trips, such as that {}. List each direction, with "
                    "null where there is no route",
                    source_name_, std::count(first, times_.end(), kNotGiven),
                    trip(PointIndex(cell / points_.size()), PointIndex(cell % points_.size()))));
  }

  const std::string& source_name_;
  const MatrixPoints& points_;
  CsvReader csv_;
  std::vector<Seconds> times_;
  IndexedVector<PointIndex, bool> is_origin_;
  IndexedVector<PointIndex, bool> is_destination_;
  std::set<std::string> strangers_;  // Names that are not those of points.
};

}  // namespace

std::vector<Seconds> read_matrix_csv(std::istream& input, const std::string& source_name,
                                     const MatrixPoints& points, Findings& findings) {
  return MatrixCsvReader(input, source_name, points).read(findings);
}

}  // namespace sortie::formats
