#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "formats/matrix_points.hpp"
#include "text/findings.hpp"

namespace sortie::formats {

// What a travel matrix looks like. Speeds are in a straight line, between points that are not
// close.
struct MatrixSurvey {
  using Trip = std::pair<PointIndex, PointIndex>;

  std::size_t missing_routes = 0;
  Trip first_missing;
  Seconds longest;
  std::optional<double> median_speed_kmh;
  std::size_t too_fast = 0;  // Trips that no road vehicle could make.
  Trip fastest;
  std::optional<double> correlation;  // Of time with distance, if there are enough points to tell.
};

MatrixSurvey survey_matrix(const Roads& roads);

// The signs of a mistake in making the matrix, each with its cure.
struct MatrixDoubts {
  std::optional<std::string> times;   // They look wrong as a whole.
  std::optional<std::string> routes;  // Some are missing.
};
MatrixDoubts matrix_doubts(const Roads& roads, const MatrixPoints& points);

// Warns of the matrix's times, both now and in every decision that rests on them.
void doubt_times(std::string_view doubt, std::string_view source_name, const std::string& path,
                 Findings& findings);

}  // namespace sortie::formats
