#include "audit/system_copy.hpp"

#include <algorithm>
#include <sstream>

#include "audit/sha256.hpp"
#include "formats/file_opener.hpp"
#include "formats/limits.hpp"
#include "os/os.hpp"
#include "os/whole_file.hpp"

namespace sortie::audit {
namespace {

constexpr std::string_view kCopiesSuffix = ".systems";

std::string copy_name(const SystemCopy::Part& part) { return part.role + "-" + part.digest; }

// Fills in the bytes from the first folder that has them unaltered.
bool fetch(SystemCopy::Part& part, std::span<const std::filesystem::path> folders) {
  if (part.digest.find_first_not_of("0123456789abcdef") != std::string::npos) return false;
  for (const std::filesystem::path& folder : folders) {
    part.path = folder / copy_name(part);
    Findings().attempt([&] { part.bytes = read_file(part.path, limits::kAuditedFileBytes); });
    if (sha256(part.bytes) == part.digest) return true;
  }
  return false;
}

}  // namespace

std::optional<SystemCopy> SystemCopy::find(const Json& files,
                                           std::span<const std::filesystem::path> folders) {
  SystemCopy copy;
  for (const char* role : {"system", "demand", "roster", "matrix", "map"}) {
    Part part{.role = role, .digest = files.member(role).text()};
    if (part.digest.empty() && !copy.parts_.empty()) continue;
    if (!fetch(part, folders)) return std::nullopt;
    copy.parts_.push_back(std::move(part));
  }
  return copy;
}

std::unique_ptr<std::istream> SystemCopy::keep(std::string_view role,
                                               const std::filesystem::path& path) {
  Part part{std::string(role), path};
  if (role == "map" && os::stamp_of(path).size > limits::kAuditedFileBytes)
    throw InputError(
        path_text(path) +
        ": too large for the audit log to keep. Cut it to the region with `sortie roads`");
  part.bytes = read_file(path, std::min(formats::max_bytes_for(role), limits::kAuditedFileBytes));
  part.digest = sha256(part.bytes);
  parts_.push_back(std::move(part));
  return reopen(role);
}

std::unique_ptr<std::istream> SystemCopy::reopen(std::string_view role) const {
  const auto part = std::ranges::find(parts_, role, &Part::role);
  if (part == parts_.end()) throw InputError("the log has no copy of this file");
  return std::make_unique<std::istringstream>(part->bytes);
}

std::string SystemCopy::fingerprint() const {
  std::string digests;
  for (const Part& part : parts_) digests.append(part.digest).append("\n");
  return sha256(digests);
}

Json SystemCopy::json() const {
  const std::filesystem::path path = os::absolute_path(parts_.front().path);
  Json json = Json::object({{"fingerprint", fingerprint()}, {"path", path_text(path)}});
  Json& files = json.add("files", Json::object());
  for (const Part& part : parts_) files.add(part.role, part.digest);
  return json;
}

void SystemCopy::store(const std::filesystem::path& folder) const {
  for (const Part& part : parts_) {
    const std::filesystem::path path = folder / copy_name(part);
    const os::FileStamp stamp = os::stamp_of(path);
    if (stamp.kind == os::FileStamp::Kind::kFile && stamp.size == part.bytes.size()) continue;
    std::filesystem::create_directory(folder);
    os::replace_whole(path, part.bytes);
  }
}

// With links followed, so that a log has one folder by whichever name it is reached.
std::filesystem::path copies_folder(const std::filesystem::path& log) {
  return os::true_path(log) += kCopiesSuffix;
}

std::vector<std::filesystem::path> copies_folders_beside(const std::filesystem::path& log) {
  const std::filesystem::path parent = os::true_path(log).parent_path() / ".";
  std::vector<std::filesystem::path> folders;
  try {
    os::FolderListing listing(parent);
    while (const std::optional<os::FolderEntry> entry = listing.next()) {
      if (!entry->name.ends_with(kCopiesSuffix)) continue;
      folders.push_back(parent / path_from_utf8(entry->name));
    }
  } catch (const std::system_error&) {
    folders.push_back(copies_folder(log));
  }
  return folders;
}

}  // namespace sortie::audit
