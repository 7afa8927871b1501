#pragma once

#include "io/json.hpp"
#include "study/comparison.hpp"

namespace sortie::report {

// The comparison in the format "sortie-study/1".
io::Json study_json(const Comparison& comparison);

}  // namespace sortie::report
