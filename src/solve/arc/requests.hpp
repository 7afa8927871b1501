#pragma once

#include <cstdint>
#include <vector>

#include "model/travel/drive_table.hpp"
#include "solve/arc/periods.hpp"
#include "solve/stage/horizon.hpp"
#include "solve/stage/second_stage.hpp"

namespace sortie::arc {

using RequestIndex = SceneIndex;
using PlaceIndex = OriginIndex;

// In order of how many units may take the call.
enum class Access : std::uint8_t {
  kHeld,    // Already waiting: only a unit that finishes a job.
  kOpen,    // Waiting, and still to be settled: an available unit too.
  kFuture,  // Any unit.
};

// One member of the paper's H(c, l): where a job may end, and how long after the unit reaches the
// scene.
struct Ending {
  PlaceIndex place;
  Seconds duration;
};

// A call of the scenario, waiting or future: one unit of C_0(c, l) or of λ(t, c, l).
struct Request {
  const CallType* type = nullptr;
  Location location;
  Seconds received;  // From the decision.
  Period period = 0;
  Access access = Access::kFuture;
  // These multiply the free-flow time to the call: in this scenario, and on average.
  double response_pace = 1;
  double mean_pace = 1;
  Seconds turnout;  // As the free-flow time that takes as long on average.
  Cost unserved;
  std::vector<Ending> endings;
};

struct Requests {
  // The state's calls under their own numbers, and then the future ones in order of time.
  IndexedVector<RequestIndex, Request> calls;
  // The paper's H: the hospitals that these calls may go to, and the scenes of those that need no
  // transport.
  IndexedVector<PlaceIndex, Location> places;
};

Requests list_requests(const System& system, const State& state, const Question& question,
                       const Scenario& scenario, const Periods& periods, const Deadline& deadline);

}  // namespace sortie::arc
