#pragma once

#include <algorithm>
#include <cmath>

#include "model/service_time.hpp"

namespace sortie::calibrate {

// The mean and spread of what was seen.
struct Moments {
  static constexpr double kFewestToTell = 20;

  double count = 0;
  double sum = 0;
  double squares = 0;

  void add(double value) {
    ++count;
    sum += value;
    squares += value * value;
  }
  void add(const Moments& other) {
    count += other.count;
    sum += other.sum;
    squares += other.squares;
  }
  [[nodiscard]] bool is_enough() const { return count >= kFewestToTell; }
  [[nodiscard]] double mean() const { return sum / count; }

  [[nodiscard]] ServiceTime service_time() const {
    const double deviation = std::sqrt(std::max(0.0, squares / count - mean() * mean()));
    const double random_part = std::min(deviation, mean());
    return {.fixed = Seconds(mean() - random_part), .exp_mean = Seconds(random_part)};
  }
};

}  // namespace sortie::calibrate
