#pragma once

#include <filesystem>

#include "engine/request.hpp"
#include "os/os.hpp"

namespace sortie::transport {

// What one reading of a state file found.
struct DroppedFile {
  DroppedFile(const std::filesystem::path& path, const os::FileStamp& stamp);

  // Whether a little patience may cure it: the JSON is sound as far as it goes, or it is locked.
  [[nodiscard]] bool may_be_unfinished() const;

  engine::Request request;
  Json source;  // Its name, size and digest, for the answer.
  bool is_unreadable = false;
};

}  // namespace sortie::transport
