#include "audit/sha256.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace sortie::audit {
namespace {

constexpr std::size_t kBlockBytes = 64;
constexpr std::size_t kRounds = 64;

using Digest = std::array<std::uint32_t, 8>;

// The standard's constants are the first 32 bits after the point in the roots of the primes.
struct Constants {
  Digest start{};
  std::array<std::uint32_t, kRounds> rounds{};

  Constants() {
    const auto bits = [](double root) {
      return static_cast<std::uint32_t>(std::ldexp(root - std::floor(root), 32));
    };
    std::size_t found = 0;
    for (int number = 2; found < kRounds; ++number) {
      int divisor = 2;
      while (number % divisor != 0) ++divisor;
      if (divisor < number) continue;
      if (found < start.size()) start[found] = bits(std::sqrt(number));
      rounds[found++] = bits(std::cbrt(number));
    }
  }
};

std::array<std::uint32_t, kRounds> message_schedule(std::string_view block) {
  using std::rotr;
  std::array<std::uint32_t, kRounds> words{};
  for (std::size_t i = 0; i < kBlockBytes; ++i) {
    words[i / 4] = (words[i / 4] << 8U) | static_cast<unsigned char>(block[i]);
  }
  for (std::size_t i = kBlockBytes / 4; i < kRounds; ++i) {
    const std::uint32_t early = words[i - 15];
    const std::uint32_t late = words[i - 2];
    words[i] = words[i - 16] + (rotr(early, 7) ^ rotr(early, 18) ^ (early >> 3U)) + words[i - 7] +
               (rotr(late, 17) ^ rotr(late, 19) ^ (late >> 10U));
  }
  return words;
}

// Takes in each whole block of `bytes`.
void absorb(Digest& digest, std::string_view bytes, const Constants& constants) {
  using std::rotr;
  for (; bytes.size() >= kBlockBytes; bytes.remove_prefix(kBlockBytes)) {
    const std::array<std::uint32_t, kRounds> words = message_schedule(bytes);
    Digest mixed = digest;
    for (std::size_t i = 0; i < kRounds; ++i) {
      const auto [a, b, c, d, e, f, g, h] = mixed;
      const std::uint32_t first = h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) +
                                  ((e & f) ^ (~e & g)) + constants.rounds[i] + words[i];
      const std::uint32_t second =
          (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      mixed = {first + second, a, b, c, d + first, e, f, g};
    }
    for (std::size_t i = 0; i < digest.size(); ++i) digest[i] += mixed[i];
  }
}

}  // namespace

std::string sha256_bytes(std::string_view bytes) {
  static const Constants kConstants;
  Digest digest = kConstants.start;
  absorb(digest, bytes, kConstants);

  std::string tail(bytes.substr(bytes.size() - bytes.size() % kBlockBytes));
  tail += '\x80';
  while (tail.size() % kBlockBytes != kBlockBytes - 8) tail += '\0';
  const std::uint64_t bit_count = std::uint64_t{8} * bytes.size();
  for (unsigned byte = 8; byte-- > 0;) tail += static_cast<char>(bit_count >> (8 * byte));
  absorb(digest, tail, kConstants);

  std::string result;
  for (const std::uint32_t word : digest) {
    for (unsigned byte = 4; byte-- > 0;) result += static_cast<char>(word >> (8 * byte));
  }
  return result;
}

std::string sha256(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string text;
  for (const char byte : sha256_bytes(bytes)) {
    text += kDigits[static_cast<unsigned char>(byte) / 16U];
    text += kDigits[static_cast<unsigned char>(byte) % 16U];
  }
  return text;
}

}  // namespace sortie::audit
