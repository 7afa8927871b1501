#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/matrix_points.hpp"
#include "text/findings.hpp"

namespace sortie::formats {

// Reads a travel matrix as Roads takes it, from the saved response of OSRM, openrouteservice,
// Valhalla or GraphHopper. Throws an InputError at the first fault, and warns if its waypoints do
// not lie at the points.
std::vector<Seconds> read_matrix_osrm(std::string_view bytes, const std::string& source_name,
                                      const MatrixPoints& points, Findings& findings);

}  // namespace sortie::formats
