#include "formats/matrix_osrm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/limits.hpp"
#include "formats/matrix_survey.hpp"
#include "text/encoding.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

// Keeps what matters of a response as the parser passes over it. A tree of the whole document would
// take ten times the memory.
class OsrmTable {
 public:
  OsrmTable(const std::string& source_name, const MatrixPoints& points)
      : source_name_(source_name), points_(points) {}

  bool null() { return is_at_time() ? add_time(Seconds::infinite()) : true; }
  bool boolean(bool value) { return other_value(value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return number(static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) { return number(static_cast<double>(value)); }
  bool number_float(double value, const std::string& /*spelling*/) { return number(value); }
  bool string(const std::string& text) {
    if (is_in("code")) code_ = text;
    if (is_in("message") || (is_in("error") && (depth_ == 1 || inner_key_ == "message")))
      message_ = text;
    return other_value(in_quotes(text));
  }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) {
    if (is_in("sources_to_targets") && (depth_ == 1 || depth_ == rows_depth_ + 1)) return open();
    return other_value("an object") && open();
  }
  bool start_array(std::size_t /*size*/) {
    const bool is_table =
        depth_ == 1 ? is_in("durations") || is_in("times") || is_in("sources_to_targets")
                    : depth_ == 2 && is_in("sources_to_targets") && inner_key_ == "durations";
    if (is_table && widths_.empty()) {
      rows_depth_ = depth_ + 1;
    } else if (rows_depth_ > 0 && depth_ == rows_depth_) {
      add_row();
    } else {
      other_value("a list");
    }
    if (is_in("fallback_speed_cells") && depth_ == kInList) ++estimates_;
    return open();
  }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool key(const std::string& name) {
    (depth_ == 1 ? member_ : inner_key_) = name;
    return true;
  }
  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) {
    fail(fmt::format("not valid JSON at byte {}. Save the router's response whole and unchanged",
                     position));
  }

  std::vector<Seconds> finish(Findings& findings) {
    if (!code_.empty() && code_ != "Ok") {
      fail(fmt::format("the router answered {}, {}. {}", in_quotes(code_), whole_message(),
                       code_ == "TooBig"
                           ? fmt::format("Start it with --max-table-size {}", points_.size())
                           : "Mend the request and ask again"));
    }
    if (widths_.empty() && !message_.empty()) {
      fail(fmt::format("the router answered {}. Mend the request and ask again", whole_message()));
    }
    if (widths_.empty()) {
      fail(
          R"(no "durations" or "times". Save the response of the router's table or matrix service)");
    }
    const std::size_t size = points_.size();
    const auto odd = std::ranges::find_if(widths_, [&](std::size_t each) { return each != size; });
    if (widths_.size() != size || odd != widths_.end()) {
      fail(
          fmt::format("the durations are {} by {}, but the system has {} points. Ask the router "
                      "again for what `sortie points --as osrm` lists",
                      widths_.size(), odd != widths_.end() ? *odd : size, size));
    }
    if (!warn_of_strays(sources_, "source", findings)) {
      warn_of_strays(destinations_, "destination", findings);
    }
    if (estimates_ > 0) {
      doubt_times(fmt::format("the router found no route for {} of the trips, and its "
                              "fallback_speed hides that. Ask again without it",
                              estimates_),
                  source_name_, {}, findings);
    }
    return std::move(times_);
  }

 private:
  static constexpr std::size_t kInList = 2;  // The depth within a list that the root holds.

  [[nodiscard]] bool is_in(std::string_view member) const { return member_ == member; }

  bool open() {
    if (++depth_ > limits::kJsonDepth) fail("nested too deeply. Check that it is the right file");
    return true;
  }
  bool close() {
    if (--depth_ < rows_depth_) rows_depth_ = 0;
    return true;
  }

  bool number(double value) {
    if (is_at_time()) {
      const Seconds time = without_rounding_error(Seconds(value));
      if (time < Seconds{} || time > kDay) fail_in_durations(fmt::format("{}", value));
      return add_time(time);
    }
    if (depth_ == kInList + 2 && inner_key_ == "location") {
      if (is_in("sources")) add_coordinate(sources_, value);
      if (is_in("destinations")) add_coordinate(destinations_, value);
    }
    return true;
  }

  // Valhalla's long form has an object for each trip.
  [[nodiscard]] bool is_at_time() const {
    return rows_depth_ > 0 &&
           (depth_ <= rows_depth_ + 1 || (depth_ == rows_depth_ + 2 && inner_key_ == "time"));
  }

