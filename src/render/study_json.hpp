#pragma once

#include "study/comparison.hpp"
#include "text/json.hpp"

namespace sortie::render {

// The comparison in the format "sortie-study/1".
Json study_json(const Comparison& comparison);

}  // namespace sortie::render
