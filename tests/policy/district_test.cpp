#include "policy/district.hpp"

#include <gtest/gtest.h>

#include "policy/factory.hpp"

#include "support/town.hpp"

namespace sortie::test {
namespace {

// A station with one unit every 3 km along a line, and a call an hour beside every second one.
Town ribbon_city(std::size_t stations = 100) {
  Town town;
  for (std::size_t i = 0; i < stations; ++i) {
    const double east = 3 * static_cast<double>(i);
    town.add_unit(Town::kBls, town.add_station(at(east)));
    if (i % 2 == 0) town.add_demand(at(east, 1), Town::kLow, 1);
  }
  return town;
}

Question any_unit_to(const Town& town, CallIndex call, UnitIndex first) {
  Question question{.alternatives = {DispatchOrder{first, call, {}}}};
  for (const UnitIndex unit : town.state.units.indices()) {
    if (unit != first) question.alternatives.emplace_back(DispatchOrder{unit, call, {}});
  }
  return question;
}

TEST(District, IsOnlyForACityWithManyUnitsAndManyCalls) {
  for (const auto& [stations, hours, is_large] :
       {std::tuple(100U, 2, true), {100U, 1, false}, {70U, 4, false}}) {
    Town town = ribbon_city(stations);
    const Question question = any_unit_to(town, town.add_call(Town::kLow, at(0)), {});
    EXPECT_EQ(District::around(town.system, town.state, question, town.state.now + hours * kHour)
                  .has_value(),
              is_large);
  }
}

TEST(District, HoldsTheNearestUnitsAndCallsAndSomeOfEachType) {
  Town town = ribbon_city();
  town.add_unit(Town::kAls, StationIndex(0));
  const CallIndex far = town.add_call(Town::kLow, at(5), kMinute);
  const CallIndex near = town.add_call(Town::kLow, at(280), kMinute);
  Question question = any_unit_to(town, town.add_call(Town::kLow, at(297)), UnitIndex(99));
  question.open_calls = {far, near};
  const District district =
      District::around(town.system, town.state, question, town.state.now + 2 * kHour).value();

  EXPECT_NEAR(district.share_of_demand(), 0.47, 0.02);
  EXPECT_LE(district.state().units.size(), 52U);
  EXPECT_EQ(district.state().units.back().type, Town::kAls);
  ASSERT_EQ(district.question().open_calls.size(), 1U);
  EXPECT_EQ(district.state().calls[district.question().open_calls.front()].id,
            town.state.calls[near].id);
  for (const Order& own : district.question().alternatives) {
    const Order& whole = district.outward(own);
    EXPECT_EQ(district.state().units[unit_of(own).value()].id,
              town.state.units[unit_of(whole).value()].id);
    EXPECT_EQ(district.state().calls[call_of(own).value()].id,
              town.state.calls[call_of(whole).value()].id);
  }
}

TEST(District, AReviewReachesTheCallsAtBothEnds) {
  Town town = ribbon_city(84);
  town.add_busy_unit(Town::kBls, at(120));
  const CallIndex west = town.add_call(Town::kUrgent, at(0.2), kMinute);
  const CallIndex east = town.add_call(Town::kUrgent, at(248.8), kMinute);
  const Decision decision =
      make_policy(town.system, {.paper_preset = true, .scenarios = 1, .threads = 1})
          ->decide(town.state, {});

  const std::vector<Order> nearest{DispatchOrder{UnitIndex(0), west, {}},
                                   DispatchOrder{UnitIndex(83), east, {}}};
  EXPECT_TRUE(std::ranges::is_permutation(decision.orders, nearest));
  EXPECT_LE(decision.alternatives.size(), 50U);
}

}  // namespace
}  // namespace sortie::test
