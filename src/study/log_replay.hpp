#pragma once

#include "calibrate/observed_call.hpp"
#include "study/study.hpp"

namespace sortie {

// Which part of a log is scored. By default it is all that follows the warm-up.
struct LogStretch {
  std::optional<Seconds> from;  // On the log's clock.
  bool keeps_start = false;     // Wait for the plan's weekday and time.
  bool keeps_span = false;      // Stop after the plan's span.
};

// Gives the plan these calls, in order of time and at least one, in place of drawn ones. The system
// must outlive the plan. Throws InputError if the stretch has no calls, or too many.
void replay_log(const System& system, std::vector<calibrate::ObservedCall> calls,
                const LogStretch& stretch, StudyPlan& plan);

}  // namespace sortie
