#include "rules/dispatchers.hpp"
#include "rules/sequential.hpp"

namespace sortie {
namespace {

class Practice final : public SequentialDispatcher {
  UnitIndex select(Round& round, CallIndex call, Candidates candidates) override {
    const Objective& cost = round.system().call_types[round.state().calls[call].type].cost;
    return best_candidate(round, call, candidates, [&](UnitIndex unit) {
      return -cost(round.state().units[unit].type, round.travel(unit, call)).value();
    });
  }

  [[nodiscard]] double rank(const Round& round, CallIndex call) const override {
    return -round.system().call_types[round.state().calls[call].type].weight();
  }
};

}  // namespace

std::unique_ptr<Dispatcher> make_practice(const System& /*system*/,
                                          const RuleOptions& /*options*/) {
  return std::make_unique<Practice>();
}

}  // namespace sortie
