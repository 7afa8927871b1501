#pragma once

#include <string>

#include "model/state.hpp"
#include "text/json.hpp"

namespace sortie::formats {

// The state as one line of JSON that read_state reads back, to a microsecond and a millimetre.
// Its clock is taken to count from Monday 2026-01-05 00:00.
std::string state_json(const System& system, const State& state);

// The `event` of that format.
Json event_json(const State& state);

}  // namespace sortie::formats
