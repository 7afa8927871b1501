#include "engine/loaded_system.hpp"

#include "formats/system_reader.hpp"

namespace sortie::engine {

std::shared_ptr<const LoadedSystem> load_system(
    const std::filesystem::path& path, const formats::FileOpener& open,
    const std::optional<std::filesystem::path>& roster) {
  auto loaded = std::make_shared<LoadedSystem>();
  const auto note_and_open = [&](std::string_view role, const std::filesystem::path& file) {
    loaded->files.push_back(file);
    return open(role, file);
  };
  Findings findings;
  std::optional<System> model =
      formats::read_system(path, findings, &loaded->codes, note_and_open, true, roster);
  findings.throw_if_failed();
  loaded->model = *std::move(model);
  loaded->warnings = findings.warning_messages();
  loaded->caveats = std::move(findings.caveats);
  return loaded;
}

}  // namespace sortie::engine
