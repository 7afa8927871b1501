#include "engine/request.hpp"

#include <sstream>

#include "formats/state_tables.hpp"

namespace sortie::engine {

std::optional<formats::LoadedState> Request::read(const System& system,
                                                  const formats::SiteCodes& codes,
                                                  Findings& findings) const {
  if (refusal) {
    findings.errors.push_back(*refusal);
    return std::nullopt;
  }
  if (!tables) return formats::read_state(system, file.bytes, file.name, findings, codes);
  formats::StateTables held{path_from_utf8(file.name), {}, tables->time, tables->event};
  if (tables->calls) held.calls = path_from_utf8(tables->calls->name);
  if (tables->hospitals) held.hospitals = path_from_utf8(tables->hospitals->name);
  held.open = [this](std::string_view role, const std::filesystem::path& /*path*/) {
    const std::optional<GivenFile>& other = role == "calls" ? tables->calls : tables->hospitals;
    return std::make_unique<std::istringstream>((role == "units" ? file : *other).bytes);
  };
  return formats::read_state(system, held, findings, codes);
}

}  // namespace sortie::engine
