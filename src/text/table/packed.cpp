#include "text/table/packed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/beast/zlib/inflate_stream.hpp>
#include <boost/crc.hpp>

#include "sortie/error.hpp"
#include "text/encoding.hpp"
#include "text/text.hpp"

namespace sortie {
namespace {

constexpr std::size_t kPackedPiece = std::size_t{1} << 16U;

std::uint64_t little_endian(std::string_view bytes, std::size_t at, std::size_t count) {
  std::uint64_t number = 0;
  for (std::size_t i = std::min(at + count, bytes.size()); i-- > at;) {
    number = number << 8U | static_cast<unsigned char>(bytes[i]);
  }
  return number;
}

[[noreturn]] void refuse_damaged(std::string_view source_name) {
  throw InputError(
      fmt::format("{}: the compressed data is damaged or cut short. Copy or export the file again",
                  source_name));
}

void check_unpacked(std::uint64_t size, std::uint64_t packed_size, std::uint64_t max_bytes,
                    std::string_view source_name) {
  if (size > max_bytes) {
    throw InputError(fmt::format("{}: it unpacks to more than the limit of {} MB. Export less",
                                 source_name, max_bytes >> 20U));
  }
  if (size > kBytesAtAnyRatio && size / kMostPackingRatio > packed_size) {
    throw InputError(
        fmt::format("{}: it unpacks to more than the limit of {} times its size. If "
                    "it is sound, unpack it or save it as CSV",
                    source_name, kMostPackingRatio));
  }
}

// Deflated data (RFC 1951), and the plain bytes around it.
class Inflater {
 public:
  Inflater(SharedStream input, std::string source_name)
      : input_(std::move(input)), source_name_(std::move(source_name)) {}

  [[nodiscard]] std::uint64_t bytes_read() const { return bytes_read_; }
  [[nodiscard]] const std::string& name() const { return source_name_; }

  // Fewer only at the end.
  std::string take(std::size_t count) {
    while (held_.size() - at_ < count && read_more()) {
    }
    std::string bytes = held_.substr(at_, count);
    at_ += bytes.size();
    return bytes;
  }

  // Makes a piece, and returns whether more follow before the next plain bytes.
  bool inflate(std::string& piece) {
    namespace zlib = boost::beast::zlib;
    const bool has_input = at_ < held_.size() || read_more();
    piece.resize(kPackedPiece);
    zlib::z_params ends;
    ends.next_in = held_.data() + at_;
    ends.avail_in = held_.size() - at_;
    ends.next_out = piece.data();
    ends.avail_out = piece.size();
    boost::beast::error_code outcome;
    stream_.write(ends, zlib::Flush::sync, outcome);
    at_ = held_.size() - ends.avail_in;
    piece.resize(piece.size() - ends.avail_out);
    if (outcome == zlib::error::end_of_stream) {
      // The library looks ahead, and tells here how many bits it still holds.
      at_ -= std::min<std::size_t>(at_, (static_cast<unsigned>(ends.data_type) & 63U) / 8);
      stream_.reset(15);
      return false;
    }
    if ((outcome && outcome != zlib::error::need_buffers) || (!has_input && piece.empty())) {
      refuse_damaged(source_name_);
    }
    return true;
  }

 private:
  bool read_more() {
    constexpr std::size_t kLookAhead = 8;
    const std::size_t dropped = at_ - std::min(at_, kLookAhead);
    const std::string piece = read_piece(*input_, kPackedPiece);
    held_.erase(0, dropped).append(piece);
    at_ -= dropped;
    bytes_read_ += piece.size();
    return !piece.empty();
  }

  SharedStream input_;
  std::string source_name_;
  boost::beast::zlib::inflate_stream stream_;
  std::string held_;
  std::size_t at_ = 0;
  std::uint64_t bytes_read_ = 0;
};

class GzipPieces {
 public:
  GzipPieces(SharedStream input, std::string source_name, std::uint64_t max_bytes)
      : inflater_(std::move(input), std::move(source_name)), max_bytes_(max_bytes) {}

