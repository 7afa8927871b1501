#pragma once

#include <functional>

#include "calibrate/response/response_fit.hpp"
#include "study/log_check.hpp"
#include "text/json.hpp"

namespace sortie {

// A system's responses, fitted to a log and then set beside it.
struct ResponseStudy {
  calibrate::ResponseFit fit;
  std::optional<System> system;   // With the fit. None if it cannot be loaded.
  std::optional<LogCheck> check;  // None without that, a fleet, or response times in the log.
};

// What a log says of responses. All that it refers to must outlive it.
struct LoggedResponses {
  const calibrate::CallLog& log;
  const calibrate::TripRoles& roles;
  const calibrate::Runs& runs;
  const calibrate::ResponsePlans& plans;
};

using SystemLoader = std::function<std::optional<System>(const Json&)>;

// Fits the system file `draft` unless it `keeps_travel`, and checks the result. Where drives do not
// show a speed, because nobody knows where they began, it is tuned until the simulated ones take as
// long as the log's.
ResponseStudy study_responses(const LoggedResponses& logged, const Json& draft,
                              const SystemLoader& load, bool keeps_travel);

}  // namespace sortie
