#pragma once

#include <algorithm>
#include <cmath>

#include "base/elementary.hpp"
#include "model/types.hpp"

namespace sortie {

// Time on scene or at a hospital: fixed + min(exp_cap, exponential with mean exp_mean).
struct ServiceTime {
  Seconds fixed;
  Seconds exp_mean;
  Seconds exp_cap = Seconds::infinite();

  // The time still to go after `elapsed`, for a draw from Exp(1). The exponential part has no
  // memory, so only the fixed part and the cap run down.
  [[nodiscard]] Seconds remaining(double exponential, Seconds elapsed = {}) const {
    return fixed_left(elapsed) + std::min(cap_left(elapsed), exp_mean * exponential);
  }

  [[nodiscard]] Seconds mean_remaining(Seconds elapsed = {}) const {
    if (exp_mean <= Seconds{}) return fixed_left(elapsed);
    if (exp_cap == Seconds::infinite()) return fixed_left(elapsed) + exp_mean;
    return fixed_left(elapsed) + exp_mean * (1 - elementary::exp(-(cap_left(elapsed) / exp_mean)));
  }

  // The most that is plausible.
  [[nodiscard]] Seconds longest() const { return fixed + std::min(exp_cap, 10 * exp_mean); }

 private:
  [[nodiscard]] Seconds fixed_left(Seconds elapsed) const {
    return std::max(Seconds{}, fixed - elapsed);
  }
  [[nodiscard]] Seconds cap_left(Seconds elapsed) const {
    return std::max(Seconds{}, exp_cap - std::max(Seconds{}, elapsed - fixed));
  }
};

}  // namespace sortie
