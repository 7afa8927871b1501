#pragma once

#include <span>

#include "model/state.hpp"

namespace sortie::explain {

// The calls expected in the next hour in the zones that no rival reaches as soon as `post` does.
double calls_covered(const System& system, Seconds now, const Location& post,
                     std::span<const Location> rivals);

}  // namespace sortie::explain
