#pragma once

#include "model/types.hpp"

namespace sortie {

// A duration whose logarithm is normal. One that has gone on for longer than longest() is treated
// as if it had only just done so.
class LogNormal {
 public:
  // The standard deviation may be up to so many means. Beyond that, rare jobs would last for days.
  static constexpr double kWidest = 2;

  constexpr LogNormal() = default;             // No duration at all.
  LogNormal(Seconds mean, Seconds deviation);  // Both are positive.

  [[nodiscard]] constexpr explicit operator bool() const { return shape_ > 0; }
  [[nodiscard]] Seconds mean() const { return mean_; }
  [[nodiscard]] Seconds deviation() const;
  // As rarely passed as ten means of an exponential.
  [[nodiscard]] Seconds longest() const { return longest_; }

  // The time still to go after `elapsed`: for a draw from Exp(1), and on average.
  [[nodiscard, gnu::pure]] Seconds remaining(double exponential, Seconds elapsed) const;
  [[nodiscard, gnu::pure]] Seconds mean_remaining(Seconds elapsed) const;

 private:
  [[nodiscard]] double standard_score(Seconds time) const;

  Seconds mean_;
  Seconds median_;
  Seconds longest_;
  double shape_ = 0;  // The standard deviation of the logarithm.
};

}  // namespace sortie
