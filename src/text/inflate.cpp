#include "text/inflate.hpp"

#include <boost/beast/zlib/inflate_stream.hpp>
#include <cstdint>

namespace sortie {
namespace {

constexpr std::size_t kZlibHeadBytes = 2;
constexpr std::size_t kZlibTailBytes = 4;

std::uint32_t adler32(std::string_view bytes) {
  constexpr std::uint64_t kPrime = 65521;
  constexpr std::size_t kWithoutOverflow = 1U << 20U;
  std::uint64_t sum = 1;
  std::uint64_t sum_of_sums = 0;
  for (std::size_t start = 0; start < bytes.size(); start += kWithoutOverflow) {
    for (const char byte : bytes.substr(start, kWithoutOverflow)) {
      sum += static_cast<unsigned char>(byte);
      sum_of_sums += sum;
    }
    sum %= kPrime;
    sum_of_sums %= kPrime;
  }
  return static_cast<std::uint32_t>(sum_of_sums << 16U | sum);
}

}  // namespace

std::uint32_t big_endian(std::string_view bytes) {
  std::uint32_t number = 0;
  for (const char byte : bytes) number = number << 8U | static_cast<unsigned char>(byte);
  return number;
}

bool inflate_bare(std::string_view packed, std::size_t size, std::string& plain) {
  namespace zlib = boost::beast::zlib;

  // The byte to spare shows whether there is more.
  plain.resize(size + 1);
  zlib::z_params ends;
  ends.next_in = packed.data();
  ends.avail_in = packed.size();
  ends.next_out = plain.data();
  ends.avail_out = plain.size();
  boost::beast::error_code outcome;
  zlib::inflate_stream().write(ends, zlib::Flush::sync, outcome);
  plain.pop_back();
  return outcome == zlib::error::end_of_stream && ends.avail_out == 1;
}

bool inflate_zlib(std::string_view packed, std::size_t size, std::string& plain) {
  return packed.size() >= kZlibHeadBytes + kZlibTailBytes &&
         inflate_bare(packed.substr(kZlibHeadBytes), size, plain) &&
         adler32(plain) == big_endian(packed.substr(packed.size() - kZlibTailBytes));
}

}  // namespace sortie
