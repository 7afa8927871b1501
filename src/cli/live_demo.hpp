#pragma once

#include <memory>

#include "transport/bulletin.hpp"

namespace sortie::cli {

// The town in fixtures/live, as it was when the program was built.
std::shared_ptr<const System> live_demo_city();

// Simulates the city under the default policy, `speed` times faster than life, and posts each
// decision as it falls due. Returns once a stop is requested.
void play_live_demo(const std::shared_ptr<const System>& city, double speed,
                    transport::Bulletin& bulletin);

}  // namespace sortie::cli
