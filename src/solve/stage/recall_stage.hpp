#pragma once

#include "solve/stage/second_stage.hpp"

namespace sortie {

// Lets any second stage value diversions and swaps. The alternatives that recall one unit are put
// to it as a question of their own, about the state in which that unit is free and its call waits
// again. All the questions share the scenario, and the call keeps its draws.
//
// The stage that is wrapped never sees a recall. The system must outlive the result.
SecondStage with_recalls(const System& system, SecondStage stage);

}  // namespace sortie
