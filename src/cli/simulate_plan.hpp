#pragma once

#include <vector>

#include "cli/arguments.hpp"
#include "study/study.hpp"

namespace sortie::cli {

// The flags that say what to simulate, besides the decision flags.
std::vector<Flag> plan_flags();

StudyPlan read_plan(const Arguments& arguments);

}  // namespace sortie::cli
