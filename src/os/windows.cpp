#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <array>
#include <atomic>
#include <memory>
#include <system_error>

#include "os/os.hpp"

namespace sortie::os {
namespace {

constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

std::atomic<bool> stopping = false;

[[noreturn]] void fail_with_last_error() {
  throw std::system_error(static_cast<int>(GetLastError()), std::system_category());
}

HANDLE as_handle(std::intptr_t number) { return reinterpret_cast<HANDLE>(number); }

std::uint64_t joined(DWORD high, DWORD low) { return (std::uint64_t{high} << 32U) | low; }

std::uint64_t ticks(FILETIME time) { return joined(time.dwHighDateTime, time.dwLowDateTime); }

// Three of Windows' records have these fields.
template <typename Facts>
FileStamp stamp_from(const Facts& facts) {
  const bool is_folder = (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
  return {is_folder ? FileStamp::Kind::kFolder : FileStamp::Kind::kFile,
          joined(facts.nFileSizeHigh, facts.nFileSizeLow), ticks(facts.ftLastWriteTime),
          ticks(facts.ftCreationTime)};
}

std::optional<BY_HANDLE_FILE_INFORMATION> facts_behind_link(const std::filesystem::path& path) {
  const HANDLE file = CreateFileW(path.c_str(), 0, kShareAll, nullptr, OPEN_EXISTING,
                                  FILE_FLAG_BACKUP_SEMANTICS, nullptr);
  if (file == INVALID_HANDLE_VALUE) return {};
  BY_HANDLE_FILE_INFORMATION facts;
  const bool is_known = GetFileInformationByHandle(file, &facts) != 0;
  CloseHandle(file);
  return is_known ? std::optional(facts) : std::nullopt;
}

struct Search {
  HANDLE handle;
  WIN32_FIND_DATAW found;
  bool has_found;
};

HANDLE open_handle(const std::filesystem::path& path, File::Mode mode) {
  const auto open = [&](DWORD access, DWORD creation) {
    return CreateFileW(path.c_str(), access, kShareAll, nullptr, creation, FILE_ATTRIBUTE_NORMAL,
                       nullptr);
  };
  if (mode == File::Mode::kRead) return open(GENERIC_READ, OPEN_EXISTING);
  if (mode == File::Mode::kCreate) return open(GENERIC_WRITE, CREATE_NEW);
  return open(GENERIC_READ | FILE_APPEND_DATA, OPEN_ALWAYS);
}

bool write_all(HANDLE file, std::string_view bytes) {
  for (DWORD count = 0; !bytes.empty(); bytes.remove_prefix(count)) {
    if (!WriteFile(file, bytes.data(), static_cast<DWORD>(bytes.size()), &count, nullptr)) {
      return false;
    }
  }
  return true;
}

BOOL WINAPI on_console_event(DWORD event) {
  if (event == CTRL_LOGOFF_EVENT) return TRUE;  // Only services get it, and they carry on.
  const bool is_repeated = stopping.exchange(true);
  if (event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT) return is_repeated ? FALSE : TRUE;
  // Windows ends the program as soon as this returns, so it waits for the program to end itself.
  Sleep(INFINITE);
  return TRUE;
}

}  // namespace

FileStamp stamp_of(const std::filesystem::path& path) {
  // Asked by name, since even a handle with no access would keep a CAD from replacing the file.
  WIN32_FILE_ATTRIBUTE_DATA facts;
  if (!GetFileAttributesExW(path.c_str(), GetFileExInfoStandard, &facts)) return {};
  if ((facts.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) == 0) return stamp_from(facts);
  const auto target = facts_behind_link(path);
  return target ? stamp_from(*target) : FileStamp{};
}

std::filesystem::path absolute_path(const std::filesystem::path& path) {
  std::wstring full(GetFullPathNameW(path.c_str(), 0, nullptr, nullptr), L'\0');
  const DWORD size =
      GetFullPathNameW(path.c_str(), static_cast<DWORD>(full.size()), full.data(), nullptr);
  if (size == 0 || size >= full.size()) return path;
  return full.substr(0, size);
}

// Links stay as they are, as they do with MinGW's canonical.
std::filesystem::path true_path(const std::filesystem::path& path) { return absolute_path(path); }

bool is_same_file(const std::filesystem::path& one, const std::filesystem::path& other) {
  const auto a = facts_behind_link(one);
  const auto b = facts_behind_link(other);
  if (!a || !b || a->dwVolumeSerialNumber != b->dwVolumeSerialNumber) return false;
  const std::uint64_t index = joined(a->nFileIndexHigh, a->nFileIndexLow);
  // Some shares number no file.
  if (index == 0) return absolute_path(one / "") == absolute_path(other / "");
  return index == joined(b->nFileIndexHigh, b->nFileIndexLow);
}

FolderListing::FolderListing(const std::filesystem::path& folder) {
  auto search = std::make_unique<Search>();
  search->handle = FindFirstFileW((folder / L"*").c_str(), &search->found);
  search->has_found = search->handle != INVALID_HANDLE_VALUE;
  // The root of an empty drive has not even "." in it.
  if (!search->has_found && GetLastError() != ERROR_FILE_NOT_FOUND) fail_with_last_error();
  handle_ = search.release();
}

FolderListing::~FolderListing() {
  const std::unique_ptr<Search> search(static_cast<Search*>(handle_));
  if (search->handle != INVALID_HANDLE_VALUE) FindClose(search->handle);
}

std::optional<FolderEntry> FolderListing::next() {
  Search& search = *static_cast<Search*>(handle_);
  if (!search.has_found) return std::nullopt;
  std::array<char, 4 * MAX_PATH> name{};
  WideCharToMultiByte(CP_UTF8, 0, search.found.cFileName, -1, name.data(),
                      static_cast<int>(name.size()), nullptr, nullptr);
  const FileStamp stamp = stamp_from(search.found);
  search.has_found = FindNextFileW(search.handle, &search.found) != 0;
  if (!search.has_found && GetLastError() != ERROR_NO_MORE_FILES) fail_with_last_error();
  return FolderEntry{name.data(), stamp.modified + stamp.size};
}

File::File(const std::filesystem::path& path, Mode mode)
    : handle_(reinterpret_cast<std::intptr_t>(open_handle(path, mode))) {
  if (as_handle(handle_) == INVALID_HANDLE_VALUE) fail_with_last_error();
}

File::~File() { CloseHandle(as_handle(handle_)); }

std::size_t File::read(std::span<char> buffer) const {
  DWORD count = 0;
  const auto size = static_cast<DWORD>(buffer.size());
  if (!ReadFile(as_handle(handle_), buffer.data(), size, &count, nullptr)) fail_with_last_error();
  return count;
}

std::optional<char> File::last_byte() const {
  const HANDLE file = as_handle(handle_);
  char byte = 0;
  DWORD count = 0;
  if (GetFileType(file) == FILE_TYPE_DISK &&
      SetFilePointerEx(file, {.QuadPart = -1}, nullptr, FILE_END)) {
    ReadFile(file, &byte, 1, &count, nullptr);
  }
  return count == 1 ? std::optional(byte) : std::nullopt;
}

void File::write(std::string_view bytes) const {
  if (!write_all(as_handle(handle_), bytes)) fail_with_last_error();
}

void File::sync() const {
  if (!FlushFileBuffers(as_handle(handle_)) && GetLastError() == ERROR_DISK_FULL) {
    fail_with_last_error();
  }
}

void File::lock() const {
  // A locked byte cannot be read, so it is one that no file reaches.
  OVERLAPPED place{};
  place.OffsetHigh = 0x7FFF'FFFE;
  LockFileEx(as_handle(handle_), LOCKFILE_EXCLUSIVE_LOCK, 0, 1, 0, &place);
}

void rename_over(const std::filesystem::path& from, const std::filesystem::path& to) {
  if (!MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING)) fail_with_last_error();
}

std::uint64_t process_id() { return GetCurrentProcessId(); }

std::shared_ptr<const char> map_file(const std::filesystem::path& path, std::size_t size) {
  const HANDLE file = open_handle(path, File::Mode::kRead);
  if (file == INVALID_HANDLE_VALUE) fail_with_last_error();
  const HANDLE mapping = CreateFileMappingW(file, nullptr, PAGE_READONLY, 0, 0, nullptr);
  CloseHandle(file);
  if (mapping == nullptr) fail_with_last_error();
  const void* const bytes = MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, size);
  CloseHandle(mapping);
  if (bytes == nullptr) fail_with_last_error();
  return {static_cast<const char*>(bytes), [](const char* view) { UnmapViewOfFile(view); }};
}

// Windows takes large blocks back as they are freed.
void release_spare_memory() {}
void limit_spare_memory() {}

std::size_t read_standard_input(std::span<char> buffer) {
  const HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
  DWORD count = 0;
  // A pipe that is still open has passed on a write of no bytes, which is not its end.
  while (ReadFile(input, buffer.data(), static_cast<DWORD>(buffer.size()), &count, nullptr) &&
         count == 0 && PeekNamedPipe(input, nullptr, 0, nullptr, nullptr, nullptr)) {
  }
  return count;
}

void write_standard_error(std::string_view text) {
  write_all(GetStdHandle(STD_ERROR_HANDLE), text);
}

void catch_stop_signals() { SetConsoleCtrlHandler(on_console_event, TRUE); }

bool stop_requested() { return stopping; }

// Windows sends no signal for a failed write.
void survive_failed_writes() {}

// Its handles have no fixed numbers, and it has no job control.
void survive_lost_input() {}

}  // namespace sortie::os

#endif
