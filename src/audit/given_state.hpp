#pragma once

#include <optional>
#include <string>

#include "io/json.hpp"
#include "io/state_reader.hpp"

namespace sortie::audit {

struct GivenFile {
  std::string name;  // For messages.
  std::string bytes;
};

// A state exactly as it came, good or bad, so that reading it again gives the same outcome.
struct GivenState {
  // The rest of a state that comes as CSV.
  struct Tables {
    std::optional<GivenFile> calls;
    std::optional<std::string> time;
    io::Json event;
  };

  GivenFile file;  // The JSON, or the table of units.
  std::optional<Tables> tables;
  std::optional<InputError> refusal;  // Why there are no bytes: unreadable, or too many.

  // Empty after any error.
  std::optional<io::LoadedState> read(const System& system, const io::SiteCodes& codes,
                                      io::Findings& findings) const;
  // Throws the first InputError.
  [[nodiscard]] io::LoadedState load(const System& system, const io::SiteCodes& codes) const;
};

// The `state` of a record, and back. The latter is empty for a refused state, and throws an
// InputError for a damaged one.
io::Json given_state_json(const GivenState& state);
std::optional<GivenState> given_state_from(const io::Json& json);

}  // namespace sortie::audit
