#include "study/results.hpp"

#include <cmath>

namespace sortie {
namespace {

void pool(CallFigures& total, const CallFigures& part) {
  if (part.calls == 0) return;
  if (total.calls == 0) {
    total = part;
    return;
  }
  total.calls += part.calls;
  const double share = static_cast<double>(part.calls) / static_cast<double>(total.calls);
  for (const auto mean : {&CallFigures::prt, &CallFigures::response, &CallFigures::late_share,
                          &CallFigures::mismatch_share}) {
    total.*mean += share * (part.*mean - total.*mean);
  }
  total.longest = std::fmax(total.longest, part.longest);
  total.responses += part.responses;
}

}  // namespace

void pool_urgent_calls(StudyResults& results) {
  for (RunResult& run : results.runs) {
    run.urgent = {};
    for (const ScoredType type : results.is_urgent.indices()) {
      if (results.is_urgent[type]) pool(run.urgent, run.by_type[type]);
    }
  }
}

}  // namespace sortie
