#pragma once

#include <memory>

#include "solve/itinerary/options.hpp"
#include "solve/stage/second_stage.hpp"

namespace sortie {

// The paper's itinerary model, solved by column generation. The system must outlive it.
SecondStage make_itinerary_stage(const System& system, const itinerary::Options& options = {});

}  // namespace sortie
