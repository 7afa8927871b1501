#pragma once

#include <optional>
#include <string>

#include "formats/state_reader.hpp"
#include "text/json.hpp"

namespace sortie::engine {

struct GivenFile {
  std::string name;  // For messages.
  std::string bytes;
};

// A state exactly as it came, good or bad, so that reading it again gives the same outcome.
struct Request {
  // The rest of a state that comes as CSV.
  struct Tables {
    std::optional<GivenFile> calls;
    std::optional<std::string> time;
    Json event;
    std::optional<GivenFile> hospitals{};
  };

  GivenFile file;  // The JSON, or the table of units.
  std::optional<Tables> tables;
  std::optional<InputError> refusal;  // Why there are no bytes: unreadable, or too many.

  // Empty after any error.
  std::optional<formats::LoadedState> read(const System& system, const formats::SiteCodes& codes,
                                           Findings& findings) const;
};

}  // namespace sortie::engine
