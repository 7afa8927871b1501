#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "os/worker.hpp"

namespace sortie::transport {

// The lines of standard input. Another thread does the reading, so that a wait for input can end on
// every platform.
class LineReader {
 public:
  // A longer line is given as soon as it passes `most_bytes`, since it may never end.
  explicit LineReader(std::size_t most_bytes);

  // Empty at the end of the input, or once a stop is requested. It calls `idle` as it waits.
  std::optional<std::string> next(const std::function<void()>& idle);

 private:
  struct Piece;

  // False if a stop came first.
  bool read_piece(const std::function<void()>& idle);

  std::size_t most_bytes_;
  std::shared_ptr<Piece> piece_;
  std::string_view unread_;
  bool has_ended_ = false;
  bool is_skipping_ = false;  // The rest of a line that was refused before it ended.
  os::Worker reader_;
};

}  // namespace sortie::transport
