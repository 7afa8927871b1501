#pragma once

#include <vector>

#include "model/plan.hpp"
#include "solve/cover/cover_model.hpp"

namespace sortie {

// The crews that should begin their break now, given the plan's other orders. `after` is the state
// that those leave. A crew rests when the cover model says that it would be missed less than usual,
// and that bar falls as its window runs out. Throws DeadlineExpired.
std::vector<UnitIndex> choose_breaks(const CoverModel& model, const Plan& plan, State after,
                                     const Deadline& deadline);

}  // namespace sortie
