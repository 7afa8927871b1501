#include <map>
#include <utility>

#include "rules/dispatchers.hpp"
#include "rules/districts.hpp"
#include "rules/parameters.hpp"

namespace sortie {
namespace {

class Mayorga final : public SequentialDispatcher {
 public:
  Mayorga(const System& system, const RuleOptions& options)
      : system_(system),
        urgent_(urgent_types(system, options)),
        threshold_(coverage_threshold(system, options, kThreshold)) {}

 private:
  static constexpr Seconds kThreshold{1200};

  UnitIndex select(Round& round, CallIndex index, Candidates candidates) override {
    // Each call may need a list of its own, whose table has a cell for each pair of units.
    const std::size_t units = round.state().units.size();
    const std::size_t steps = units * units + system_.zones.size();
    if (system_.zones.empty() || !round.afford(steps, ranking_steps(system_, round.state())))
      return nearest_candidate(round, index, candidates);
    if (update_homes(system_, round.state(), homes_)) {
      districts_ = draw_districts(system_, homes_, threshold_);
      lists_.clear();
    }
    const Call& call = round.state().calls[index];
    const DistrictIndex district = districts_.of_zone[system_.nearest_zone(call.location)];
    own_.clear();
    for (const UnitIndex unit : candidates) {
      if (districts_.of_unit[unit] == district) own_.push_back(unit);
    }
    const bool inside = !own_.empty();
    if (inside) candidates = own_;
    if (urgent_[call.type]) return nearest_candidate(round, index, candidates);
    return list(district, inside).first(candidates);
  }

  // The list of the district's own units, or of all the others, for the district's calls.
  const LoadList& list(DistrictIndex district, bool inside) {
    const auto [entry, is_new] = lists_.try_emplace({district, inside});
    if (!is_new) return entry->second;
    std::vector<UnitIndex> units;
    for (const UnitIndex unit : homes_.indices()) {
      if ((districts_.of_unit[unit] == district) == inside) units.push_back(unit);
    }
    ZoneValues calls = weekly_calls_;
    for (const ZoneIndex zone : calls.indices()) {
      if (districts_.of_zone[zone] != district) calls[zone] = 0;
    }
    entry->second = LoadList(system_, homes_, units, calls);
    return entry->second;
  }

  const System& system_;
  IndexedVector<CallTypeIndex, bool> urgent_;
  Seconds threshold_;
  ZoneValues weekly_calls_ = system_.demand.expected_calls_by_zone({}, kWeek);
  Homes homes_;
  Districts districts_;
  std::map<std::pair<DistrictIndex, bool>, LoadList> lists_;
  std::vector<UnitIndex> own_;
};

}  // namespace

std::unique_ptr<Dispatcher> make_mayorga(const System& system, const RuleOptions& options) {
  return std::make_unique<Mayorga>(system, options);
}

}  // namespace sortie
