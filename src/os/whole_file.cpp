#include "os/whole_file.hpp"

#include <array>
#include <chrono>
#include <system_error>

#include "os/os.hpp"

namespace sortie::os {
namespace {

constexpr std::string_view kDraftPrefix = ".sortie-";
constexpr std::string_view kDraftSuffix = ".tmp";

// The time keeps apart computers that share a folder.
std::string draft_name() {
  const auto time = std::chrono::system_clock::now().time_since_epoch().count();
  return std::string(kDraftPrefix) + std::to_string(process_id()) + "-" + std::to_string(time) +
         std::string(kDraftSuffix);
}

}  // namespace

std::string read_whole(const std::filesystem::path& path, std::size_t most_bytes) {
  const File file(path, File::Mode::kRead);
  std::string bytes;
  std::array<char, 16'384> piece{};
  while (bytes.size() <= most_bytes) {
    const std::size_t count = file.read(piece);
    if (count == 0) break;
    bytes.append(piece.data(), count);
  }
  return bytes;
}

void replace_whole(const std::filesystem::path& path, std::string_view content) {
  const std::filesystem::path draft = path.parent_path() / draft_name();
  std::optional<File> file(std::in_place, draft, File::Mode::kCreate);
  try {
    file->write(content);
    file->sync();
    file.reset();
    rename_over(draft, path);
  } catch (const std::system_error&) {
    file.reset();
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    throw;
  }
}

void clear_leftovers(const std::filesystem::path& folder) {
  FolderListing listing(folder);
  while (const std::optional<FolderEntry> entry = listing.next()) {
    if (!entry->name.starts_with(kDraftPrefix) || !entry->name.ends_with(kDraftSuffix)) continue;
    std::error_code ignored;
    std::filesystem::remove(folder / entry->name, ignored);
  }
}

}  // namespace sortie::os
