#pragma once

#include <istream>
#include <string>
#include <vector>

#include "formats/matrix_points.hpp"
#include "text/findings.hpp"

namespace sortie::formats {

// Reads a travel matrix as Roads takes it, from a table with a row and a column for each point or
// with the columns from,to,seconds. Throws an InputError at the first fault.
std::vector<Seconds> read_matrix_csv(std::istream& input, const std::string& source_name,
                                     const MatrixPoints& points, Findings& findings);

}  // namespace sortie::formats
