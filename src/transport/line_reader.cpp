#include "transport/line_reader.hpp"

#include <array>
#include <utility>

#include "os/os.hpp"

namespace sortie::transport {

struct LineReader::Piece {
  std::array<char, 65'536> bytes;
  std::size_t size = 0;
};

LineReader::LineReader(std::size_t most_bytes)
    : most_bytes_(most_bytes), piece_(std::make_shared<Piece>()) {}

std::optional<std::string> LineReader::next(const std::function<void()>& idle) {
  std::string line;
  while (!has_ended_) {
    if (os::stop_requested() || (unread_.empty() && !read_piece(idle))) return std::nullopt;
    const std::size_t end = unread_.find('\n');
    if (!is_skipping_) line += unread_.substr(0, end);
    unread_.remove_prefix(end == std::string_view::npos ? unread_.size() : end + 1);
    if (end != std::string_view::npos) {
      if (!std::exchange(is_skipping_, false)) return line;
    } else if (line.size() > most_bytes_) {
      is_skipping_ = true;
      return line;
    }
  }
  if (line.empty()) return std::nullopt;
  return line;
}

bool LineReader::read_piece(const std::function<void()>& idle) {
  constexpr std::chrono::milliseconds kIdleInterval{50};
  reader_.post([piece = piece_] { piece->size = os::read_standard_input(piece->bytes); });
  while (!reader_.wait_until(os::Clock::now() + kIdleInterval)) {
    if (os::stop_requested()) return false;
    idle();
  }
  unread_ = {piece_->bytes.data(), piece_->size};
  has_ended_ = unread_.empty();
  return true;
}

}  // namespace sortie::transport
