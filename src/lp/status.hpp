#pragma once

#include <cstdint>
#include <stdexcept>

namespace sortie::lp {

// What a solve found out about its program. All three are answers.
enum class Status : std::uint8_t { kOptimal, kInfeasible, kUnbounded };

// Rounding errors kept a solve from reaching any answer.
class NumericalError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace sortie::lp
