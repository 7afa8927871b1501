#pragma once

#include <algorithm>
#include <cmath>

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
  [[nodiscard]] double deviation() const {
    return std::sqrt(std::max(0.0, squares / count - mean() * mean()));
  }
};

}  // namespace sortie::calibrate
