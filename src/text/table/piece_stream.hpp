#pragma once

#include <functional>
#include <istream>
#include <memory>
#include <string>

namespace sortie {

using SharedStream = std::shared_ptr<std::istream>;

// A stream of the pieces that `next` makes, each in an empty string, until it returns false.
// Whatever it throws reaches the reader.
SharedStream stream_of_pieces(std::function<bool(std::string& piece)> next);

// Up to so many bytes, and fewer only at the end.
std::string read_piece(std::istream& input, std::size_t size = std::size_t{1} << 16U);

}  // namespace sortie
