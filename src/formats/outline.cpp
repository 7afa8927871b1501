#include "formats/outline.hpp"

#include <algorithm>
#include <cmath>

#include "text/text.hpp"

namespace sortie::formats {
namespace {

// "lon lat", perhaps with a height.
std::optional<Coordinates> parse_vertex(std::string_view text) {
  text = trim(text);
  const std::string_view east = text.substr(0, text.find(' '));
  text = trim(text.substr(east.size()));
  const std::optional<double> x = parse_number(east);
  const std::optional<double> y = parse_number(text.substr(0, text.find(' ')));
  if (!x || !y) return std::nullopt;
  const bool is_degrees = std::abs(*x) <= 180 && std::abs(*y) < 90;
  return is_degrees ? Coordinates{*y, *x} : to_degrees({*y, *x}, CoordinateSystem::kMercator);
}

}  // namespace

void Outline::Span::take_in(double value) {
  low = std::min(low, value);
  high = std::max(high, value);
}

std::optional<Outline> Outline::parse(std::string_view text) {
  if (keyword_form(text.substr(0, text.find('('))).find("polygon") == std::string::npos)
    return std::nullopt;
  Outline outline;
  for (std::size_t close = 0; (close = text.find(')')) != std::string_view::npos;
       text.remove_prefix(close + 1)) {
    const std::size_t open = text.rfind('(', close);
    if (open == std::string_view::npos) continue;
    std::vector<Coordinates> ring;
    for (std::size_t at = open + 1; at < close;) {
      const std::string_view rest = text.substr(at, close - at);
      const std::string_view written = rest.substr(0, rest.find(','));
      const std::optional<Coordinates> vertex = parse_vertex(written);
      if (!vertex) return std::nullopt;
      ring.push_back(*vertex);
      at += written.size() + 1;
    }
    outline.add_ring(ring);
  }
  // A spreadsheet cuts a long cell short.
  if (!trim(text).empty()) return std::nullopt;
  outline.measure();
  return outline.area_km2_ > 0 ? std::optional(std::move(outline)) : std::nullopt;
}

double Outline::unwrapped(double lon) const {
  if (edges_.empty()) return lon;
  const double beyond = lon - edges_.front().from.lon;
  return std::abs(beyond) <= 180 ? lon : lon - std::copysign(360, beyond);
}

void Outline::add_ring(const std::vector<Coordinates>& ring) {
  for (std::size_t i = 0; i < ring.size(); ++i) {
    if (edges_.size() % kEdgesInRun == 0) run_lats_.push_back({90, -90});
    Edge& edge = edges_.emplace_back(Edge{ring[i], ring[(i + 1) % ring.size()]});
    for (Coordinates* end : {&edge.from, &edge.to}) {
      end->lon = unwrapped(end->lon);
      run_lats_.back().take_in(end->lat);
      lats_.take_in(end->lat);
      lons_.take_in(end->lon);
    }
  }
}

std::vector<double> Outline::crossings(double lat) const {
  std::vector<double> lons;
  for (std::size_t run = 0; run < run_lats_.size(); ++run) {
    if (!run_lats_[run].holds(lat)) continue;
    for (std::size_t i = run * kEdgesInRun; i < std::min(edges_.size(), (run + 1) * kEdgesInRun);
         ++i) {
      const auto& [from, to] = edges_[i];
      if ((from.lat > lat) == (to.lat > lat)) continue;
      lons.push_back(from.lon + (to.lon - from.lon) * (lat - from.lat) / (to.lat - from.lat));
    }
  }
  return lons;
}

bool Outline::contains(const Coordinates& position) const {
  const double lon = unwrapped(position.lon);
  if (!lats_.holds(position.lat) || !lons_.holds(lon)) return false;
  return std::ranges::count_if(crossings(position.lat), [&](double each) { return each > lon; }) %
             2 ==
         1;
}

// By thin strips from west to east, which needs no telling of holes from parts.
void Outline::measure() {
  constexpr int kStrips = 200;
  const double step = (lats_.high - lats_.low) / kStrips;
  std::vector<Coordinates> middles;
  Coordinates sum;
  double degrees = 0;
  for (int strip = 0; strip < kStrips && step > 0; ++strip) {
    const double lat = lats_.low + (strip + 0.5) * step;
    std::vector<double> lons = crossings(lat);
    std::ranges::sort(lons);
    for (std::size_t i = 0; i + 1 < lons.size(); i += 2) {
      const double width = lons[i + 1] - lons[i];
      const Coordinates middle{lat, lons[i] + width / 2};
      sum = {sum.lat + width * lat, sum.lon + width * middle.lon};
      degrees += width;
      if (middles.size() < std::size_t{100} * kStrips) middles.push_back(middle);
    }
  }
  if (degrees <= 0) return;
  centre_ = {sum.lat / degrees, sum.lon / degrees};
  constexpr double kSmall = 0.01;
  const auto km_a_degree = [&](const Coordinates& to) {
    return distance_km(centre_.location(), to.location()) / kSmall;
  };
  area_km2_ = degrees * km_a_degree({centre_.lat, centre_.lon + kSmall}) * step *
              km_a_degree({centre_.lat + kSmall, centre_.lon});
  if (!contains(centre_)) {
    centre_ = *std::ranges::min_element(middles, {}, km_a_degree);
  }
  centre_.lon = std::remainder(centre_.lon, 360);
}

}  // namespace sortie::formats
