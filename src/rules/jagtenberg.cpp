#include "rules/dispatchers.hpp"
#include "rules/parameters.hpp"
#include "rules/sequential.hpp"

namespace sortie {
namespace {

class Jagtenberg final : public SequentialDispatcher {
 public:
  Jagtenberg(const System& system, const RuleOptions& options)
      : coverage_(system, coverage_threshold(system, options, kThreshold),
                  options.busy_fraction.value_or(kBusyFraction)) {}

 private:
  static constexpr Seconds kThreshold{900};
  static constexpr double kBusyFraction = 0.8;

  UnitIndex select(Round& round, CallIndex call, Candidates candidates) override {
    const State& state = round.state();
    keep_within(round, call, candidates, coverage_.threshold(), in_time_);
    if (in_time_.size() == 1) return in_time_.front();
    if (!round.afford(round.survey_steps())) return nearest_candidate(round, call, candidates);
    coverage_.reset(state.now);
    for (const UnitIndex unit : round.available()) {
      coverage_.add(coverage_.zones_of(state.units[unit]));
    }
    return best_candidate(
        round, call, in_time_.empty() ? candidates : Candidates(in_time_),
        [&](UnitIndex unit) { return -coverage_.loss(coverage_.zones_of(state.units[unit])); });
  }

  Coverage coverage_;
  std::vector<UnitIndex> in_time_;
};

}  // namespace

std::unique_ptr<Dispatcher> make_jagtenberg(const System& system, const RuleOptions& options) {
  return std::make_unique<Jagtenberg>(system, options);
}

}  // namespace sortie
