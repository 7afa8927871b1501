#pragma once

#include <optional>
#include <string>

#include "formats/state_reader.hpp"
#include "text/findings.hpp"
#include "text/json.hpp"

namespace sortie::render {

// What could be read of a system and a state, and all that was wrong with them.
struct Checked {
  std::optional<System> system;
  formats::SiteCodes codes;
  std::optional<formats::LoadedState> state;
  Findings findings;
};

// The format sortie-check/1. With errors it is sortie-error/1, with the same further fields.
Json check_json(const Checked& checked);

std::string check_text(const Checked& checked);

}  // namespace sortie::render
