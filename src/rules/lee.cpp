#include <algorithm>

#include "rules/dispatchers.hpp"
#include "rules/sequential.hpp"

namespace sortie {
namespace {

class Lee final : public SequentialDispatcher {
 public:
  explicit Lee(const System& system) : preparedness_(system) {}

 private:
  UnitIndex select(Round& round, CallIndex call, Candidates candidates) override {
    if (!round.afford(round.survey_steps())) return nearest_candidate(round, call, candidates);
    const State& state = round.state();
    preparedness_.reset(state.now);
    for (const UnitIndex unit : round.available()) {
      preparedness_.add(preparedness_.nearness(state.units[unit]));
    }
    return best_candidate(round, call, candidates, [&](UnitIndex unit) {
      return preparedness_.without(preparedness_.nearness(state.units[unit])) /
             std::max(round.travel(unit, call), kShortestTrip).value();
    });
  }

  [[nodiscard]] double rank(const Round& round, CallIndex call) const override {
    Seconds nearest = Seconds::infinite();
    for (const UnitIndex unit : round.available()) {
      if (round.allows(unit, call)) nearest = std::min(nearest, round.travel(unit, call));
    }
    return nearest.value();
  }

  Preparedness preparedness_;
};

}  // namespace

std::unique_ptr<Dispatcher> make_lee(const System& system, const RuleOptions& /*options*/) {
  return std::make_unique<Lee>(system);
}

}  // namespace sortie
