#pragma once

#include <string>
#include <vector>

#include "calibrate/calibration.hpp"
#include "io/json.hpp"
#include "io/log/call_log.hpp"

namespace sortie::report {

// What `calibrate` read, fitted and wrote.
struct Calibrated {
  io::CallLog log;
  calibrate::Calibration calibration;
  std::vector<std::string> files;
  std::vector<std::string> missing;  // What the system needs before it can be used.
};

io::Json calibration_json(const Calibrated& calibrated);
std::string calibration_text(const Calibrated& calibrated);

// The rows, calls and columns of a log, in a few lines.
std::vector<std::string> log_lines(const io::CallLog& log);

}  // namespace sortie::report
