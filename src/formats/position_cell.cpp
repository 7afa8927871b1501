#include "formats/position_cell.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/elementary.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

// Such as 37°43'55.2", without a sign. The first number must have a degree sign after it.
std::optional<double> parse_sexagesimal(std::string_view text) {
  constexpr std::string_view kNumeric = "0123456789.,";
  const std::size_t mark = text.find_first_not_of(kNumeric);
  if (mark == std::string_view::npos || !text.substr(mark).starts_with("\xC2\xB0")) return {};
  double degrees = 0;
  for (const double parts : {1.0, 60.0, 3600.0}) {
    const std::string_view digits = text.substr(0, text.find_first_not_of(kNumeric));
    const std::optional<double> value = parse_decimal(digits);
    if (!value) return std::nullopt;
    degrees += *value / parts;
    const std::size_t next = text.find_first_of(kNumeric, digits.size());
    if (next == std::string_view::npos) return degrees;
    text.remove_prefix(next);
  }
  return std::nullopt;
}

// Splits at the first mark that leaves a coordinate on each side, so decimal commas survive.
std::optional<WrittenPoint> parse_pair(std::string_view text) {
  for (const std::string_view mark : {";", ", ", ",", " "}) {
    const std::size_t at = text.find(mark);
    if (at == std::string_view::npos) continue;
    const std::string_view rest = trim(text.substr(at + mark.size()));
    if (mark == "," && rest.find(',') != std::string_view::npos) continue;
    const std::optional<double> first = parse_coordinate(trim(text.substr(0, at)));
    const std::optional<double> second = first ? parse_coordinate(rest) : std::nullopt;
    if (!second) continue;
    // Two small whole numbers are more likely an address, or one number with a decimal comma.
    constexpr double kFewestMetres = 1e4;
    const bool is_metres =
        mark != "," && std::min(std::abs(*first), std::abs(*second)) > kFewestMetres;
    if (is_metres || *first != std::floor(*first) || *second != std::floor(*second)) {
      return WrittenPoint{*first, *second};
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> parse_coordinate(std::string_view text) {
  if (const std::optional<double> plain = parse_decimal(text)) return plain;
  constexpr std::string_view kCompass = "NESW";
  const std::string narrow = in_plain_characters(text);
  text = narrow;
  double sign = 1;
  // As accountants' formats write a negative number.
  const bool is_bracketed = text.starts_with('(') && text.ends_with(')');
  if (is_bracketed || text.ends_with('-')) {
    text = is_bracketed ? text.substr(1, text.size() - 2) : text.substr(0, text.size() - 1);
    sign = -1;
  }
  for (const std::string_view minus : {"-", "\xE2\x88\x92"}) {
    if (!text.starts_with(minus)) continue;
    text.remove_prefix(minus.size());
    sign = -1;
  }
  if (text.empty()) return std::nullopt;
  const bool leads = kCompass.find(text.front()) != std::string_view::npos;
  const std::size_t point = kCompass.find(leads ? text.front() : text.back());
  if (point != std::string_view::npos) {
    text = trim(text.substr(leads ? 1 : 0, text.size() - 1));
    if (point >= 2) sign = -1;
  }
  std::optional<double> size = parse_decimal(text);
  if (!size) size = parse_sexagesimal(text);
  if (!size) return std::nullopt;
  return sign * std::abs(*size);
}

std::optional<WrittenPoint> parse_point(std::string_view text) {
  const std::size_t open = text.find_last_of("([");
  if (open == std::string_view::npos) return parse_pair(text);
  const std::size_t close = text.find_first_of(")]", open);
  if (close == std::string_view::npos) return std::nullopt;
  const std::string_view inside = trim(text.substr(open + 1, close - open - 1));
  const std::string before = keyword_form(trim(text.substr(0, open)));
  if ((before.ends_with("point") || before.ends_with("point_z")) &&
      inside.find(',') == std::string_view::npos) {
    const std::string_view rest = trim(inside.substr(std::min(inside.find(' '), inside.size())));
    const std::optional<double> east = parse_number(inside.substr(0, inside.find(' ')));
    const std::optional<double> north = parse_number(rest.substr(0, rest.find(' ')));
    return east && north ? std::optional(WrittenPoint{*north, *east}) : std::nullopt;
  }
  std::optional<WrittenPoint> point = parse_pair(inside);
  if (point && text[open] == '[') std::swap(point->north, point->east);
  return point;
}

std::optional<Coordinates> to_degrees(const WrittenPoint& point, CoordinateSystem system) {
  constexpr double kMercatorRadius = 6'378'137;
  constexpr double kDegreesPerRadian = 180 / std::numbers::pi;
  Coordinates position{point.north, point.east};
  if (system == CoordinateSystem::kMicrodegrees) position = {point.north / 1e6, point.east / 1e6};
  if (system == CoordinateSystem::kMercator) {
    position = {
        kDegreesPerRadian *
            elementary::atan2(std::sinh(std::clamp(point.north / kMercatorRadius, -99.0, 99.0)), 1),
        kDegreesPerRadian * point.east / kMercatorRadius};
  }
  const double lat = std::abs(position.lat);
  const double lon = std::abs(position.lon);
  // All that lies within a degree of 0, 0 is sea.
  if (lat >= 90 || lon > 180 || std::max(lat, lon) <= 1) return std::nullopt;
  return position;
}

}  // namespace sortie::formats
