#pragma once

#include <functional>
#include <span>
#include <vector>

#include "model/guards.hpp"
#include "model/plan.hpp"

namespace sortie {

// Whether a unit may be given a call, now or as it next comes free. An empty filter passes all.
using PairFilter = std::function<bool(UnitIndex, CallIndex)>;

// A decision in the making: the orders given so far, and the units still to be had.
class Round {
 public:
  Round(const System& system, Guards guards)
      : guards_(std::move(guards)), plan_(system), is_urgent_(system.urgent_types()) {}

  // Forgets the last decision. The arguments must last until this one is complete.
  void begin(const State& state, const PairFilter& filter);

  [[nodiscard]] const System& system() const { return plan_.system(); }
  [[nodiscard]] const State& state() const { return plan_.state(); }
  [[nodiscard]] const Guards& guards() const { return guards_; }
  [[nodiscard]] const Plan& plan() const { return plan_; }

  // The available units that have not been dispatched, in the state's order.
  [[nodiscard]] std::span<const UnitIndex> available() const { return available_; }

  [[nodiscard, gnu::always_inline]] bool allows(UnitIndex unit, CallIndex call) const {
    const Call& served = state().calls[call];
    if (!system().call_types[served.type].is_served_by(state().units[unit].type)) return false;
    if (has_crews_ || served.plan || !served.attended_by.empty()) [[unlikely]]
      return fits_crew_and_plan(unit, call) && passes_filter(unit, call);
    return passes_filter(unit, call);
  }
  // Whether the crew takes such a call at that time, with its shift ending when it does.
  [[nodiscard]] bool has_time_for(UnitIndex unit, CallIndex call, Seconds time) const;
  [[nodiscard]] bool has_crews() const { return has_crews_; }
  // The filter knows nothing of calls that this round has taken a unit from.
  [[nodiscard]] bool passes_filter(UnitIndex unit, CallIndex call) const {
    return !*filter_ || call.value() >= given_calls_ || (*filter_)(unit, call);
  }

  [[nodiscard]] Seconds travel(UnitIndex unit, CallIndex call) const {
    return expected_arrival(system(), state().units[unit], state().calls[call], state().now);
  }

  // Rules read no clock, so their work is bounded by count: a step is about one look at one zone.
  // `preparation` is for what a rule keeps between decisions. It counts whether or not it is at
  // hand, so that the answer depends on the state alone. After a refusal, the nearest choice must
  // do.
  [[nodiscard]] bool afford(std::size_t steps, std::size_t preparation = 0) {
    steps_ += steps;
    is_cut_short_ = is_cut_short_ || steps_ + preparation > kMostSteps;
    return !is_cut_short_;
  }
  // The steps for each available unit to look at each zone.
  [[nodiscard]] std::size_t survey_steps() const {
    return available_.size() * system().zones.size();
  }
  [[nodiscard]] bool is_cut_short() const { return is_cut_short_; }

  // Plans for the nearest hospital that is accepting the call.
  void dispatch(UnitIndex unit, CallIndex call);
  // Takes a unit off a call or a break, or swaps one. It may change state(), and makes all the
  // orders so far final.
  void reassign(const DispatchOrder& order);
  void begin_break(UnitIndex unit) { plan_.add(BreakOrder{unit}); }
  void send_to_station(UnitIndex unit, StationIndex station) {
    plan_.add(StationOrder{unit, station});
  }

  // Changes and adds dispatches until the guards on calls are met. They outrank the filter.
  void meet_guards();

  // Gives a queue order to each need of the event's call, and to each call that has lost its unit,
  // unless it has been dispatched.
  void queue_new_calls();

 private:
  static constexpr std::size_t kMostSteps = 50'000'000;

  void list_available();
  [[nodiscard]] bool fits_crew_and_plan(UnitIndex unit, CallIndex call) const;
  [[nodiscard]] bool is_final(UnitIndex unit) const;
  void serve_heaviest_first();
  void send_soonest_unit(CallIndex call);
  void end_detours();
  bool end_holds(std::optional<double> weight = {});

  Guards guards_;
  Plan plan_;
  IndexedVector<CallTypeIndex, bool> is_urgent_;
  bool has_crews_ = false;
  const PairFilter* filter_ = nullptr;
  std::vector<UnitIndex> available_;
  std::size_t given_calls_ = 0;
  std::size_t final_orders_ = 0;
  std::size_t steps_ = 0;
  bool is_cut_short_ = false;
};

}  // namespace sortie
