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
    return fixed_left(elapsed) + std::min(cap_left(elapsed), exp_mean * exponential) +
           overrun(elapsed) * exponential;
  }

  [[nodiscard]] Seconds mean_remaining(Seconds elapsed = {}) const {
    if (exp_mean <= Seconds{}) return fixed_left(elapsed) + overrun(elapsed);
    return fixed_left(elapsed) + exp_mean * (1 - elementary::exp(-(cap_left(elapsed) / exp_mean))) +
           overrun(elapsed);
  }

 private:
  // A unit that has stayed longer than this model allows is stuck, or its status is stale. It is
  // expected to stay half as long again, so that no call is held for it as if it were about to
  // clear.
  [[nodiscard]] Seconds overrun(Seconds elapsed) const {
    return std::max(Seconds{}, elapsed - fixed - std::min(exp_cap, 10 * exp_mean)) / 2;
  }
  [[nodiscard]] Seconds fixed_left(Seconds elapsed) const {
    return std::max(Seconds{}, fixed - elapsed);
  }
  [[nodiscard]] Seconds cap_left(Seconds elapsed) const {
    return std::max(Seconds{}, exp_cap - std::max(Seconds{}, elapsed - fixed));
  }
};

}  // namespace sortie
