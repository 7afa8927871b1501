#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lp/problem.hpp"

namespace sortie::lp {

struct MpsModel {
  Problem problem;        // Always a minimisation.
  bool maximise = false;  // If so, the problem's costs and offset are the file's, negated.
  IndexedVector<ColumnIndex, std::string> column_names;
  std::vector<std::string> warnings;  // Where the file could be meant another way.
};

// Reads the bytes of an MPS file in the fixed or the free layout. Throws an InputError that names
// the source and the line.
MpsModel read_mps(std::string_view bytes, std::string_view source_name);

}  // namespace sortie::lp
