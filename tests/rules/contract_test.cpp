// What every rule owes any state, checked on random towns.
#include <gtest/gtest.h>

#include "rules/answers.hpp"

namespace sortie::test {
namespace {

constexpr std::uint64_t kTowns = 400;

// The state after the orders, failing the test at any that is not allowed. Calls stay listed.
State after_orders(const Town& town, const Decision& decision) {
  State state = town.state;
  IndexedVector<CallIndex, int> answers(state.calls.size(), 0);
  for (const Order& order : decision.orders) {
    if (const auto* dispatch = std::get_if<DispatchOrder>(&order)) {
      Unit& unit = state.units[dispatch->unit];
      EXPECT_TRUE(can_dispatch(town.system, unit, state.calls[dispatch->call], state.now));
      EXPECT_EQ(++answers[dispatch->call], 1);
      unit.status = UnitStatus::kToScene;
    } else if (const auto* station = std::get_if<StationOrder>(&order)) {
      Unit& unit = state.units[station->unit];
      EXPECT_EQ(unit.status, UnitStatus::kFree);
      EXPECT_TRUE(Plan(town.system, state).has_room(station->station));
      unit.status = UnitStatus::kToStation;
      unit.station = station->station;
    } else {
      EXPECT_EQ(++answers[std::get<QueueOrder>(order).call], 1);
    }
  }
  if (const auto* event = std::get_if<CallEvent>(&state.event)) {
    EXPECT_EQ(answers[event->call], 1);
  }
  return state;
}

class EveryRule : public testing::TestWithParam<std::string> {};

TEST_P(EveryRule, GivesLegalAndCompleteOrders) {
  for (std::uint64_t seed = 0; seed < kTowns; ++seed) {
    SCOPED_TRACE(seed);
    const Town town = random_town(seed);
    const Decision decision = answer(town, GetParam());
    const State after = after_orders(town, decision);
    bool any_waiting = false;
    for (const CallIndex index : after.calls.indices()) {
      if (unit_sent(decision, index)) continue;
      any_waiting = true;
      const Call& call = after.calls[index];
      if (!is_overdue(town.system, call, after.now)) continue;
      for (const Unit& unit : after.units)
        EXPECT_FALSE(can_dispatch(town.system, unit, call, after.now));
    }
    EXPECT_EQ(decision.review_in.has_value(), any_waiting);
    for (const Unit& unit : after.units) EXPECT_NE(unit.status, UnitStatus::kFree);
  }
}

TEST_P(EveryRule, AnswersFromTheStateAlone) {
  const Town town = random_town(1);
  const auto veteran = make_rule(town.system, GetParam(), {});
  for (std::uint64_t seed = 0; seed < kTowns; ++seed) {
    State state = random_town(seed).state;
    for (Unit& unit : state.units) {
      unit.station = StationIndex(unit.station.value() % 2);
      if (unit.home) unit.home = unit.station;
      unit.job.hospital.reset();
    }
    EXPECT_EQ(veteran->decide(state, {}).orders,
              make_rule(town.system, GetParam(), {})->decide(state, {}).orders)
        << "seed " << seed;
  }
}

TEST_P(EveryRule, WorksWithoutDemand) {
  Town town;
  const UnitIndex near = base_unit(town, 0);
  base_unit(town, 50);
  const CallIndex call = town.add_call(Town::kLow, at(1));
  EXPECT_EQ(unit_sent(answer(town, GetParam()), call), near);
}

TEST_P(EveryRule, QueuesACallWhenThereAreNoUnits) {
  Town town;
  town.add_station(at(0));
  const CallIndex call = town.add_call(Town::kLow, at(1));
  EXPECT_EQ(answer(town, GetParam()).orders, std::vector<Order>{QueueOrder{call}});
}

INSTANTIATE_TEST_SUITE_P(Rules, EveryRule, testing::ValuesIn(rule_names()),
                         [](const auto& each) { return each.param; });

}  // namespace
}  // namespace sortie::test
