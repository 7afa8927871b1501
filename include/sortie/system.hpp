#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "sortie/error.hpp"

namespace sortie::engine {
struct LoadedSystem;
}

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
  [[nodiscard]] const std::vector<std::filesystem::path>& files() const;

  // What looked wrong in the file but did not stop it from loading.
  [[nodiscard]] const std::vector<std::string>& warnings() const;

  // For Sortie's own use. It is no part of the interface, and may go.
  [[nodiscard]] const std::shared_ptr<const engine::LoadedSystem>& loaded() const {
    return loaded_;
  }

 private:
  System() = default;

  std::shared_ptr<const engine::LoadedSystem> loaded_;
};

}  // namespace sortie::api
