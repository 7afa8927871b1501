#ifndef _WIN32

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "os/os.hpp"

namespace sortie::os {
namespace {

std::atomic<bool> stopping = false;

[[noreturn]] void fail_with_errno() { throw std::system_error(errno, std::generic_category()); }

std::uint64_t nanoseconds(const timespec& time) {
  return static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000U +
         static_cast<std::uint64_t>(time.tv_nsec);
}

int open_descriptor(const std::filesystem::path& path, File::Mode mode) {
  constexpr int kAlways = O_CLOEXEC | O_NOCTTY;
  if (mode == File::Mode::kRead) return open(path.c_str(), kAlways | O_RDONLY | O_NONBLOCK);
  if (mode == File::Mode::kCreate) {
    return open(path.c_str(), kAlways | O_WRONLY | O_CREAT | O_EXCL, 0666);
  }
  // A pipe that its writer could read would swallow what nobody else reads.
  if (stamp_of(path).kind != FileStamp::Kind::kOther) {
    const int descriptor = open(path.c_str(), kAlways | O_RDWR | O_CREAT | O_APPEND, 0666);
    if (descriptor >= 0 || errno != EACCES) return descriptor;
  }
  return open(path.c_str(), kAlways | O_WRONLY | O_CREAT | O_APPEND, 0666);
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  return true;
}

}  // namespace

FileStamp stamp_of(const std::filesystem::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  if (!S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)) return {FileStamp::Kind::kOther};
#ifdef __APPLE__
  const timespec modified = status.st_mtimespec;
  const timespec changed = status.st_ctimespec;
#else
  const timespec modified = status.st_mtim;
  const timespec changed = status.st_ctim;
#endif
  return {S_ISREG(status.st_mode) ? FileStamp::Kind::kFile : FileStamp::Kind::kFolder,
          static_cast<std::uint64_t>(status.st_size), nanoseconds(modified),
          nanoseconds(changed) + status.st_ino};
}

std::filesystem::path absolute_path(const std::filesystem::path& path) {
  std::error_code failure;
  std::filesystem::path found = std::filesystem::absolute(path, failure);
  return failure ? path : found;
}

std::filesystem::path true_path(const std::filesystem::path& path) {
  std::error_code failure;
  std::filesystem::path found = std::filesystem::canonical(path, failure);
  return failure ? path : found;
}

bool is_same_file(const std::filesystem::path& one, const std::filesystem::path& other) {
  std::error_code ignored;
  return std::filesystem::equivalent(one, other, ignored);
}

FolderListing::FolderListing(const std::filesystem::path& folder)
    : handle_(opendir(folder.c_str())) {
  if (handle_ == nullptr) fail_with_errno();
}

FolderListing::~FolderListing() { closedir(static_cast<DIR*>(handle_)); }

std::optional<FolderEntry> FolderListing::next() {
  errno = 0;
  const dirent* const entry = readdir(static_cast<DIR*>(handle_));
  if (entry != nullptr) return FolderEntry{entry->d_name, entry->d_ino};
  if (errno != 0) fail_with_errno();
  return std::nullopt;
}

File::File(const std::filesystem::path& path, Mode mode) : handle_(open_descriptor(path, mode)) {
  if (handle_ < 0) fail_with_errno();
}

File::~File() { close(static_cast<int>(handle_)); }

std::size_t File::read(std::span<char> buffer) const {
  const ssize_t count = ::read(static_cast<int>(handle_), buffer.data(), buffer.size());
  if (count < 0) fail_with_errno();
  return static_cast<std::size_t>(count);
}

std::optional<char> File::last_byte() const {
  const off_t size = lseek(static_cast<int>(handle_), 0, SEEK_END);
  char byte = 0;
  if (size <= 0 || pread(static_cast<int>(handle_), &byte, 1, size - 1) != 1) return std::nullopt;
  return byte;
}

void File::write(std::string_view bytes) const {
  if (!write_all(static_cast<int>(handle_), bytes)) fail_with_errno();
}

void File::sync() const {
  // Some file systems have nothing of the kind.
  if (fsync(static_cast<int>(handle_)) != 0 && errno != EINVAL && errno != ENOTSUP) {
    fail_with_errno();
  }
}

void File::lock() const { flock(static_cast<int>(handle_), LOCK_EX); }

void rename_over(const std::filesystem::path& from, const std::filesystem::path& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) fail_with_errno();
}

std::uint64_t process_id() { return static_cast<std::uint64_t>(getpid()); }

std::shared_ptr<const char> map_file(const std::filesystem::path& path, std::size_t size) {
  const int descriptor = open_descriptor(path, File::Mode::kRead);
  if (descriptor < 0) fail_with_errno();
  // It may have been replaced since its size was found.
  const bool has_size = lseek(descriptor, 0, SEEK_END) == static_cast<off_t>(size);
  void* const bytes =
      has_size ? mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0) : MAP_FAILED;
  close(descriptor);
  if (bytes == MAP_FAILED) fail_with_errno();
#ifdef MADV_POPULATE_READ
  madvise(bytes, size, MADV_POPULATE_READ);
#endif
  return {static_cast<const char*>(bytes), [=](const char*) { munmap(bytes, size); }};
}

void release_spare_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void limit_spare_memory() {
#ifdef __GLIBC__
  constexpr int kLargeBytes = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, kLargeBytes);
  // A usual decision needs about this much, and would lose time in asking for it afresh.
  constexpr int kKeptBytes = 8 << 20;
  mallopt(M_TRIM_THRESHOLD, kKeptBytes);
#endif
}

std::size_t read_standard_input(std::span<char> buffer) {
  while (true) {
    const ssize_t count = read(STDIN_FILENO, buffer.data(), buffer.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR && errno != EAGAIN) return 0;
    pollfd input{STDIN_FILENO, POLLIN, 0};
    poll(&input, 1, -1);
  }
}

void write_standard_error(std::string_view text) { write_all(STDERR_FILENO, text); }

void catch_stop_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (signal == SIGHUP && action.sa_handler == SIG_IGN) continue;  // Under nohup.
    action.sa_handler = [](int) { stopping = true; };
    action.sa_flags = SA_RESTART | (signal == SIGINT ? static_cast<int>(SA_RESETHAND) : 0);
    sigaction(signal, &action, nullptr);
  }
}

bool stop_requested() { return stopping; }

void survive_failed_writes() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void survive_lost_input() {
  std::signal(SIGTTIN, SIG_IGN);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // It gets the lowest free number, and writing to it fails as it did before.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
  }
}

}  // namespace sortie::os

#endif