  bool next(std::string& piece) {
    if (has_ended_) return false;
    if (!is_in_member_ && !pass_header()) return !(has_ended_ = true);
    is_in_member_ = inflater_.inflate(piece);
    checksum_.process_bytes(piece.data(), piece.size());
    check_unpacked(size_ += piece.size(), inflater_.bytes_read(), max_bytes_, inflater_.name());
    if (is_in_member_) return true;
    const std::string tail = inflater_.take(8);
    if (tail.size() < 8 || little_endian(tail, 0, 4) != checksum_.checksum()) {
      refuse_damaged(inflater_.name());
    }
    checksum_.reset();
    return true;
  }

 private:
  // False at the end of the file, or at the zeros that may pad it.
  bool pass_header() {
    constexpr unsigned kHasChecksum = 2;
    constexpr unsigned kHasExtra = 4;
    constexpr std::array<unsigned, 2> kHasNameOrComment{8, 16};
    const std::string header = inflater_.take(10);
    if (header.find_first_not_of('\0') == std::string::npos) return false;
    if (!header.starts_with("\x1F\x8B\x08")) refuse_damaged(inflater_.name());
    const std::uint64_t flags = little_endian(header, 3, 1);
    if ((flags & kHasExtra) != 0) inflater_.take(little_endian(inflater_.take(2), 0, 2));
    for (const unsigned flag : kHasNameOrComment) {
      while ((flags & flag) != 0 && inflater_.take(1)[0] != '\0') {
      }
    }
    if ((flags & kHasChecksum) != 0) inflater_.take(2);
    return true;
  }

