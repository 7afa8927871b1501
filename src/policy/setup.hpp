#pragma once

#include <memory>

#include "policy/options.hpp"
#include "policy/ranking.hpp"

namespace sortie {

// The second stage that the options name, or none if they name a rule.
SecondStage make_second_stage(const System& system, const PolicyOptions& options);

// Only `itinerary` takes a second opinion, and not at the paper's settings.
std::optional<CoverModel> make_cover_model(const System& system, const PolicyOptions& options,
                                           const Sampling& sampling);

// The options' sample, with whatever they leave unset chosen to suit the system.
Sampling choose_sampling(const System& system, const PolicyOptions& options);

}  // namespace sortie
