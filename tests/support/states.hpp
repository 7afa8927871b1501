#pragma once

#include "formats/limits.hpp"
#include "formats/state_reader.hpp"
#include "text/file.hpp"

// As read_state, but these throw the first InputError.
namespace sortie::formats {

inline LoadedState parse_state(const System& system, std::string_view text,
                               std::string_view source_name, const SiteCodes& codes = {}) {
  Findings findings;
  std::optional<LoadedState> loaded = read_state(system, text, source_name, findings, codes);
  findings.throw_if_failed();
  return *std::move(loaded);
}

inline LoadedState load_state(const System& system, const std::filesystem::path& path) {
  return parse_state(system, read_file(path, limits::kStateBytes), path_text(path));
}

}  // namespace sortie::formats
