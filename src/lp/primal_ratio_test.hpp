#pragma once

#include <optional>

#include "lp/workspace.hpp"

namespace sortie::lp {

// The basic variable that stops an entering one.
struct Blocker {
  Slot slot;
  bool at_upper = false;
  double step = 0;  // Slightly negative if it is already past its bound.
};

// Harris's test on the workspace's column, for an entering variable that rises (`direction` 1) or
// falls (-1): of the variables that reach a bound before any passes one by the tolerance, the one
// with the largest pivot. Empty if nothing stops the move.
std::optional<Blocker> find_blocker(const Workspace& work, double direction, double least_pivot);

}  // namespace sortie::lp
