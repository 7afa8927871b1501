#include "transport/inbox.hpp"

#include <algorithm>
#include <system_error>

#include "text/file.hpp"

namespace sortie::transport {
namespace {

constexpr std::size_t kMostRecent = 16;
constexpr std::chrono::microseconds kSweepTime{500};
// The rest after a listing, as multiples of its cost: while files come, and once they have stopped.
constexpr int kBusyRest = 3;
constexpr int kQuietRest = 200;
constexpr std::chrono::seconds kLeastQuietRest{1};

std::uint64_t folded(const os::FileStamp& stamp) {
  constexpr std::uint64_t kOdd = 0x9E37'79B9'7F4A'7C15;
  return ((stamp.size + 1) * kOdd + stamp.modified) * kOdd + stamp.version;
}

}  // namespace

Inbox::Inbox(std::filesystem::path folder, NameFilter wanted, std::size_t most_in_order)
    : folder_(std::move(folder)), wanted_(std::move(wanted)), most_in_order_(most_in_order) {}

void Inbox::look() {
  try {
    list_if_due();
    for (const std::string& name : recent_) inspect(name);
    sweep();
  } catch (const std::system_error&) {
    sweep_.reset();
    queue_arrivals();
    throw;
  }
  queue_arrivals();
}

std::optional<std::string> Inbox::take() {
  std::list<std::string>& queue = fresh_.empty() ? backlog_ : fresh_;
  if (queue.empty()) return std::nullopt;
  std::string name = std::move(queue.front());
  queue.pop_front();
  known(name).is_queued = false;
  return name;
}

void Inbox::put_back(const std::string& name) {
  if (!std::exchange(known(name).is_queued, true)) backlog_.push_front(name);
}

void Inbox::note(const std::string& name, const os::FileStamp& stamp) {
  known(name).stamp = folded(stamp);
}

Inbox::Known& Inbox::known(const std::string& name) {
  return known_[std::hash<std::string>()(name)];
}

// A folder's time is coarse, and a share may not keep it. So listings go on after a change, each
// twice as long after it as the last.
void Inbox::list_if_due() {
  const os::Clock::time_point start = os::Clock::now();
  const os::FileStamp stamp = os::stamp_of(folder_);
  if (std::exchange(folder_stamp_, stamp) != stamp) folder_changed_ = start;
  const os::Clock::duration rest =
      std::clamp<os::Clock::duration>(listed_ - folder_changed_, kBusyRest * listing_cost_,
                                      kLeastQuietRest + kQuietRest * listing_cost_);
  if (listing_ > 0 && start < listed_ + rest) return;

  ++listing_;
  os::Clock::duration inspecting{};
  os::FolderListing listing(folder_);
  while (const std::optional<os::FolderEntry> entry = listing.next()) {
    if (!wanted_(entry->name)) continue;
    Known& file = known(entry->name);
    file.listing = listing_;
    if (std::exchange(file.hint, entry->hint) == entry->hint && file.stamp != 0) continue;
    const os::Clock::time_point before = os::Clock::now();
    inspect(entry->name);
    inspecting += os::Clock::now() - before;
  }
  std::erase_if(known_, [&](const auto& item) {
    return item.second.listing != listing_ && !item.second.is_queued;
  });
  listed_ = os::Clock::now();
  listing_cost_ = listed_ - start - inspecting;
}

void Inbox::sweep() {
  if (!sweep_) sweep_.emplace(folder_);
  const os::Clock::time_point end = os::Clock::now() + kSweepTime;
  while (const std::optional<os::FolderEntry> entry = sweep_->next()) {
    if (wanted_(entry->name)) inspect(entry->name);
    if (os::Clock::now() >= end) return;
  }
  sweep_.reset();
}

void Inbox::inspect(const std::string& name) {
  const os::FileStamp stamp = os::stamp_of(folder_ / path_from_utf8(name));
  if (stamp.kind != os::FileStamp::Kind::kFile) return;
  Known& file = known(name);
  if (std::exchange(file.stamp, folded(stamp)) == folded(stamp)) return;
  if (!std::exchange(file.is_queued, true)) arrivals_.emplace_back(stamp.modified, name);
}

void Inbox::queue_arrivals() {
  std::ranges::sort(arrivals_);
  for (auto& [modified, name] : std::exchange(arrivals_, {})) {
    recent_.remove(name);
    recent_.push_back(name);
    if (recent_.size() > kMostRecent) recent_.pop_front();
    fresh_.push_back(std::move(name));
  }
  if (fresh_.size() <= most_in_order_) return;
  fresh_.reverse();
  backlog_.splice(backlog_.begin(), fresh_);
}

}  // namespace sortie::transport
