#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "audit/system_copy.hpp"
#include "engine/loaded_system.hpp"

namespace sortie::audit {

struct FoundSystem {
  std::shared_ptr<const engine::LoadedSystem> loaded;
  std::string fingerprint;
};

// Finds the system of each record: in the copies beside the log, or else at its recorded path if
// the files there have not changed, or else it takes the one that the user gave.
class SystemFinder {
 public:
  explicit SystemFinder(const std::filesystem::path& log) : folders_(copies_folders_beside(log)) {}

  // Loads the user's system and returns its fingerprint. Throws InputError.
  std::string give(const std::filesystem::path& path);
  void use_only_given() { uses_only_given_ = true; }

  // For the `system` of a record. Throws an InputError if there is none to be had.
  std::shared_ptr<const FoundSystem> find(const Json& recorded);

 private:
  [[nodiscard]] std::shared_ptr<const FoundSystem> search(const Json& recorded) const;

  std::vector<std::filesystem::path> folders_;
  std::shared_ptr<const FoundSystem> given_;
  bool uses_only_given_ = false;
  // The last search, even if it found nothing.
  std::string last_sought_;
  std::shared_ptr<const FoundSystem> last_found_;
};

}  // namespace sortie::audit
