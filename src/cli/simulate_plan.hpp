#pragma once

#include <vector>

#include "cli/arguments.hpp"
#include "engine/loaded_system.hpp"
#include "study/study.hpp"

namespace sortie::cli {

// The flags that say what to simulate, besides the decision flags.
std::vector<Flag> plan_flags();

StudyPlan read_plan(const Arguments& arguments);

// --calls, and the flags that say how to read its log.
std::vector<Flag> replay_flags();

// With --calls, makes the plan replay the log, and says how that was read. The system must outlive
// the plan.
void plan_replay(const Arguments& arguments, const engine::LoadedSystem& system, StudyPlan& plan);

}  // namespace sortie::cli
