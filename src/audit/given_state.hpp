#pragma once

#include <optional>
#include <string>

#include "formats/state_reader.hpp"
#include "text/json.hpp"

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
    Json event;
  };

  GivenFile file;  // The JSON, or the table of units.
  std::optional<Tables> tables;
  std::optional<InputError> refusal;  // Why there are no bytes: unreadable, or too many.

  // Empty after any error.
  std::optional<formats::LoadedState> read(const System& system, const formats::SiteCodes& codes,
                                           Findings& findings) const;
  // Throws the first InputError.
  [[nodiscard]] formats::LoadedState load(const System& system,
                                          const formats::SiteCodes& codes) const;
};

// The `state` of a record, and back. The latter is empty for a refused state, and throws an
// InputError for a damaged one.
Json given_state_json(const GivenState& state);
std::optional<GivenState> given_state_from(const Json& json);

}  // namespace sortie::audit
