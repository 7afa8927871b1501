#include "study/hospital_measures.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "study/scoring.hpp"

namespace sortie {
namespace {

struct PatientTotals {
  double patients = 0;
  Seconds transport;
  Seconds at_hospital;

  [[nodiscard]] double per_patient(Seconds sum) const {
    return patients > 0 ? sum.value() / patients : kNoFigure;
  }
};

PatientTotals total_patients(const Measured& run) {
  PatientTotals totals;
  for (const Outcome& need : run.simulation.outcomes()) {
    const std::optional<Admission>& admission = need.admission;
    if (!admission || !is_scored(run.setting, need)) continue;
    if (run.hospital && admission->hospital != *run.hospital) continue;
    ++totals.patients;
    totals.transport += std::max(Seconds{}, admission->arrived - admission->left_scene);
    totals.at_hospital += need.released - admission->arrived;
  }
  return totals;
}

// The scored time for which at least so many units are there, whichever calls they came from.
Seconds time_with_units(const Measured& run, HospitalIndex hospital, std::size_t units) {
  std::vector<std::pair<Seconds, int>> changes;
  for (const Outcome& need : run.simulation.outcomes()) {
    if (!need.admission || need.admission->hospital != hospital) continue;
    changes.emplace_back(need.admission->arrived, 1);
    changes.emplace_back(need.released, -1);
  }
  std::ranges::sort(changes);
  Seconds total;
  Seconds since;
  int present = 0;
  for (const auto& [time, change] : changes) {
    if (std::cmp_greater_equal(present, units)) total += run.setting.overlap(since, time);
    present += change;
    since = time;
  }
  return total;
}

}  // namespace

double count_patients(const Measured& run) { return total_patients(run).patients; }

double mean_transport(const Measured& run) {
  const PatientTotals totals = total_patients(run);
  return totals.per_patient(totals.transport);
}

double mean_time_at_hospital(const Measured& run) {
  const PatientTotals totals = total_patients(run);
  return totals.per_patient(totals.at_hospital);
}

double share_on_diversion(const Measured& run) {
  Seconds total;
  double hospitals = 0;
  for (const HospitalIndex hospital : run.system.hospitals.indices()) {
    const std::optional<HospitalQueue>& queue = run.system.hospitals[hospital].queue;
    if (!queue || !queue->divert_at || run.hospital.value_or(hospital) != hospital) continue;
    ++hospitals;
    total += time_with_units(run, hospital, *queue->divert_at);
  }
  return hospitals > 0 ? total / run.setting.span / hospitals : kNoFigure;
}

}  // namespace sortie
