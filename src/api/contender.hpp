#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "policy/options.hpp"
#include "study/study.hpp"

namespace sortie::api {

// A policy as a study takes it.
Contender make_contender(std::string label, const PolicyOptions& options,
                         std::optional<std::chrono::milliseconds> deadline);

}  // namespace sortie::api
