#pragma once

#include "calibrate/plans/response_plans.hpp"

namespace sortie::calibrate {

// A given system keeps its plans, which are returned. This puts right the `jobs` of their needs,
// which have no calls of their own to be estimated from: a plan's transporting need gets the jobs
// of its calls' ambulances, and each other need those of the units that serve it, if the survey
// has them. The log's account says where the log shows other plans.
ResponsePlans refit_plans(const System& system, const formats::SiteCodes& codes,
                          const std::optional<ResponseSurvey>& survey, CallLog& log,
                          IndexedVector<CallTypeIndex, JobEstimate>& jobs);

}  // namespace sortie::calibrate
