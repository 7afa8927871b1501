#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

// What a service needs and the standard library lacks, in posix.cpp and windows.cpp. A failure
// throws std::system_error.
namespace sortie::os {

// What changes when a file is written or replaced, as finely as the file system tells it.
struct FileStamp {
  enum class Kind : std::uint8_t { kMissing, kFile, kFolder, kOther };

  Kind kind = Kind::kMissing;  // Also for one that cannot be reached.
  std::uint64_t size = 0;
  std::uint64_t modified = 0;  // In the system's own unit.
  std::uint64_t version = 0;   // It tells apart files whose `modified` was copied.

  bool operator==(const FileStamp&) const = default;
};

FileStamp stamp_of(const std::filesystem::path& path);

// MinGW's std::filesystem takes \\server\share for a folder of the current drive, and finds nothing
// at a path that ends in a slash. So these stand in for its absolute, canonical and equivalent. The
// first two give the path as it is if they fail.
std::filesystem::path absolute_path(const std::filesystem::path& path);
std::filesystem::path true_path(const std::filesystem::path& path);
bool is_same_file(const std::filesystem::path& one, const std::filesystem::path& other);

struct FolderEntry {
  std::string name;  // In UTF-8.
  // It comes free with the name, and most often changes when the file is replaced.
  std::uint64_t hint = 0;
};

class FolderListing {
 public:
  explicit FolderListing(const std::filesystem::path& folder);
  ~FolderListing();
  FolderListing(const FolderListing&) = delete;
  FolderListing& operator=(const FolderListing&) = delete;

  std::optional<FolderEntry> next();

 private:
  void* handle_;
};

// An open file that other programs stay free to write, rename and delete.
class File {
 public:
  enum class Mode : std::uint8_t {
    kRead,    // It never waits for the writer of a pipe.
    kCreate,  // The file must not exist.
    kAppend,  // The file is created if need be.
  };

  File(const std::filesystem::path& path, Mode mode);
  ~File();
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  // Zero at the end.
  [[nodiscard]] std::size_t read(std::span<char> buffer) const;
  // Empty if the file is, or if it cannot be read.
  [[nodiscard]] std::optional<char> last_byte() const;
  void write(std::string_view bytes) const;
  // Returns once all that was written would outlast a power cut.
  void sync() const;
  // Waits until no other File has locked this file, where the file system can tell. The lock lasts
  // as long as the File.
  void lock() const;

 private:
  std::intptr_t handle_;
};

// A reader of `to` sees the old file or the new one.
void rename_over(const std::filesystem::path& from, const std::filesystem::path& to);

std::uint64_t process_id();

// The bytes of a file of that size, without a copy. The program may die if the file is cut short
// while they are in use.
std::shared_ptr<const char> map_file(const std::filesystem::path& path, std::size_t size);

// Gives back to the system the memory that the allocator has kept for later use.
void release_spare_memory();
// From now on it gives back large blocks as they are freed. Otherwise glibc, once it has seen one,
// keeps twice as much for each thread, where release_spare_memory does not reach.
void limit_spare_memory();

// These take no lock, so a thread that is stuck in one does not hold up the program's exit. The
// first waits for at least one byte, and gives zero at the end of the input.
std::size_t read_standard_input(std::span<char> buffer);
void write_standard_error(std::string_view text);

// From now on a signal to end the program only sets stop_requested. A second Ctrl-C does end it.
void catch_stop_signals();
bool stop_requested();

// From now on a closed pipe or a limit on file size fails the write, and does not end the program.
void survive_failed_writes();

// For a program that does not need its standard input. From now on no socket or file can take the
// place of a closed stream, and reading the terminal from the background ends the input and does
// not suspend the program.
void survive_lost_input();

}  // namespace sortie::os
