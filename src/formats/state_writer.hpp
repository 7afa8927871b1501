#pragma once

#include <string>

#include "formats/site_codes.hpp"
#include "model/state.hpp"
#include "text/json.hpp"

namespace sortie::formats {

// The state as one line of JSON that read_state reads back, to a microsecond and a millimetre.
// Its clock is taken to count from Monday 2026-01-05 00:00. If the system has a time zone, whole
// weeks are left out, so that the state never meets a change of the clocks.
std::string state_json(const System& system, const State& state, const SiteCodes& codes = {});

// The `event` of that format.
Json event_json(const State& state);

}  // namespace sortie::formats
