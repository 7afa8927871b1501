#include "study/response_study.hpp"

#include <algorithm>
#include <cmath>

#include "calibrate/response/response_writer.hpp"

namespace sortie {
namespace {

// What the simulated drives must be multiplied by to take as long as the logged ones, if that can
// be told. Without times of dispatch, a queue in the simulation would be taken for slow driving.
std::optional<double> shortfall(const ResponsePair& pair, Seconds turnout) {
  constexpr double kMostBeforeSent = 0.6;
  const auto& [logged, simulated] = pair;
  if (logged.sorted.size() < LogCheck::kFewestCalls || simulated.sorted.empty())
    return std::nullopt;
  const bool has_dispatches = 2 * logged.on_way.count > logged.whole.count;
  if (!has_dispatches && simulated.until_sent.mean() > kMostBeforeSent * logged.whole.mean())
    return std::nullopt;
  const double gap = has_dispatches ? logged.on_way.mean() - simulated.on_way.mean()
                                    : logged.whole.mean() - simulated.whole.mean();
  const double drive =
      std::max(simulated.on_way.mean() - turnout.value(), simulated.on_way.mean() / 2);
  return drive > 0 ? std::optional(std::clamp(1 + gap / drive, 0.6, 1.6)) : std::nullopt;
}

// Returns whether any pace has changed enough to check again.
bool tune_paces(const LogCheck& check, calibrate::ResponseFit& fit) {
  using calibrate::Basis;
  constexpr double kNearEnough = 0.015;
  IndexedVector<CallTypeIndex, double> factors(fit.types.size(), 1);
  bool is_off = false;
  for (const CallTypeIndex index : fit.types.indices()) {
    calibrate::TypeFit& type = fit.types[index];
    if (type.pace_basis != Basis::kInferred && type.pace_basis != Basis::kTuned) continue;
    std::optional<double> factor = shortfall(check.by_need[index], fit.turnout);
    if (!factor && type.is_ambulance) factor = shortfall(check.all, fit.turnout);
    if (!factor) continue;
    type.pace_basis = Basis::kTuned;
    factors[index] = *factor;
    is_off = is_off || std::abs(*factor - 1) > kNearEnough;
  }
  if (!is_off) return false;
  for (const CallTypeIndex index : fit.types.indices()) {
    fit.types[index].pace *= factors[index];
    fit.types[index].tuning *= factors[index];
  }
  return true;
}

}  // namespace

ResponseStudy study_responses(const LoggedResponses& logged, const Json& draft,
                              const SystemLoader& load, bool keeps_travel) {
  constexpr int kMostTunings = 3;
  ResponseStudy study{.system = load(draft)};
  if (logged.runs.all.empty()) return study;
  if (!keeps_travel) {
    study.fit = study.system
                    ? calibrate::fit_response(logged.log, logged.runs, *study.system, logged.plans)
                    : calibrate::fit_leads_alone(logged.log, logged.runs);
  }
  for (int tunings = 0; study.system; ++tunings) {
    if (!keeps_travel) {
      study.system.reset();  // Two matrices need not be held at once.
      study.system = load(calibrate::with_response(draft, study.fit));
    }
    study.check.reset();
    if (!study.system || study.system->fleet.empty()) break;
    study.check = check_against_log(*study.system, logged.log, logged.roles, logged.plans);
    if (!study.check || study.check->is_overloaded || tunings == kMostTunings ||
        !tune_paces(*study.check, study.fit))
      break;
  }
  return study;
}

}  // namespace sortie
