#include "transport/live_system.hpp"

#include <algorithm>
#include <mutex>

#include "os/os.hpp"

namespace sortie::transport {
namespace {

// A table that is cut off at the end of a row looks whole, so it must first lie still.
constexpr std::chrono::milliseconds kTableRest{500};
// A load can also fail for a passing cause, such as another program's lock.
constexpr std::chrono::seconds kLoadRetryInterval{2};

}  // namespace

class LiveSystem::Loader {
 public:
  explicit Loader(EngineSettings settings) : settings_(std::move(settings)) {
    status_.engine = load();
  }

  Status status() const {
    const std::lock_guard lock(mutex_);
    return status_;
  }

  void check() {
    const os::Clock::time_point now = os::Clock::now();
    if (note_changes() || (due_ && now >= *due_)) due_ = std::max(now, tables_at_rest_);
    if (!due_ || now < *due_) return;
    Status next{status().engine};
    try {
      next.engine = load();
    } catch (const std::exception& failure) {
      next.failure = failure.what();
    }
    const os::Clock::time_point end = os::Clock::now();
    if (note_changes()) {
      // What was read may be part old and part new.
      due_ = std::max(end, tables_at_rest_);
      return;
    }
    due_.reset();
    if (next.failure.empty()) {
      std::erase_if(watched_, [&](const Watched& file) {
        return std::ranges::find(next.engine->files, file.path) == next.engine->files.end();
      });
    } else {
      due_ = end + kLoadRetryInterval + 20 * (end - now);
    }
    const std::lock_guard lock(mutex_);
    std::swap(status_, next);
  }

 private:
  struct Watched {
    std::filesystem::path path;
    os::FileStamp stamp;
  };

  bool note_changes() {
    bool has_changed = false;
    for (Watched& file : watched_) {
      const os::FileStamp stamp = os::stamp_of(file.path);
      if (std::exchange(file.stamp, stamp) == stamp) continue;
      has_changed = true;
      if (file.path != settings_.system) tables_at_rest_ = os::Clock::now() + kTableRest;
    }
    return has_changed;
  }

  // Files are watched from before they are opened, so a missing one is noticed when it comes.
  std::shared_ptr<Engine> load() {
    auto engine = std::make_shared<Engine>();
    const auto copy = settings_.keeps_copy ? std::make_shared<audit::SystemCopy>() : nullptr;
    const auto open = [&](std::string_view role, const std::filesystem::path& path) {
      if (std::ranges::find(watched_, path, &Watched::path) == watched_.end()) {
        watched_.push_back({path, os::stamp_of(path)});
      }
      engine->files.push_back(path);
      return copy ? copy->keep(role, path) : formats::open_from_disk(role, path);
    };
    engine->system = std::make_unique<audit::LoadedSystem>(settings_.system, open);
    engine->copy = copy;
    engine->advisor = std::make_unique<engine::Advisor>(
        engine->system->model, settings_.options, settings_.time_limit, engine->system->codes);
    return engine;
  }

  // Only one check runs at a time, so these need no lock.
  const EngineSettings settings_;
  std::vector<Watched> watched_;
  os::Clock::time_point tables_at_rest_;
  std::optional<os::Clock::time_point> due_;  // Of the next load.

  mutable std::mutex mutex_;
  Status status_;
};

LiveSystem::LiveSystem(EngineSettings settings)
    : loader_(std::make_shared<Loader>(std::move(settings))) {}

LiveSystem::~LiveSystem() { worker_.wait_until(os::Clock::now() + std::chrono::seconds(2)); }

void LiveSystem::refresh(os::Clock::duration patience) {
  if (worker_.unfinished() == 0) {
    check_started_ = os::Clock::now();
    worker_.post([loader = loader_] { loader->check(); });
  }
  worker_.wait_until(check_started_ + patience);
}

LiveSystem::Status LiveSystem::status() const { return loader_->status(); }

}  // namespace sortie::transport
