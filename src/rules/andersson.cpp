#include "rules/dispatchers.hpp"
#include "rules/parameters.hpp"
#include "rules/sequential.hpp"

namespace sortie {
namespace {

class Andersson final : public SequentialDispatcher {
 public:
  Andersson(const System& system, const RuleOptions& options)
      : urgent_(urgent_types(system, options)), preparedness_(system) {
    constexpr Seconds kPublished{600};
    for (const CallType& type : system.call_types) {
      const bool has_target = type.target < Seconds::infinite();
      thresholds_.add(options.threshold.value_or(has_target ? type.target : kPublished));
    }
  }

 private:
  UnitIndex select(Round& round, CallIndex call, Candidates candidates) override {
    const State& state = round.state();
    const CallTypeIndex type = state.calls[call].type;
    if (urgent_[type]) return nearest_candidate(round, call, candidates);
    keep_within(round, call, candidates, thresholds_[type], near_);
    if (near_.size() < 2 || !round.afford(round.survey_steps()))
      return nearest_candidate(round, call, candidates);
    preparedness_.reset(state.now);
    for (const UnitIndex unit : round.available()) {
      preparedness_.add(preparedness_.nearness(state.units[unit]));
    }
    return best_candidate(round, call, near_, [&](UnitIndex unit) {
      return preparedness_.without(preparedness_.nearness(state.units[unit]));
    });
  }

  IndexedVector<CallTypeIndex, bool> urgent_;
  IndexedVector<CallTypeIndex, Seconds> thresholds_;
  Preparedness preparedness_;
  std::vector<UnitIndex> near_;
};

}  // namespace

std::unique_ptr<Dispatcher> make_andersson(const System& system, const RuleOptions& options) {
  return std::make_unique<Andersson>(system, options);
}

}  // namespace sortie
