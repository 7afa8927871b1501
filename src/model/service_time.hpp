#pragma once

#include <algorithm>
#include <cmath>

#include "base/elementary.hpp"
#include "model/log_normal.hpp"
#include "model/types.hpp"

namespace sortie {

// Time to dispatch, on scene or at a hospital: fixed + min(exp_cap, exponential with mean
// exp_mean), or else fixed + log-normal.
struct ServiceTime {
  Seconds fixed;
  Seconds exp_mean;
  Seconds exp_cap = Seconds::infinite();
  LogNormal lognormal{};

  // The time still to go after `elapsed`, for a draw from Exp(1). The exponential part has no
  // memory, so only the fixed part and the cap run down.
  [[nodiscard]] Seconds remaining(double exponential, Seconds elapsed = {}) const {
    if (lognormal)
      return fixed_left(elapsed) + lognormal.remaining(exponential, past_fixed(elapsed));
    return fixed_left(elapsed) + std::min(cap_left(elapsed), exp_mean * exponential);
  }

  [[nodiscard]] Seconds mean_remaining(Seconds elapsed = {}) const {
    if (lognormal) return fixed_left(elapsed) + lognormal.mean_remaining(past_fixed(elapsed));
    if (exp_mean <= Seconds{}) return fixed_left(elapsed);
    if (exp_cap == Seconds::infinite()) return fixed_left(elapsed) + exp_mean;
    return fixed_left(elapsed) + exp_mean * (1 - elementary::exp(-(cap_left(elapsed) / exp_mean)));
  }

  // The most that is plausible.
  [[nodiscard]] Seconds longest() const {
    return fixed + (lognormal ? lognormal.longest() : std::min(exp_cap, 10 * exp_mean));
  }

 private:
  [[nodiscard]] Seconds fixed_left(Seconds elapsed) const {
    return std::max(Seconds{}, fixed - elapsed);
  }
  [[nodiscard]] Seconds cap_left(Seconds elapsed) const {
    return std::max(Seconds{}, exp_cap - past_fixed(elapsed));
  }
  [[nodiscard]] Seconds past_fixed(Seconds elapsed) const {
    return std::max(Seconds{}, elapsed - fixed);
  }
};

}  // namespace sortie
