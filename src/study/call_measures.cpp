#include "study/call_measures.hpp"

#include <algorithm>

#include "study/scoring.hpp"

namespace sortie {
namespace {

// Sums over whole calls.
struct WholeCallTotals {
  double calls = 0;
  double needs = 0;
  double diverted = 0;
  double swapped = 0;
  Seconds first_responses;
  Seconds last_responses;

  void add(std::span<const Outcome> call) {
    Seconds first = Seconds::infinite();
    Seconds last;
    std::optional<bool> by_swap;
    for (const Outcome& need : call) {
      if (need.lost_unit) by_swap = need.lost_unit->by_swap;
      if (!need.unit) continue;
      ++needs;
      first = std::min(first, need.response());
      last = std::max(last, need.response());
    }
    if (first == Seconds::infinite()) return;
    ++calls;
    if (by_swap) ++(*by_swap ? swapped : diverted);
    first_responses += first;
    last_responses += last;
  }

  [[nodiscard]] double per_call(double sum) const { return calls > 0 ? sum / calls : kNoFigure; }
};

WholeCallTotals total_whole_calls(const Measured& run) {
  WholeCallTotals totals;
  const auto& needs = run.simulation.outcomes();
  for (auto first = needs.begin(); first != needs.end();) {
    const auto end = std::find_if(first, needs.end(), [&](const Outcome& need) {
      return need.first_need != first->first_need;
    });
    if (is_scored(run.setting, *first)) totals.add({first, end});
    first = end;
  }
  return totals;
}

}  // namespace

double count_whole_calls(const Measured& run) { return total_whole_calls(run).calls; }

double needs_per_whole_call(const Measured& run) {
  const WholeCallTotals totals = total_whole_calls(run);
  return totals.per_call(totals.needs);
}

double mean_first_response(const Measured& run) {
  const WholeCallTotals totals = total_whole_calls(run);
  return totals.per_call(totals.first_responses.value());
}

double mean_last_response(const Measured& run) {
  const WholeCallTotals totals = total_whole_calls(run);
  return totals.per_call(totals.last_responses.value());
}

double count_diversions(const Measured& run) { return total_whole_calls(run).diverted; }

double count_swaps(const Measured& run) { return total_whole_calls(run).swapped; }

}  // namespace sortie
