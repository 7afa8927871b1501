#include "model/hospitals.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace sortie {

std::optional<HospitalIndex> usual_hospital(const System& system, const State& state,
                                            CallTypeIndex type, const Location& scene) {
  const CallType& served = system.call_types[type];
  if (state.hospitals.empty() || served.transport_probability <= 0)
    return system.nearest_hospital(type, scene);
  const std::optional<HospitalIndex> accepting =
      least_by(served.hospitals, [&](HospitalIndex hospital) {
        if (!is_accepting(state, hospital, served)) return Seconds::infinite();
        return system.travel.free_flow(scene, system.hospitals[hospital].location);
      });
  return accepting ? accepting : system.nearest_hospital(type, scene);
}

void list_hospital_options(const System& system, const State& state, CallTypeIndex type,
                           const Location& scene, std::vector<HospitalIndex>& options) {
  options.clear();
  const CallType& served = system.call_types[type];
  if (served.transport_probability <= 0) return;
  if (system.hospital_choices > 1) {
    std::vector<std::pair<Seconds, HospitalIndex>> trips;
    trips.reserve(served.hospitals.size());
    for (const HospitalIndex hospital : served.hospitals) {
      if (is_accepting(state, hospital, served))
        trips.emplace_back(system.travel.free_flow(scene, system.hospitals[hospital].location),
                           hospital);
    }
    options.resize(std::min(system.hospital_choices, trips.size()));
    const auto last = trips.begin() + static_cast<std::ptrdiff_t>(options.size());
    std::partial_sort(trips.begin(), last, trips.end());
    if (!state.hospitals.empty()) {
      const double pace = system.travel.mean_pace() * system.transport_slowness(type, state.now);
      for (auto& [time, hospital] : std::span(trips.begin(), last))
        time = time * pace + mean_handover(state, hospital, served);
      std::sort(trips.begin(), last);
    }
    std::transform(trips.begin(), last, options.begin(), [](auto trip) { return trip.second; });
    if (!options.empty()) return;
  }
  if (const std::optional<HospitalIndex> only = usual_hospital(system, state, type, scene))
    options.push_back(*only);
}

std::vector<HospitalIndex> hospital_options(const System& system, const State& state,
                                            CallTypeIndex type, const Location& scene) {
  std::vector<HospitalIndex> options;
  list_hospital_options(system, state, type, scene, options);
  return options;
}

}  // namespace sortie
