#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "model/types.hpp"

namespace sortie::arc {

using Period = std::uint32_t;

// The model's clock. Times count from the decision, and period t begins at t × step.
class Periods {
 public:
  Periods(Seconds step, Seconds last_dispatch)
      : step_(step),
        last_dispatch_(last_dispatch),
        last_(containing(last_dispatch + kClockNoise)) {}

  // The paper's T.
  [[nodiscard]] Period last() const { return last_; }
  [[nodiscard]] Seconds start(Period period) const { return step_ * period; }
  [[nodiscard]] bool allows_dispatch(Seconds time) const {
    return time <= last_dispatch_ + kClockNoise;
  }

  [[nodiscard]] Period containing(Seconds time) const { return whole(time / step_); }
  [[nodiscard]] Period first_from(Seconds time) const { return whole(std::ceil(time / step_)); }

  // The period at whose start a job is taken to end. Rounding to the nearest keeps the mean length
  // of jobs right. No job ends in the period of its dispatch, so the network has no cycle.
  [[nodiscard]] Period of_release(Period dispatch, Seconds end) const {
    return std::max(dispatch + 1, whole(end / step_ + kHalf));
  }

 private:
  // What subtracting one moment from another may lose.
  static constexpr Seconds kClockNoise{1e-3};
  static constexpr double kHalf = 0.5;
  static constexpr double kNever = 1e9;

  static Period whole(double periods) {
    return static_cast<Period>(std::clamp(periods, 0.0, kNever));
  }

  Seconds step_;
  Seconds last_dispatch_;
  Period last_;
};

}  // namespace sortie::arc
