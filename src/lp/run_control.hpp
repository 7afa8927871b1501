#pragma once

#include <cstddef>
#include <cstdint>

#include "base/deadline.hpp"
#include "lp/status.hpp"

namespace sortie::lp {

// What one run of the primal or dual method is allowed.
struct RunControl {
  Deadline deadline;
  std::size_t iteration_limit = 0;  // On the workspace's count.
  double perturbation = 0;

  void check(std::size_t iterations) const {
    deadline.check();
    if (iterations > iteration_limit) throw NumericalError("the simplex method is not converging");
  }
};

// Tells when a run has taken so many steps of length zero that it should perturb the program. A
// short warm solve never does, and so has nothing to clean up.
class StallDetector {
 public:
  bool is_stalled_after(bool degenerate) {
    if (degenerate) {
      ++stalls_;
    } else if (perturbed_) {
      stalls_ = 0;
    }
    return stalls_ > (perturbed_ ? kInARow : kInAll);
  }

  void note_perturbation() {
    stalls_ = 0;
    perturbed_ = true;
  }

 private:
  static constexpr std::size_t kInAll = 40;
  static constexpr std::size_t kInARow = 100;

  std::size_t stalls_ = 0;
  bool perturbed_ = false;
};

}  // namespace sortie::lp
