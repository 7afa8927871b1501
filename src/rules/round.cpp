#include "rules/round.hpp"

namespace sortie {

void Round::begin(const State& state, const PairFilter& filter) {
  state_ = &state;
  filter_ = &filter;
  steps_ = 0;
  is_cut_short_ = false;
  orders_.clear();
  available_.clear();
  for (const UnitIndex unit : state.units.indices()) {
    if (state.units[unit].is_available()) available_.push_back(unit);
  }
  unanswered_.reset();
  if (const auto* event = std::get_if<CallEvent>(&state.event)) unanswered_ = event->call;
}

void Round::dispatch(UnitIndex unit, CallIndex call) {
  const Call& served = state_->calls[call];
  orders_.emplace_back(
      DispatchOrder{unit, call, system_.nearest_hospital(served.type, served.location)});
  std::erase(available_, unit);
  if (unanswered_ == call) unanswered_.reset();
}

void Round::send_to_station(UnitIndex unit, StationIndex station) {
  orders_.emplace_back(StationOrder{unit, station});
}

void Round::queue_event_call() {
  if (unanswered_) orders_.emplace_back(QueueOrder{*unanswered_});
  unanswered_.reset();
}

}  // namespace sortie
