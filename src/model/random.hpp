#pragma once

#include <cmath>
#include <cstdint>

#include "base/elementary.hpp"

namespace sortie {

// Keeps apart the draws made for different ends from one seed. A policy's scenarios must tell it
// nothing about the simulated world.
enum class Purpose : std::uint64_t { kWorld = 1, kScenario = 2, kTest = 3 };

// A counter-based stream of random numbers: draw n is a hash of the key and n. The standard
// library's distributions differ between platforms, and these do not.
class RandomStream {
 public:
  RandomStream(std::uint64_t seed, Purpose purpose)
      : key_(combine(mix(seed), static_cast<std::uint64_t>(purpose))) {}

  // An independent stream for one scenario, call or unit. It ignores the draws made from this one.
  [[nodiscard]] RandomStream branch(std::uint64_t label) const {
    return {combine(key_, label), stratum_};
  }

  // Member `number` of a family of streams. Each member alone is as random as any stream. But take
  // the same draw from the first 2^k members, or from their like branches, and exactly one falls in
  // each 2^-k of the range. Averages over the family therefore settle faster.
  [[nodiscard]] RandomStream stratum(std::uint32_t number) const {
    return {key_, reversed(number)};
  }

  std::uint64_t bits() {
    const std::uint64_t hash = mix(key_ + kGoldenGamma * ++counter_);
    if (stratum_ == kNoStratum) return hash;
    // The van der Corput sequence, shuffled and Owen-scrambled afresh for each draw.
    const std::uint32_t index =
        reversed(scrambled(static_cast<std::uint32_t>(stratum_), static_cast<std::uint32_t>(hash)));
    const std::uint32_t point = reversed(scrambled(index, static_cast<std::uint32_t>(hash >> 32U)));
    return std::uint64_t{point} << 32U | 1U << 31U;
  }

  // Uniform on [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

  // Exponential with mean 1.
  double exponential() { return -elementary::log(1 - uniform()); }

  // Uniform on 0 to count - 1.
  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>(uniform() * static_cast<double>(count));
  }

 private:
  static constexpr std::uint64_t kGoldenGamma = 0x9e3779b97f4a7c15;
  // Not an optional, whose unset value makes GCC warn.
  static constexpr std::uint64_t kNoStratum = UINT64_MAX;

  RandomStream(std::uint64_t key, std::uint64_t stratum) : key_(key), stratum_(stratum) {}

  static constexpr std::uint32_t reversed(std::uint32_t x) {
    x = (x & 0x55555555U) << 1U | (x >> 1U & 0x55555555U);
    x = (x & 0x33333333U) << 2U | (x >> 2U & 0x33333333U);
    x = (x & 0x0f0f0f0fU) << 4U | (x >> 4U & 0x0f0f0f0fU);
    return x << 24U | (x & 0xff00U) << 8U | (x >> 8U & 0xff00U) | x >> 24U;
  }

  // Laine and Karras's permutation, in which each bit depends only on itself and the lower ones.
  static constexpr std::uint32_t scrambled(std::uint32_t x, std::uint32_t seed) {
    x ^= x * 0x3d20adeaU;
    x += seed;
    x *= seed >> 16U | 1U;
    x ^= x * 0x05526c56U;
    return x ^ x * 0x53a22864U;
  }

  // The SplitMix64 finaliser.
  static constexpr std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111eb;
    return z ^ (z >> 31U);
  }
  static constexpr std::uint64_t combine(std::uint64_t key, std::uint64_t label) {
    return mix(key ^ mix(label + kGoldenGamma));
  }

  std::uint64_t key_;
  std::uint64_t stratum_ = kNoStratum;  // With its bits reversed.
  std::uint64_t counter_ = 0;
};

}  // namespace sortie
