#pragma once

#include <string>

#include "study/comparison.hpp"

namespace sortie::render {

// The comparison as tables for a terminal. With several fleet sizes it leaves out the call types.
std::string study_text(const Comparison& comparison);

}  // namespace sortie::render
