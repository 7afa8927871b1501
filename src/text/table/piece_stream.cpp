#include "text/table/piece_stream.hpp"

namespace sortie {
namespace {

class PieceStream : private std::streambuf, public std::istream {
 public:
  explicit PieceStream(std::function<bool(std::string&)> next)
      : std::istream(this), next_(std::move(next)) {
    exceptions(badbit);
  }

 private:
  std::streambuf::int_type underflow() override {
    for (piece_.clear(); piece_.empty();) {
      if (!next_(piece_)) return std::char_traits<char>::eof();
    }
    setg(piece_.data(), piece_.data(), piece_.data() + piece_.size());
    return std::char_traits<char>::to_int_type(piece_.front());
  }

  std::function<bool(std::string&)> next_;
  std::string piece_;
};

}  // namespace

SharedStream stream_of_pieces(std::function<bool(std::string&)> next) {
  return std::make_shared<PieceStream>(std::move(next));
}

std::string read_piece(std::istream& input, std::size_t size) {
  std::string piece(size, '\0');
  input.read(piece.data(), static_cast<std::streamsize>(size));
  piece.resize(static_cast<std::size_t>(input.gcount()));
  return piece;
}

}  // namespace sortie
