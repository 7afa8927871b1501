#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "audit/record.hpp"
#include "audit/system_copy.hpp"
#include "os/worker.hpp"

namespace sortie::audit {

// Appends records to a file, and keeps a copy of their systems beside it. Only its own threads
// touch the disk, so no wait here is long. Records that cannot be written
// are held, up to a limit, until they can. The file is opened anew for each record and locked, so
// it may be rotated, and shared by processes.
class Log {
 public:
  Log(std::filesystem::path path, Origin origin);

  // Starts to copy a system, so that this is done by the time of its first record.
  void prepare(std::shared_ptr<const SystemCopy> system);

  // Waits briefly for the write, unless the disk is already behind. Returns what is wrong, if
  // anything is, as a sentence for the user.
  std::optional<std::string> append(Record record, std::shared_ptr<const SystemCopy> system,
                                    os::Clock::time_point deadline);

  // Tries the held records again, if it is time to.
  void tend();

  // Makes a last, brief try. Returns a sentence if records are lost.
  std::optional<std::string> close();

 private:
  class Disk;

  void start_writing();
  void start_syncing();

  std::string name_;
  Origin origin_;
  std::shared_ptr<Disk> disk_;
  os::Worker writer_;
  os::Worker syncer_;  // Apart, since a sync takes far longer than a write.
  os::Clock::time_point last_try_;
  bool is_behind_ = false;
  bool needs_sync_ = false;
  std::size_t lost_ = 0;  // Since the last record that was taken.
};

}  // namespace sortie::audit
