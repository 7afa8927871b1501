#pragma once

#include <filesystem>
#include <functional>
#include <list>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "os/os.hpp"
#include "os/worker.hpp"

namespace sortie::transport {

// Finds the files of a folder that are new or have changed, and queues their names. It polls, since
// shares give no notices that can be relied on, and it compares stamps only for equality, since
// clocks differ. So that a folder with months of files stays cheap, a look
//   - lists the names only when the folder itself changes, and ever more seldom after that,
//   - checks the few files that changed last, and
//   - spends a moment on a rolling check of all the others.
class Inbox {
 public:
  using NameFilter = std::function<bool(std::string_view)>;

  // Files are taken oldest first while no more than `most_in_order` wait. More become a backlog,
  // which is taken newest first, and only when no later file waits.
  Inbox(std::filesystem::path folder, NameFilter wanted, std::size_t most_in_order);

  // Throws std::system_error if the folder cannot be listed.
  void look();

  std::optional<std::string> take();
  // Queues a file again, behind the fresh ones.
  void put_back(const std::string& name);
  // Notes the version of a file that is being dealt with, so that only a later one is queued.
  void note(const std::string& name, const os::FileStamp& stamp);

 private:
  struct Known {
    std::uint64_t hint = 0;
    std::uint64_t stamp = 0;
    std::uint32_t listing = 0;  // The last that had it.
    bool is_queued = false;
  };

  Known& known(const std::string& name);
  void list_if_due();
  void sweep();
  void inspect(const std::string& name);
  void queue_arrivals();

  std::filesystem::path folder_;
  NameFilter wanted_;
  std::size_t most_in_order_;

  std::unordered_map<std::size_t, Known> known_;                 // By the hash of the name.
  std::vector<std::pair<std::uint64_t, std::string>> arrivals_;  // Modification times and names.
  std::list<std::string> recent_;
  std::list<std::string> fresh_;
  std::list<std::string> backlog_;

  os::FileStamp folder_stamp_;
  std::uint32_t listing_ = 0;
  os::Clock::time_point folder_changed_;
  os::Clock::time_point listed_;
  os::Clock::duration listing_cost_{};
  std::optional<os::FolderListing> sweep_;
};

}  // namespace sortie::transport
