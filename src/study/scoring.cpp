#include "study/scoring.hpp"

#include <algorithm>
#include <utility>

#include "study/crew_measures.hpp"

namespace sortie {
namespace {

bool is_mismatched(const CallType& type, const Unit& unit) {
  const Cost sent = *type.cost.mismatches[unit.type];
  return std::any_of(type.cost.mismatches.begin(), type.cost.mismatches.end(),
                     [&](const std::optional<Cost>& other) { return other && *other < sent; });
}

class CallTotals {
 public:
  void add(const System& system, const Outcome& call, const Unit& unit) {
    ++calls_;
    cost_ += call.cost;
    response_ += call.response();
    longest_ = std::max(longest_, call.response());
    if (is_late(system, call)) ++late_;
    if (is_mismatched(system.call_types[call.type], unit)) ++mismatched_;
    responses_.add(call.response().value());
  }

  [[nodiscard]] CallFigures figures() const {
    if (calls_ == 0) return {};
    const auto count = static_cast<double>(calls_);
    return {calls_,
            cost_.value() / count,
            response_.value() / count,
            static_cast<double>(late_) / count,
            static_cast<double>(mismatched_) / count,
            longest_.value(),
            responses_};
  }

 private:
  std::size_t calls_ = 0;
  std::size_t late_ = 0;
  std::size_t mismatched_ = 0;
  Cost cost_;
  Seconds response_;
  Seconds longest_;
  Histogram responses_;
};

}  // namespace

IndexedVector<ScoredType, CallTypeIndex> scored_types(const System& system) {
  IndexedVector<ScoredType, CallTypeIndex> types;
  for (const CallTypeIndex type : system.call_types.indices()) {
    if (!system.is_only_a_plan(type)) types.add(type);
  }
  return types;
}

void score_run(const System& system, const Setting& setting, const Simulation& simulation,
               RunResult& result) {
  CallTotals all;
  IndexedVector<CallTypeIndex, CallTotals> by_type(system.call_types.size());
  Seconds busy;
  for (const Outcome& call : simulation.outcomes()) {
    if (call.unit) busy += setting.overlap(call.dispatched, call.released);
    if (call.lost_unit)
      busy += setting.overlap(call.lost_unit->dispatched, call.lost_unit->recalled);
    if (!is_scored(setting, call)) continue;
    if (call.unit) {
      const Unit& unit = simulation.state().units[*call.unit];
      all.add(system, call, unit);
      by_type[call.type].add(system, call, unit);
    } else {
      ++result.unserved;
    }
  }
  result.all = all.figures();
  for (const CallTypeIndex type : scored_types(system)) result.by_type.add(by_type[type].figures());
  const double on_duty = mean_units_on_duty({system, setting, simulation});
  result.units_on_duty = on_duty;
  result.utilisation = on_duty > 0 ? busy / setting.span / on_duty : 0;
}

}  // namespace sortie
