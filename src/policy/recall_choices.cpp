#include "policy/recall_choices.hpp"

#include <algorithm>

#include <functional>
#include <utility>

#include "base/stable_sort.hpp"
#include "model/hospitals.hpp"
#include "model/response_cost.hpp"

namespace sortie {
namespace {

constexpr std::size_t kMostRecalls = 2;
// In a disaster, only the first calls get a look.
constexpr std::size_t kMostCalls = 50;

// No dispatcher would turn a unit round to arrive much later than a free one, whatever their types.
constexpr Seconds kLongestDetour{300};

// Turning a crew round for a gain inside the noise would only annoy it.
Cost disturbance(const Guards& guards) {
  constexpr Cost kDisturbance{60};
  return guards.are_usual ? kDisturbance : Cost{};
}

// The best that the available units offer a call.
struct Rivals {
  Cost cost = Cost::infinite();
  Seconds arrival = Seconds::infinite();
};

Rivals rivals_for(const Plan& plan, CallIndex call) {
  const State& state = plan.state();
  const Call& served = state.calls[call];
  Rivals best;
  for (const UnitIndex index : state.units.indices()) {
    if (!plan.can_send(index, call)) continue;
    const Unit& unit = state.units[index];
    const Eta arrival = eta_of(plan.system(), unit, served, state.now);
    best.cost =
        std::min(best.cost, cost_from_now(plan.system(), served, state.now, unit.type, arrival));
    best.arrival = std::min(best.arrival, arrival.in);
  }
  return best;
}

}  // namespace

void add_diversions(Question& question, const Guards& guards, const Plan& plan,
                    std::span<const CallIndex> calls) {
  const std::vector<UnitIndex> on_way = recallable_units(plan);
  if (on_way.empty()) return;
  std::vector<CallIndex> first(calls.begin(), calls.end());
  std::ranges::sort(first, {},
                    [&](CallIndex call) { return priority_of(plan.system(), plan.state(), call); });
  first.resize(std::min(first.size(), kMostCalls));

  struct Offer {
    double weight;
    Cost cost;
    DispatchOrder order;
  };
  std::vector<Offer> offers;
  for (const CallIndex call : first) {
    const Rivals rivals = rivals_for(plan, call);
    const double weight = plan.system().call_types[plan.state().calls[call].type].weight();
    for (const UnitIndex unit : on_way) {
      const Cost cost = handicapped_cost(plan, unit, call);
      const Seconds arrival =
          expected_travel(plan.system(), plan.state(), DispatchOrder{unit, call, {}});
      if (cost < rivals.cost && arrival <= rivals.arrival + kLongestDetour &&
          may_divert(guards, plan, unit, call))
        offers.push_back({weight, cost, {unit, call, {}, unit}});
    }
  }
  stably_sort(offers, std::less(),
              [](const Offer& offer) { return std::pair(-offer.weight, offer.cost); });
  for (Offer& offer : std::span(offers).first(std::min(offers.size(), kMostRecalls))) {
    const Call& call = plan.state().calls[offer.order.call];
    const std::vector<HospitalIndex> hospitals =
        hospital_options(plan.system(), plan.state(), call.type, call.location);
    if (hospitals.empty()) question.add(offer.order, disturbance(guards));
    for (const HospitalIndex hospital : hospitals) {
      offer.order.hospital = hospital;
      question.add(offer.order, disturbance(guards));
    }
  }
}

std::vector<Swap> promising_swaps(const Guards& guards, const Plan& plan, UnitIndex unit) {
  std::vector<Swap> swaps = swaps_for(guards, plan, unit, recallable_units(plan));
  if (std::ranges::any_of(swaps, &Swap::is_due)) std::erase_if(swaps, std::not_fn(&Swap::is_due));
  swaps.resize(std::min(swaps.size(), kMostRecalls));
  return swaps;
}

void add_swaps(Question& question, const Guards& guards, std::span<const Swap> swaps) {
  for (const Swap& swap : swaps) question.add(swap.order, disturbance(guards));
}

std::optional<Question> ask_swap(const Guards& guards, const Plan& plan,
                                 std::span<const UnitIndex> idle, bool is_open) {
  std::vector<Swap> swaps = swaps_for(guards, plan, idle, recallable_units(plan));
  stably_sort(swaps, std::greater<>(),
              [](const Swap& swap) { return std::pair(swap.is_due, swap.saving); });
  if (swaps.empty() || !(is_open || swaps.front().is_due)) return std::nullopt;
  const Swap best = swaps.front();
  Question question;
  if (best.is_due) {
    std::erase_if(swaps, [&](const Swap& swap) {
      return !swap.is_due || swap.order.recalls != best.order.recalls;
    });
  } else {
    swaps.resize(1);
    question.alternatives.emplace_back(
        StationOrder{best.order.unit, plan.state().units[best.order.unit].station});
  }
  add_swaps(question, guards, swaps);
  return question;
}

}  // namespace sortie
