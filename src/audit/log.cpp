#include "audit/log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <list>
#include <mutex>

#include "formats/limits.hpp"
#include "os/os.hpp"
#include "text/file.hpp"

namespace sortie::audit {
namespace {

// Some 2,500 decisions for a fleet of 30.
constexpr std::size_t kMostHeldBytes = 16 * limits::kMegabyte;
// An answer waits for its record for what is left of its time, within these bounds. Only a write
// that outlasts the longer one is reported.
constexpr std::chrono::milliseconds kQuickWrite{10};
constexpr std::chrono::milliseconds kSlowWrite{250};
constexpr std::chrono::seconds kRetryInterval{1};
constexpr std::chrono::milliseconds kLastWait{500};

std::string cause_of(const std::exception& failure) {
  const auto* of_system = dynamic_cast<const std::system_error*>(&failure);
  return of_system != nullptr ? of_system->code().message() : failure.what();
}

}  // namespace

// What the threads share. The mutex is never held across a call to the disk.
class Log::Disk {
 public:
  struct Status {
    std::size_t held = 0;
    std::size_t held_bytes = 0;
    os::Clock::duration longest_held{};
    std::string write_failure;
    std::string copy_failure;
  };

  explicit Disk(std::filesystem::path path) : path_(std::move(path)) {}

  Status status() const {
    const std::lock_guard lock(mutex_);
    Status status = status_;
    if (!held_.empty()) status.longest_held = os::Clock::now() - held_.front().since;
    return status;
  }

  void hold(std::string line, std::shared_ptr<const SystemCopy> system) {
    const std::lock_guard lock(mutex_);
    ++status_.held;
    status_.held_bytes += line.size();
    held_.push_back({std::move(line), std::move(system), os::Clock::now()});
  }

  void prepare(const SystemCopy& system) {
    note_failure(&Status::write_failure, [&] { open_for(system); });
  }

  void write_held() {
    note_failure(&Status::write_failure, [&] {
      while (const Entry* const entry = oldest()) {
        write(*entry);
        const std::lock_guard lock(mutex_);
        --status_.held;
        status_.held_bytes -= entry->line.size();
        held_.pop_front();
      }
    });
  }

  void sync() {
    if (os::stamp_of(path_).kind != os::FileStamp::Kind::kFile) return;
    try {
      os::File(path_, os::File::Mode::kAppend).sync();
    } catch (const std::exception& failure) {
      const std::lock_guard lock(mutex_);
      status_.write_failure = cause_of(failure);
    }
  }

 private:
  struct Entry {
    std::string line;
    std::shared_ptr<const SystemCopy> system;
    os::Clock::time_point since;
  };

  const Entry* oldest() const {
    const std::lock_guard lock(mutex_);
    return held_.empty() ? nullptr : &held_.front();
  }

  void note_failure(std::string Status::*slot, const std::function<void()>& step) {
    std::string cause;
    try {
      step();
    } catch (const std::exception& failure) {
      cause = cause_of(failure);
    }
    const std::lock_guard lock(mutex_);
    status_.*slot = cause;
  }

  std::shared_ptr<os::File> open_for(const SystemCopy& system) {
    if (stream_) return stream_;
    for (const SystemCopy::Part& part : system.parts()) {
      if (part.path.filename() != path_.filename()) continue;
      if (os::is_same_file(part.path, path_)) throw InputError("it is a file of the system");
    }
    if (os::stamp_of(path_).kind == os::FileStamp::Kind::kMissing) {
      std::error_code ignored;
      std::filesystem::create_directories(path_.parent_path(), ignored);
    }
    auto file = std::make_shared<os::File>(path_, os::File::Mode::kAppend);
    const os::FileStamp::Kind kind = os::stamp_of(path_).kind;
    if (kind == os::FileStamp::Kind::kOther) stream_ = file;
    if (kind == os::FileStamp::Kind::kFile) {
      note_failure(&Status::copy_failure, [&] { system.store(copies_folder(path_)); });
    }
    return file;
  }

  void write(const Entry& entry) {
    const std::shared_ptr<os::File> file = open_for(*entry.system);
    if (file != stream_) file->lock();
    // A line that a crash or a full disk tore is ended, so that it spoils no other.
    const bool is_torn = file != stream_ && file->last_byte().value_or('\n') != '\n';
    file->write(is_torn ? "\n" + entry.line : entry.line);
  }

  const std::filesystem::path path_;
  // A pipe or a device stays open, since closing it would end its reader's input.
  std::shared_ptr<os::File> stream_;
  mutable std::mutex mutex_;
  std::list<Entry> held_;
  Status status_;
};

Log::Log(std::filesystem::path path, Origin origin)
    : name_(path_text(path)),
      origin_(std::move(origin)),
      disk_(std::make_shared<Disk>(std::move(path))) {
  os::survive_failed_writes();
}

void Log::prepare(std::shared_ptr<const SystemCopy> system) {
  if (writer_.unfinished() > 0) return;
  writer_.post([disk = disk_, system = std::move(system)] { disk->prepare(*system); });
}

std::optional<std::string> Log::append(Record record, std::shared_ptr<const SystemCopy> system,
                                       os::Clock::time_point deadline) {
  const bool is_stuck = is_behind_ && writer_.unfinished() > 0;
  const bool has_room = disk_->status().held_bytes < kMostHeldBytes;
  if (has_room) {
    record.lost_before = std::exchange(lost_, 0);
    disk_->hold(record_line(origin_, std::move(record)), std::move(system));
  } else {
    ++lost_;
  }
  start_writing();
  const os::Clock::time_point now = os::Clock::now();
  is_behind_ =
      is_stuck || !writer_.wait_until(std::clamp(deadline, now + kQuickWrite, now + kSlowWrite));

  const Disk::Status status = disk_->status();
  if (!has_room || status.longest_held >= kSlowWrite || !status.write_failure.empty()) {
    return fmt::format("The audit log {} is not being written: {}. {}", name_,
                       status.write_failure.empty() ? "its disk is slow" : status.write_failure,
                       has_room ? "Records are held in memory" : "Records are being lost");
  }
  if (status.copy_failure.empty()) return std::nullopt;
  return fmt::format("The system cannot be copied beside the audit log {}: {}. Keep its files",
                     name_, status.copy_failure);
}

void Log::tend() {
  if (os::Clock::now() >= last_try_ + kRetryInterval && disk_->status().held > 0) start_writing();
  start_syncing();
}

std::optional<std::string> Log::close() {
  const os::Clock::time_point end = os::Clock::now() + kLastWait;
  if (disk_->status().held > 0) start_writing();
  if (writer_.wait_until(end) && syncer_.wait_until(end)) {
    start_syncing();
    syncer_.wait_until(end);
  }
  const std::size_t missing = disk_->status().held + lost_;
  if (missing == 0) return std::nullopt;
  return fmt::format("The audit log {} lacks its last {}", name_,
                     missing == 1 ? "record" : fmt::format("{} records", missing));
}

void Log::start_writing() {
  last_try_ = os::Clock::now();
  needs_sync_ = true;
  // Of two jobs, one has yet to start, and will write all that is held by then.
  if (writer_.unfinished() < 2) writer_.post([disk = disk_] { disk->write_held(); });
}

void Log::start_syncing() {
  if (!needs_sync_ || writer_.unfinished() + syncer_.unfinished() > 0) return;
  needs_sync_ = false;
  syncer_.post([disk = disk_] { disk->sync(); });
}

}  // namespace sortie::audit
