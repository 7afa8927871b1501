#pragma once

#include <memory>

#include "solve/stage/second_stage.hpp"

namespace sortie {

// The continuous relaxation of the paper's arc model, with periods of length `step`. The system
// must outlive the result. docs/arc-model.md states the model.
SecondStage make_arc_stage(const System& system, Seconds step);

}  // namespace sortie
