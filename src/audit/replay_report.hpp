#pragma once

#include <string>

#include "audit/replay.hpp"

namespace sortie::audit {

// The format sortie-replay/1.
Json replay_json(const ReplayResult& result);

std::string replay_text(const ReplayResult& result);

}  // namespace sortie::audit
