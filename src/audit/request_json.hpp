#pragma once

#include <optional>

#include "engine/request.hpp"

namespace sortie::audit {

// The `state` of a record, and back. The latter is empty for a refused state, and throws an
// InputError for a damaged one.
Json request_json(const engine::Request& request);
std::optional<engine::Request> request_from(const Json& json);

}  // namespace sortie::audit
