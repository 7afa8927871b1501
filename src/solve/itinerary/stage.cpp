#include "solve/itinerary/stage.hpp"

#include <utility>

#include "solve/itinerary/column_generation.hpp"

namespace sortie {

SecondStage make_itinerary_stage(const System& system, const itinerary::Options& options) {
  return [&system, options, geometry = Geometry(system)](
             const State& state, const Question& question, const Scenario& scenario,
             const Deadline& deadline) {
    return std::make_unique<itinerary::ColumnGeneration>(system, geometry, options, state, question,
                                                         scenario, deadline);
  };
}

}  // namespace sortie
