#include "sim/hospital_queues.hpp"

#include <algorithm>
#include <numeric>

namespace sortie {
namespace {

Seconds handover_over_all_types(const System& system) {
  // So that types count alike in a system that has no demand.
  constexpr double kLeastCalls = 1e-9;
  Seconds total;
  double patients = 0;
  for (const CallTypeIndex index : system.call_types.indices()) {
    const CallType& type = system.call_types[index];
    const auto calls = system.expected_needs({}, kWeek, index);
    const double own =
        std::accumulate(calls.begin(), calls.end(), kLeastCalls) * type.transport_probability;
    total += type.handover.mean_remaining() * own;
    patients += own;
  }
  return patients > 0 ? total / patients : Seconds{};
}

}  // namespace

HospitalQueues::HospitalQueues(const System& system)
    : system_(system),
      exist_(std::ranges::any_of(system.hospitals,
                                 [](const Hospital& one) { return one.queue.has_value(); })),
      usual_handover_(exist_ ? handover_over_all_types(system) : Seconds{}) {}

void HospitalQueues::report(State& state, std::optional<UnitIndex> arriving) const {
  IndexedVector<HospitalIndex, std::size_t> present(system_.hospitals.size(), 0);
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    if (unit.status == UnitStatus::kAtHospital && unit.job.hospital && index != arriving)
      ++present[*unit.job.hospital];
  }
  state.hospitals.assign(present.size(), {});
  for (const HospitalIndex hospital : present.indices()) {
    const std::optional<HospitalQueue>& queue = system_.hospitals[hospital].queue;
    if (!queue) continue;
    HospitalReport& report = state.hospitals[hospital];
    if (queue->divert_at && present[hospital] >= *queue->divert_at)
      report.status = HospitalStatus::kDiverting;
    if (present[hospital] >= queue->bays && queue->extra > Seconds{}) {
      report.handover =
          usual_handover_ + queue->extra * static_cast<double>(present[hospital] + 1 - queue->bays);
    }
  }
}

}  // namespace sortie
