#include "rules/dispatchers.hpp"
#include "rules/load_list.hpp"
#include "rules/parameters.hpp"

namespace sortie {
namespace {

class Bandara final : public SequentialDispatcher {
 public:
  Bandara(const System& system, const RuleOptions& options)
      : urgent_(urgent_types(system, options)) {}

 private:
  UnitIndex select(Round& round, CallIndex call, Candidates candidates) override {
    if (urgent_[round.state().calls[call].type] ||
        !round.afford(0, ranking_steps(round.system(), round.state())))
      return nearest_candidate(round, call, candidates);
    if (update_homes(round.system(), round.state(), homes_)) make_list(round.system());
    return list_.first(candidates);
  }

  void make_list(const System& system) {
    std::vector<UnitIndex> units;
    for (const UnitIndex unit : homes_.indices()) units.push_back(unit);
    list_ = LoadList(system, homes_, units, system.demand.expected_calls_by_zone({}, kWeek));
  }

  IndexedVector<CallTypeIndex, bool> urgent_;
  Homes homes_;
  LoadList list_;
};

}  // namespace

std::unique_ptr<Dispatcher> make_bandara(const System& system, const RuleOptions& options) {
  return std::make_unique<Bandara>(system, options);
}

}  // namespace sortie
