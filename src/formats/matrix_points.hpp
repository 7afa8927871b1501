#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/system.hpp"
#include "text/id_table.hpp"

namespace sortie::formats {

struct MatrixPoint {
  std::string name;  // Its id, or "station:7" if a place of another kind has that id too.
  std::string_view kind;
  Location location;
};

// The points of a system's travel matrix, in its order: zones, stations, hospitals.
class MatrixPoints {
 public:
  explicit MatrixPoints(const System& system);

  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] const IndexedVector<PointIndex, MatrixPoint>& all() const { return points_; }
  [[nodiscard]] std::string quoted(PointIndex point) const;

  // The point that a cell names, by its name or as "kind:id".
  [[nodiscard]] std::optional<PointIndex> find(std::string_view cell) const;

 private:
  IndexedVector<PointIndex, MatrixPoint> points_;
  IdTable names_{"point"};
  IdTable full_names_{"point"};
};

// Between points that are close, a router may give a time a little under zero. Some write -1 for no
// route, so that is not taken for one.
inline Seconds without_rounding_error(Seconds time) {
  return time > Seconds(-1) && time < Seconds{} ? Seconds{} : time;
}

}  // namespace sortie::formats
