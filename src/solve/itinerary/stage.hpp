#pragma once

#include <memory>

#include "solve/itinerary/options.hpp"
#include "solve/stage/second_stage.hpp"

namespace sortie {

// The paper's itinerary model, solved by column generation. The system must outlive it.
std::unique_ptr<SecondStage> make_itinerary_stage(const System& system,
                                                  itinerary::Options options = {});

}  // namespace sortie
