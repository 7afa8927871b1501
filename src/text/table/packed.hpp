#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "text/table/piece_stream.hpp"

// Compressed files, read as streams. Damage, and an unpacked size past `max_bytes` or out of all
// proportion, are InputErrors.
namespace sortie {

inline constexpr std::uint64_t kMostPackingRatio = 200;
inline constexpr std::uint64_t kBytesAtAnyRatio = std::uint64_t{32} << 20U;

// The content of a gzip file (RFC 1952), which may be several joined.
SharedStream gunzip(SharedStream input, std::string source_name, std::uint64_t max_bytes);

class ZipArchive {
 public:
  static constexpr std::size_t kMostMembers = 10'000;

  struct Member {
    std::string name;
    std::uint64_t size = 0;
    std::uint64_t packed_size = 0;
    std::uint64_t offset = 0;
    std::uint32_t checksum = 0;
    std::uint16_t method = 0;
    bool is_encrypted = false;
  };

  // The input must be seekable.
  ZipArchive(SharedStream input, std::string source_name, std::uint64_t max_bytes);

  [[nodiscard]] const std::string& name() const { return source_name_; }
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  // Whatever its letter case. Null if there is none.
  [[nodiscard]] const Member* find(std::string_view name) const;

  // Several may be open at once, and outlive the archive.
  [[nodiscard]] SharedStream open(const Member& member) const;

 private:
  [[nodiscard]] std::string bytes_at(std::uint64_t offset, std::uint64_t count) const;
  [[nodiscard]] std::string read_directory() const;

  SharedStream input_;
  std::string source_name_;
  std::uint64_t max_bytes_;
  std::uint64_t file_size_ = 0;
  std::vector<Member> members_;
};

}  // namespace sortie
