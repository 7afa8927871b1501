#pragma once

#include <optional>
#include <string>

#include "io/findings.hpp"
#include "io/json.hpp"
#include "io/state_reader.hpp"

namespace sortie::report {

// What could be read of a system and a state, and all that was wrong with them.
struct Checked {
  std::optional<System> system;
  std::optional<io::LoadedState> state;
  io::Findings findings;
};

// The format sortie-check/1. With errors it is sortie-error/1, with the same further fields.
io::Json check_json(const Checked& checked);

std::string check_text(const Checked& checked);

}  // namespace sortie::report
