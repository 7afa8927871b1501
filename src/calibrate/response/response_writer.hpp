#pragma once

#include "calibrate/response/response_fit.hpp"
#include "text/json.hpp"

namespace sortie::calibrate {

// The system file with whatever the fit has in place of its own times to dispatch, turnout and
// speeds. The slowest type of ambulance call sets the speed of units without lights and sirens.
Json with_response(const Json& system, const ResponseFit& fit);

}  // namespace sortie::calibrate
