#pragma once

#include <cstddef>

// Compiles a function for AVX2 as well as for the baseline, and picks one when the program starts.
// Both give the same bits, because neither fuses nor reorders arithmetic. The choice needs glibc's
// indirect functions, which run too early for ThreadSanitizer.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define SORTIE_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define SORTIE_VECTORISED
#endif

namespace sortie {

inline constexpr std::size_t kLanes = 4;

// Four doubles, with the arithmetic operators applied to each. Only 8-byte alignment is assumed.
using Lanes = double __attribute__((vector_size(kLanes * sizeof(double)), aligned(8)));

inline constexpr std::size_t kFloatLanes = 8;
using FloatLanes = float __attribute__((vector_size(kFloatLanes * sizeof(float)), aligned(4)));

// Neighbours in an array. A vector may alias the type of its lanes.
// NOLINTBEGIN(readability-non-const-parameter): they are written through the result.
inline Lanes& lanes_at(double* first) { return *static_cast<Lanes*>(static_cast<void*>(first)); }
inline const Lanes& lanes_at(const double* first) {
  return *static_cast<const Lanes*>(static_cast<const void*>(first));
}
inline FloatLanes& lanes_at(float* first) {
  return *static_cast<FloatLanes*>(static_cast<void*>(first));
}
inline const FloatLanes& lanes_at(const float* first) {
  return *static_cast<const FloatLanes*>(static_cast<const void*>(first));
}
// NOLINTEND(readability-non-const-parameter)

constexpr std::size_t round_up_to_lanes(std::size_t count) {
  return (count + kLanes - 1) / kLanes * kLanes;
}

}  // namespace sortie
