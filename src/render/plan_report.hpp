#pragma once

#include <string>

#include "calibrate/plans/response_plans.hpp"
#include "text/json.hpp"

// The part of a calibration's summary that gives the response plans and the evidence for them.
namespace sortie::render {

void add_plans_json(Json& report, const calibrate::CallLog& log,
                    const calibrate::ResponseSurvey& survey, const calibrate::ResponsePlans& plans);

std::string plans_text(const calibrate::CallLog& log, const calibrate::ResponseSurvey& survey,
                       const calibrate::ResponsePlans& plans);

}  // namespace sortie::render
