#include "rules/round.hpp"

namespace sortie {

void Round::begin(const State& state, const PairFilter& filter) {
  plan_.reset(state);
  filter_ = &filter;
  steps_ = 0;
  is_cut_short_ = false;

  // A roll-out does this at every event, and appending would take several times as long.
  available_.resize(state.units.size());
  auto end = available_.begin();
  for (const UnitIndex unit : state.units.indices()) {
    if (state.units[unit].is_available()) *end++ = unit;
  }
  available_.erase(end, available_.end());
}

void Round::dispatch(UnitIndex unit, CallIndex call) {
  const Call& served = state().calls[call];
  plan_.add(DispatchOrder{unit, call, system().nearest_hospital(served.type, served.location)});
  std::erase(available_, unit);
}

void Round::queue_event_call() {
  const auto* event = std::get_if<CallEvent>(&state().event);
  if (event != nullptr && plan_.is_waiting(event->call)) plan_.add(QueueOrder{event->call});
}

}  // namespace sortie