  bool other_value(std::string_view found) {
    if (is_at_time()) fail_in_durations(found);
    return true;
  }

  [[nodiscard]] std::string whole_message() const {
    constexpr std::size_t kLongest = 300;
    return fmt::format("\"{}\"", printable(decode_text(message_.substr(0, kLongest))));
  }

  void add_row() {
    if (widths_.size() == limits::kMatrixPoints) {
      fail(
          fmt::format("more than the limit of {} rows of durations. Ask the router again for what "
                      "`sortie points --as osrm` lists",
                      limits::kMatrixPoints));
    }
    widths_.push_back(0);
  }

  // One too many is enough to show that they are not those of the points.
  void add_coordinate(std::vector<double>& coordinates, double value) const {
    if (coordinates.size() <= 2 * points_.size()) coordinates.push_back(value);
  }

  bool add_time(Seconds time) {
    if (depth_ == rows_depth_) fail_in_durations("no list");
    ++widths_.back();
    if (times_.size() < points_.size() * points_.size()) times_.push_back(time);
    return true;
  }

  // A router moves each point onto a road, but seldom far. Coordinates are longitude first.
  bool warn_of_strays(const std::vector<double>& coordinates, std::string_view noun,
                      Findings& findings) const {
    constexpr double kFarKm = 1;
    constexpr double kAtPointKm = 0.1;
    if (coordinates.size() != 2 * points_.size()) return false;
    std::size_t strays = 0;
    std::string example;
    for (const PointIndex point : points_.all().indices()) {
      const std::size_t i = point.value();
      const Location waypoint = Location::from_degrees(coordinates[2 * i + 1], coordinates[2 * i]);
      const auto km_to = [&](const MatrixPoint& other) {
        return distance_km(waypoint, other.location);
      };
      const double km = km_to(points_.all()[point]);
      if (km <= 2 * kAtPointKm) continue;
      const MatrixPoint& nearest = *std::ranges::min_element(points_.all(), {}, km_to);
      const bool is_another = km_to(nearest) < kAtPointKm;
      if ((km < kFarKm && !is_another) || ++strays > 1) continue;
      example = fmt::format("{} {} is {:.1f} km from {}{}", noun, i, km, points_.quoted(point),
                            is_another ? ", at " + in_quotes(nearest.name) : "");
    }
    if (strays == 0) return false;
    doubt_times(
        fmt::format(
            "{} of the {}s are not at their points: {}. Check that the router has this region's "
            "map, and was asked in the order of `sortie points --as osrm`, longitude first",
            strays, noun, example),
        source_name_, {}, findings);
    return true;
  }

  [[noreturn]] void fail_in_durations(std::string_view found) const {
    const bool is_in_row = depth_ > rows_depth_;
    const std::size_t row = widths_.size() - (is_in_row ? 1 : 0);
    std::string place = fmt::format("durations[{}]", row);
    if (is_in_row && std::max(row, widths_.back()) < points_.size()) {
      place += fmt::format("[{}], from {} to {}", widths_.back(), points_.quoted(PointIndex(row)),
                           points_.quoted(PointIndex(widths_.back())));
    }
    fail(fmt::format(
        "{}: found {}. A row must be a list, of seconds from 0 to {} or null for no route", place,
        found, kDay.value()));
  }
  [[noreturn]] void fail(std::string_view problem) const {
    throw InputError(fmt::format("{}: {}", source_name_, problem));
  }

  const std::string& source_name_;
  const MatrixPoints& points_;
  std::size_t depth_ = 0;
  std::size_t rows_depth_ = 0;  // The depth within the list of rows, while in it.
  std::string member_;          // Of the root.
  std::string inner_key_;
  std::string code_;
  std::string message_;
  std::vector<std::size_t> widths_;
  std::vector<Seconds> times_;
  std::vector<double> sources_;
  std::vector<double> destinations_;
  std::size_t estimates_ = 0;
};

}  // namespace

std::vector<Seconds> read_matrix_osrm(std::string_view bytes, const std::string& source_name,
                                      const MatrixPoints& points, Findings& findings) {
  OsrmTable table(source_name, points);
  const std::string text = decode_text(bytes);
  nlohmann::json::sax_parse(text, &table);
  return table.finish(findings);
}

}  // namespace sortie::formats
