#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "sortie/error.hpp"

namespace sortie {
struct System;
namespace formats {
struct SiteCodes;
}
}  // namespace sortie

namespace sortie::api {

// A service's stations, hospitals, call types and demand. It never changes once loaded, so copies
// are cheap and any number of threads may share it.
class System {
 public:
  // Reads a system file and its demand table. Throws InputError.
  [[nodiscard]] static System load(const std::filesystem::path& path);

  // It has no moves, so that there is no such thing as an empty system.
  System(const System&) = default;
  System& operator=(const System&) = default;

  [[nodiscard]] const std::string& name() const;

  // The files that it was read from: the system file, and the tables that this names.
  [[nodiscard]] const std::vector<std::filesystem::path>& files() const { return files_; }

  // What looked wrong in the file but did not stop it from loading.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  // For Sortie's own use. These are no part of the interface, and may go.
  [[nodiscard]] const sortie::System& model() const { return *model_; }
  [[nodiscard]] const formats::SiteCodes& codes() const { return *codes_; }

 private:
  System() = default;

  std::shared_ptr<const sortie::System> model_;
  std::shared_ptr<const formats::SiteCodes> codes_;
  std::vector<std::filesystem::path> files_;
  std::vector<std::string> warnings_;
};

}  // namespace sortie::api
