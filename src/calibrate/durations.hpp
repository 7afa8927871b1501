#pragma once

#include <optional>
#include <span>

#include "calibrate/duration_sample.hpp"
#include "calibrate/observed_call.hpp"

namespace sortie::calibrate {

// Each is empty where the log has too few jobs to tell.
struct JobEstimate {
  std::optional<ServiceTime> scene;
  std::optional<ServiceTime> handover;
  std::optional<double> transport_share;
  // From reaching the scene to coming free. It stands in for the others in a log that records no
  // trip to a hospital, where those cannot be told apart.
  std::optional<Seconds> time_on_task;
  // Those of the type itself, to set beside the fitted ones.
  DurationSample scenes{};
  DurationSample handovers{};
};

// Durations keep the mean and, as far as their form allows, the shape of what was seen. A type
// with too few jobs gets the figure of all types together. A call's job also counts for its
// type's entry in `carriers`, if that is given: the need of its plan that transports.
IndexedVector<CallTypeIndex, JobEstimate> estimate_jobs(
    std::span<const ObservedCall> calls, std::size_t types,
    const IndexedVector<CallTypeIndex, CallTypeIndex>& carriers = {});

}  // namespace sortie::calibrate
