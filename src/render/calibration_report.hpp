#pragma once

#include <string>
#include <vector>

#include "calibrate/calibration.hpp"
#include "calibrate/duty/duty_fleet.hpp"
#include "calibrate/log/call_log.hpp"
#include "calibrate/plans/response_plans.hpp"
#include "study/response_study.hpp"
#include "text/json.hpp"

namespace sortie::render {

// What `calibrate` read, fitted and wrote.
struct Calibrated {
  std::string name;       // Of the system.
  bool is_refit = false;  // The system was given, and not made from lists.
  calibrate::CallLog log;
  calibrate::Calibration calibration;
  std::optional<calibrate::ResponseSurvey> survey;
  calibrate::ResponsePlans plans;              // Empty without a survey.
  std::vector<calibrate::TypeOnDuty> on_duty;  // Empty unless shifts were inferred.
  ResponseStudy responses;
  // The places that stand in for missing lists in that study. They are not written.
  std::size_t guessed_stations = 0;
  std::size_t guessed_hospitals = 0;
  std::vector<std::string> files;
  std::vector<std::string> missing;  // What the system needs before it can be used.
};

Json calibration_json(const Calibrated& calibrated);
std::string calibration_text(const Calibrated& calibrated);

// A moment on a log's clock.
std::string log_time(Seconds time);

// The rows, calls and columns of a log, in a few lines.
std::vector<std::string> log_lines(const calibrate::CallLog& log);

}  // namespace sortie::render
