#pragma once

#include <vector>

#include "cli/arguments.hpp"
#include "sortie/system.hpp"
#include "study/study.hpp"

namespace sortie::cli {

// --calls, and the flags that say how to read its log.
std::vector<Flag> replay_flags();

// With --calls, makes the plan replay the log, and says how that was read. The system must outlive
// the plan.
void plan_replay(const Arguments& arguments, const api::System& system, StudyPlan& plan);

}  // namespace sortie::cli
