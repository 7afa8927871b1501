#pragma once

#include <cmath>
#include <cstdint>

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
    return RandomStream(combine(key_, label));
  }

  std::uint64_t bits() { return mix(key_ + kGoldenGamma * ++counter_); }

  // Uniform on [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

  // Exponential with mean 1.
  double exponential() { return -std::log(1 - uniform()); }

  // Uniform on 0 to count - 1.
  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>(uniform() * static_cast<double>(count));
  }

 private:
  static constexpr std::uint64_t kGoldenGamma = 0x9e3779b97f4a7c15;

  explicit RandomStream(std::uint64_t key) : key_(key) {}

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
  std::uint64_t counter_ = 0;
};

}  // namespace sortie
