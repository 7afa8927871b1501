#include "model/decision.hpp"

#include <algorithm>

namespace sortie {

std::optional<Seconds> review_delay(const System& system, const State& state,
                                    const std::vector<Order>& orders) {
  // Units that come free raise their own events. A review only catches those that fail to.
  constexpr Seconds kRoutineReview{300};
  constexpr Seconds kSoonestReview{1};

  std::optional<Seconds> delay;
  for (const CallIndex index : state.calls.indices()) {
    const bool dispatched = std::any_of(orders.begin(), orders.end(), [&](const Order& order) {
      const auto* dispatch = std::get_if<DispatchOrder>(&order);
      return dispatch != nullptr && dispatch->call == index;
    });
    if (dispatched) continue;
    delay = delay.value_or(kRoutineReview);
    const Call& call = state.calls[index];
    const std::optional<Seconds>& max_hold = system.call_types[call.type].max_hold;
    if (max_hold && !is_overdue(system, call, state.now)) {
      delay = std::clamp(call.received + *max_hold - state.now, kSoonestReview, *delay);
    }
  }
  return delay;
}

}  // namespace sortie
