#pragma once

#include <string>

#include "shadow/shadow.hpp"
#include "text/json.hpp"

namespace sortie::shadow {

// The format sortie-shadow/1.
Json shadow_json(const Result& result);

std::string shadow_text(const Result& result);

// One file, with no script.
std::string shadow_html(const Result& result);

}  // namespace sortie::shadow