  Inflater inflater_;
  std::uint64_t max_bytes_;
  std::uint64_t size_ = 0;
  boost::crc_32_type checksum_;
  bool is_in_member_ = false;
  bool has_ended_ = false;
};

// Sizes and offsets that do not fit in 32 bits are in an extra field, in this order.
void read_zip64_fields(std::string_view extra, ZipArchive::Member& member) {
  while (extra.size() >= 4 && little_endian(extra, 0, 2) != 1) {
    extra.remove_prefix(std::min<std::size_t>(extra.size(), 4 + little_endian(extra, 2, 2)));
  }
  std::size_t at = 4;
  for (std::uint64_t* field : {&member.size, &member.packed_size, &member.offset}) {
    if (*field != UINT32_MAX) continue;
    *field = little_endian(extra, at, 8);
    at += 8;
  }
}

}  // namespace

SharedStream gunzip(SharedStream input, std::string source_name, std::uint64_t max_bytes) {
  return stream_of_pieces(
      [pieces = std::make_shared<GzipPieces>(std::move(input), std::move(source_name), max_bytes)](
          std::string& piece) { return pieces->next(piece); });
}

ZipArchive::ZipArchive(SharedStream input, std::string source_name, std::uint64_t max_bytes)
    : input_(std::move(input)), source_name_(std::move(source_name)), max_bytes_(max_bytes) {
  constexpr std::size_t kEntryBytes = 46;
  file_size_ = static_cast<std::uint64_t>(
      std::max<std::streamoff>(0, input_->seekg(0, std::ios::end).tellg()));
  const std::string directory = read_directory();
  std::uint64_t packed_size = 0;
  for (std::string_view rest = directory; rest.starts_with("PK\x01\x02");) {
    const auto field = [&](std::size_t at, std::size_t count) {
      return little_endian(rest, at, count);
    };
    const std::size_t name_end = kEntryBytes + field(28, 2);
    const std::size_t end = name_end + field(30, 2) + field(32, 2);
    if (end > rest.size()) refuse_damaged(source_name_);
    if (members_.size() == kMostMembers) {
      throw InputError(fmt::format("{}: it holds more than the limit of {} files. Unpack the table",
                                   source_name_, kMostMembers));
    }
    Member member{decode_text(rest.substr(kEntryBytes, name_end - kEntryBytes)),
                  field(24, 4),
                  field(20, 4),
                  field(42, 4),
                  static_cast<std::uint32_t>(field(16, 4)),
                  static_cast<std::uint16_t>(field(10, 2)),
                  (field(8, 2) & 1U) != 0};
    std::ranges::replace(member.name, '\\', '/');
    read_zip64_fields(rest.substr(name_end, field(30, 2)), member);
    // Members that overlap could unpack to any size between them.
    if (member.packed_size > file_size_ - packed_size) refuse_damaged(source_name_);
    packed_size += member.packed_size;
    members_.push_back(std::move(member));
    rest.remove_prefix(end);
  }
}

std::string ZipArchive::read_directory() const {
  constexpr std::uint64_t kLongestTail = 66'000;
  constexpr std::uint64_t kLongestDirectory = 8 << 20;
  constexpr std::size_t kLocatorBytes = 20;
  const std::uint64_t tail_size = std::min(file_size_, kLongestTail);
  const std::string tail = bytes_at(file_size_ - tail_size, tail_size);
  const std::size_t end = tail.rfind("PK\x05\x06");
  if (end == std::string::npos) refuse_damaged(source_name_);
  std::uint64_t size = little_endian(tail, end + 12, 4);
  std::uint64_t offset = little_endian(tail, end + 16, 4);
  if (end >= kLocatorBytes && tail.compare(end - kLocatorBytes, 4, "PK\x06\x07") == 0) {
    const std::string zip64_end = bytes_at(little_endian(tail, end - kLocatorBytes + 8, 8), 56);
    size = little_endian(zip64_end, 40, 8);
    offset = little_endian(zip64_end, 48, 8);
  }
  return bytes_at(offset, std::min(size, kLongestDirectory));
}

std::string ZipArchive::bytes_at(std::uint64_t offset, std::uint64_t count) const {
  if (offset > file_size_ || count > file_size_ - offset) refuse_damaged(source_name_);
  input_->clear();
  return read_piece(input_->seekg(static_cast<std::streamoff>(offset)), count);
}

const ZipArchive::Member* ZipArchive::find(std::string_view name) const {
  const auto found = std::ranges::find_if(
      members_, [&](const Member& member) { return same_keyword(member.name, name); });
  return found == members_.end() ? nullptr : &*found;
}

SharedStream ZipArchive::open(const Member& member) const {
  constexpr std::uint16_t kDeflated = 8;
  constexpr std::size_t kHeaderBytes = 30;
  if (member.is_encrypted || (member.method != 0 && member.method != kDeflated)) {
    throw InputError(
        fmt::format("{}: it {}. Unpack it first", source_name_,
                    member.is_encrypted ? "has a password" : "is packed in an unusual way"));
  }
  check_unpacked(member.size, member.packed_size, max_bytes_, source_name_);
  const std::string header = bytes_at(member.offset, kHeaderBytes);
  if (!header.starts_with("PK\x03\x04")) refuse_damaged(source_name_);
  const std::uint64_t start =
      member.offset + kHeaderBytes + little_endian(header, 26, 2) + little_endian(header, 28, 2);
  // To the end of the file, since the inflater may look past the member's own.
  const auto inflater = std::make_shared<Inflater>(
      stream_of_pieces([input = input_, at = start](std::string& piece) mutable {
        input->clear();
        piece = read_piece(input->seekg(static_cast<std::streamoff>(at)), kPackedPiece);
        at += piece.size();
        return !piece.empty();
      }),
      source_name_);
  return stream_of_pieces([inflater, member, left = member.size, has_more = true,
                           checksum = boost::crc_32_type()](std::string& piece) mutable {
    if (!has_more) return false;
    if (member.method == kDeflated) {
      has_more = inflater->inflate(piece);
    } else {
      piece = inflater->take(std::min<std::uint64_t>(left, kPackedPiece));
      has_more = !piece.empty() && piece.size() < left;
    }
    checksum.process_bytes(piece.data(), piece.size());
    if (piece.size() > left || (!has_more && checksum.checksum() != member.checksum)) {
      refuse_damaged(inflater->name());
    }
    left -= piece.size();
    return true;
  });
}

}  // namespace sortie
