#pragma once

#include "calibrate/log/call_log.hpp"
#include "calibrate/log/sample.hpp"

namespace sortie::calibrate {

// The one order in which the column's dates make sense. Throws an InputError if they leave it open.
// The `later` columns hold status times of the same rows.
DateOrder find_date_order(const LogSample& sample, const SampledColumn& column,
                          std::span<const SampledColumn* const> later, LogAccount& account);

}  // namespace sortie::calibrate
