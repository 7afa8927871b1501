#include "formats/matrix_points.hpp"

#include <map>
#include <set>

#include "text/text.hpp"

namespace sortie::formats {

MatrixPoints::MatrixPoints(const System& system) {
  for (const Zone& zone : system.zones) points_.add({zone.id, "zone", zone.centre});
  for (const Station& station : system.stations) {
    points_.add({station.id, "station", station.location});
  }
  for (const Hospital& hospital : system.hospitals) {
    points_.add({hospital.id, "hospital", hospital.location});
  }
  std::map<std::string, std::set<std::string_view>> kinds;
  for (const MatrixPoint& point : points_) kinds[keyword_form(point.name)].insert(point.kind);
  for (MatrixPoint& point : points_) {
    const std::string full_name = std::string(point.kind).append(":").append(point.name);
    if (kinds[keyword_form(point.name)].size() > 1) point.name = full_name;
    names_.add(point.name);
    full_names_.add(full_name);
  }
}

std::string MatrixPoints::quoted(PointIndex point) const { return in_quotes(points_[point].name); }

std::optional<PointIndex> MatrixPoints::find(std::string_view cell) const {
  std::optional<std::size_t> position = names_.match(cell);
  if (!position) position = full_names_.match(cell);
  if (!position) position = names_.match(without_zero_fraction(cell));
  // Our own list puts an apostrophe before a name that looks like a formula.
  if (!position && cell.starts_with('\'')) position = names_.match(cell.substr(1));
  if (!position) return std::nullopt;
  return PointIndex(*position);
}

}  // namespace sortie::formats
