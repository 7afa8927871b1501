#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "formats/file_opener.hpp"
#include "formats/site_codes.hpp"
#include "model/system.hpp"

namespace sortie::engine {

struct LoadedSystem {
  System model;
  formats::SiteCodes codes;
  std::vector<std::filesystem::path> files;  // The system file, and the tables that it names.
  std::vector<std::string> warnings;
  std::vector<std::string> caveats;  // The warnings that every decision repeats.
};

// A `roster` takes the place of any that the file names. Throws the first InputError.
std::shared_ptr<const LoadedSystem> load_system(
    const std::filesystem::path& path, const formats::FileOpener& open = formats::open_from_disk,
    const std::optional<std::filesystem::path>& roster = {});

}  // namespace sortie::engine
