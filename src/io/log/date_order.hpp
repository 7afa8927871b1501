#pragma once

#include "io/log/call_log.hpp"
#include "io/log/sample.hpp"

namespace sortie::io {

// The one order in which the column's dates make sense. Throws an InputError if they leave it open.
DateOrder find_date_order(const LogSample& sample, const SampledColumn& column,
                          LogAccount& account);

}  // namespace sortie::io
