#pragma once

#include "calibrate/log/call_log.hpp"
#include "calibrate/log/sample.hpp"

namespace sortie::calibrate {

// Warns if the log seems to mix fires, alarms or police work with its medical calls, and gives the
// --where that parts them best in the sample. It is silent if the user has filtered by kind of
// call.
void warn_of_other_services(const LogSample& sample, const LogOptions& options,
                            LogAccount& account);

}  // namespace sortie::calibrate
