#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "rules/rule.hpp"

namespace sortie {

using Candidates = std::span<const UnitIndex>;

// A dispatcher that takes the waiting calls one at a time, overdue ones first, and sends a unit to
// each that can have one. All the published rules work like this.
class SequentialDispatcher : public Dispatcher {
 public:
  void dispatch(Round& round) final;

 private:
  // The unit for a call, among two or more that may go. Unless a rule says otherwise, the nearest.
  virtual UnitIndex select(Round& round, CallIndex call, Candidates candidates);

  // Calls that are not overdue are taken in rising order of this, and then oldest first.
  [[nodiscard]] virtual double rank(const Round& /*round*/, CallIndex /*call*/) const { return 0; }

  std::vector<std::tuple<bool, double, Seconds, CallIndex>> queue_;
  std::vector<UnitIndex> candidates_;
};

// The candidate with the highest score, and among equals the nearest to the call.
template <typename Score>
UnitIndex best_candidate(const Round& round, CallIndex call, Candidates candidates, Score score) {
  UnitIndex best = candidates.front();
  double highest = score(best);
  for (const UnitIndex unit : candidates.subspan(1)) {
    const double value = score(unit);
    if (value > highest ||
        (value == highest && round.travel(unit, call) < round.travel(best, call))) {
      highest = value;
      best = unit;
    }
  }
  return best;
}

UnitIndex nearest_candidate(const Round& round, CallIndex call, Candidates candidates);

// Fills `near` with the candidates that reach the call within the threshold.
void keep_within(const Round& round, CallIndex call, Candidates candidates, Seconds threshold,
                 std::vector<UnitIndex>& near);

}  // namespace sortie
