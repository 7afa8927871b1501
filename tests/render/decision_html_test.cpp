#include "render/decision_html.hpp"

#include <gmock/gmock.h>

#include "render/decision_text.hpp"
#include "render/picture/view.hpp"
#include "support/town.hpp"

namespace sortie::render {
namespace {

using testing::HasSubstr;
using testing::Not;

// U1 is 3 km west of the call and U2 is 4 km north of it, in a town 80 km wide.
struct Incident {
  test::Town town;
  Order chosen;
  Order rival;

  Incident() {
    const UnitIndex west = town.add_unit(test::Town::kAls, town.add_station(test::at(-3)));
    const UnitIndex north = town.add_unit(test::Town::kBls, town.add_station(test::at(0, 4)));
    town.add_station(test::at(80));
    const HospitalIndex hospital = town.add_hospital(test::at(1, -2));
    const CallIndex call = town.add_call(test::Town::kUrgentAls, test::at(0));
    chosen = DispatchOrder{west, call, hospital};
    rival = DispatchOrder{north, call, hospital};
  }

  [[nodiscard]] engine::Answer answer(Decision decision) const {
    explain::Explanation explanation = explain::explain_decision(town.system, town.state, decision);
    State state = with_recalls_made(town.state, decision.orders);
    return {.state = std::move(state),
            .decision = std::move(decision),
            .explanation = std::move(explanation),
            .policy = "itinerary"};
  }
  [[nodiscard]] std::string page(Decision decision) const {
    return decision_html(town.system, answer(std::move(decision)));
  }
  [[nodiscard]] std::string page_with_rival(double extra, bool exact, double error,
                                            std::size_t scenarios = 10) const {
    return page(
        {.orders = {chosen},
         .alternatives = {{chosen, Cost(900)}, {rival, Cost(900 + extra), exact, Cost(error)}},
         .scenarios = scenarios});
  }
};

TEST(DecisionPage, GivesAnExactCostItsStudentInterval) {
  // With 9 degrees of freedom, t is 2.262.
  EXPECT_THAT(Incident().page_with_rival(1500, true, 100), HasSubstr("+1,500 ± 226<small>worse"));
  EXPECT_THAT(Incident().page_with_rival(210, true, 100), HasSubstr("+210 ± 226<small>too close"));
  EXPECT_THAT(Incident().page_with_rival(0, true, 0), HasSubstr("a tie"));
}

TEST(DecisionPage, SaysNothingOfCrewsThatHaveNoHours) {
  const std::string page = Incident().page_with_rival(100, true, 10);
  EXPECT_THAT(page, Not(HasSubstr("crews")));
  EXPECT_THAT(page, Not(HasSubstr("on a break")));
}

TEST(DecisionPage, TellsRestingAndOffDutyCrewsFromBusyOnes) {
  Incident incident;
  State& state = incident.town.state;
  Unit& resting = state.units[UnitIndex(1)];
  resting.id = "<i>";
  resting.status = UnitStatus::kOnBreak;
  resting.since = state.now - 10 * kMinute;
  resting.duty.meal = {resting.since, state.now, 30 * kMinute};
  Unit& leaving = state.units[incident.town.add_unit(test::Town::kBls, StationIndex(2))];
  leaving.duty.shift_end = state.now - 5 * kMinute;
  const std::string page = incident.page({.orders = {incident.chosen}, .review_in = 20 * kMinute});
  for (const char* words :
       {"1 of 3 units available, 1 on a break", "</svg>BLS, on a break",
        "</svg>BLS, off duty or past", "on a break at S2 for 20 min more", "<td>shift over",
        "<td>5.0 min ago", "under way, ends in 20 min", "for the end of &lt;i&gt;"})
    EXPECT_THAT(page, HasSubstr(words));
  EXPECT_THAT(page, Not(HasSubstr("BLS, busy")));
  EXPECT_THAT(page, Not(HasSubstr("<i>")));
}

TEST(DecisionPage, ShowsABreakOrder) {
  Incident incident;
  State& state = incident.town.state;
  state.calls.clear();
  state.event = ReviewEvent{};
  state.units[UnitIndex(0)].duty.meal = {state.now, state.now + kHour, 30 * kMinute};
  const std::string page = incident.page({.orders = {BreakOrder{UnitIndex(0)}}});
  for (const char* words : {"Give U1 (ALS) its break at S1", "</svg>ALS, on a break", "begins now",
                            "None are listed for a break"})
    EXPECT_THAT(page, HasSubstr(words));
}

TEST(DecisionText, GivesTheHoursOfEachAlternativesCrew) {
  Incident incident;
  const auto text = [&] {
    return decision_text(incident.town.system,
                         incident.answer({.orders = {incident.chosen},
                                          .alternatives = {{incident.chosen}, {incident.rival}}}));
  };
  EXPECT_THAT(text(), HasSubstr("weighted s\n"));
  State& state = incident.town.state;
  state.units[UnitIndex(1)].duty = {.shift_end = state.now + 3 * kHour,
                                    .meal = Break{state.now, state.now + kHour, 30 * kMinute}};
  EXPECT_THAT(text(), HasSubstr("weighted s  Crew\n"));
  EXPECT_THAT(text(), HasSubstr("  shift ends in 3.0 h, break due within 60 min\n"));
}

TEST(DecisionPage, ClaimsNoIntervalForABoundOrASingleFuture) {
  const std::string bound = Incident().page_with_rival(27.9, false, 100);
  EXPECT_THAT(bound, HasSubstr("+27 or more<small>a bound, se 100"));
  EXPECT_THAT(bound, Not(HasSubstr("±")));
  EXPECT_THAT(Incident().page_with_rival(50, true, 0, 1), HasSubstr("+50<small>on one future"));
}

TEST(DecisionPage, SaysWhyThereAreNoAlternatives) {
  const Incident incident;
  const std::vector<Order> orders{incident.chosen};
  EXPECT_THAT(incident.page({.orders = orders}), HasSubstr("A rule never does"));
  EXPECT_THAT(incident.page({.orders = orders, .status = SolverStatus::kFallback}),
              HasSubstr("in place of the policy"));
  EXPECT_THAT(incident.page({.orders = orders, .alternatives = {{incident.chosen}}}),
              HasSubstr("no other order was possible"));
  EXPECT_THAT(incident.page({}), HasSubstr("No orders"));
}

TEST(DecisionPage, CountsCallsAtOneSpotButKeepsTheEventApart) {
  Incident incident;
  for (int call = 0; call < 499; ++call)
    incident.town.add_call(test::Town::kLow, test::at(0), kMinute);
  const std::string page = incident.page({.orders = {incident.chosen}});
  EXPECT_THAT(page, HasSubstr(">×499</text>"));
  EXPECT_THAT(page, HasSubstr(">C1</text>"));
}

TEST(DecisionPage, HasOnlyFiniteNumbersWhenEverythingIsAtOneSpot) {
  test::Town town;
  const UnitIndex unit = town.add_unit(test::Town::kBls, town.add_station(test::at(0)));
  town.add_demand(test::at(0), test::Town::kLow, 1);
  const HospitalIndex hospital = town.add_hospital(test::at(0));
  const Order order = DispatchOrder{unit, town.add_call(test::Town::kLow, test::at(0)), hospital};
  const std::string page =
      decision_html(town.system, {.state = town.state, .decision = {.orders = {order}}});
  for (const char* part : {"nan", "inf"}) EXPECT_THAT(page, Not(HasSubstr(part)));
  for (const char* label : {">U1</text>", ">C1</text>", ">H1</text>"})
    EXPECT_THAT(page, HasSubstr(label));
}

TEST(DecisionPage, RaisesAnAlarmOnlyForAnUrgentCallLeftWaiting) {
  Incident incident;
  incident.town.add_call(test::Town::kLow, test::at(5), kMinute);
  EXPECT_THAT(incident.page({.orders = {incident.chosen}}), Not(HasSubstr(R"(role="alert")")));
  const CallIndex call = incident.town.add_call(test::Town::kUrgent, test::at(9), 20 * kMinute);
  incident.town.state.calls[call].id = "<i>";
  const std::string page = incident.page({.orders = {incident.chosen}});
  EXPECT_THAT(page, HasSubstr(R"(role="alert")"));
  EXPECT_THAT(page, HasSubstr("1 urgent call waiting"));
  EXPECT_THAT(page, HasSubstr("has waited 20 min. No unit is lined up. <b>Misses its target."));
  EXPECT_THAT(page, Not(HasSubstr("<i>")));
}

TEST(DecisionPage, GivesEachOrderItsReason) {
  const Incident incident;
  const Order move = StationOrder{UnitIndex(1), StationIndex(0)};
  EXPECT_THAT(incident.page({.orders = {incident.chosen, move}}),
              HasSubstr("to station S1<small>U2 (BLS) reaches S1 in 5.0 min. It moves up"));
}

TEST(DecisionPage, ShowsADiversionAndTheStateAsItCame) {
  Incident incident;
  incident.town.system.diversion.emplace();
  const UnitIndex unit =
      incident.town.add_unit_on_way(test::Town::kAls, test::at(1), test::Town::kLow, test::at(6));
  incident.town.state.units[unit].job.call.value().id = "<i>";
  const std::string page =
      incident.page({.orders = {DispatchOrder{unit, CallIndex(0), HospitalIndex(0), unit},
                                QueueOrder{CallIndex(1)}}});
  for (const char* part :
       {"<b>Diversion</b> U3 (ALS) must stop driving to &lt;i&gt;, which waits again.",
        "2 of 3 units available, 1 call without a unit", "taken off its way to &lt;i&gt;",
        R"(<path class="dropped")", "Trip given up"})
    EXPECT_THAT(page, HasSubstr(part));
  for (const char* part : {"<i>", "just cleared"}) EXPECT_THAT(page, Not(HasSubstr(part)));
}

TEST(DecisionMap, ShowsTheCallOfASwapThatWasNotMade) {
  Incident incident;
  incident.town.system.diversion.emplace();
  const UnitIndex far =
      incident.town.add_unit_on_way(test::Town::kAls, test::at(20), test::Town::kLow, test::at(-5));
  const Order swap = DispatchOrder{UnitIndex(0), CallIndex(1), HospitalIndex(0), far};
  const std::string page =
      incident.page({.orders = {incident.chosen}, .alternatives = {{incident.chosen}, {swap}}});
  for (const char* part : {">#2 J3</text>", "Call with a unit on its way", "in place of U3 to J3"})
    EXPECT_THAT(page, HasSubstr(part));
  EXPECT_THAT(page, Not(HasSubstr("Trip given up")));
}

TEST(DecisionMap, DrawsTheNeedsOfACallAsOneMark) {
  Incident incident;
  incident.town.add_call_with_needs({test::Town::kUrgent, test::Town::kUrgentAls}, test::at(5));
  const Scene scene = compose_scene(incident.town.system, incident.answer({}));
  EXPECT_EQ(std::ranges::count(scene.marks, "C2", &Mark::label), 1);
  const std::string page = incident.page({});
  for (const char* part : {"came in with 2 needs", "<th>C2 (B)", "<th>C2 (D)", "2 urgent calls"})
    EXPECT_THAT(page, HasSubstr(part));
}

TEST(DecisionMap, GivesUrgentCallsAShapeOfTheirOwn) {
  Incident incident;
  incident.town.add_call(test::Town::kLow, test::at(5), kMinute);
  const std::string page = incident.page({.orders = {incident.chosen}});
  EXPECT_THAT(page, HasSubstr(R"(<use href="#burst" class="urgent"/></svg>Urgent call<)"));
  EXPECT_THAT(page, HasSubstr(R"(<use href="#triangle" class="call"/></svg>Routine call<)"));
}

TEST(DecisionMap, ZoomsInOnTheTripWithNorthUpAndTrueDistances) {
  const Incident incident;
  const Scene scene =
      compose_scene(incident.town.system,
                    incident.answer({.orders = {incident.chosen},
                                     .alternatives = {{incident.chosen}, {incident.rival}}}));
  const View whole = whole_view(scene);
  const View close = close_view(scene, whole).value();
  EXPECT_GT(close.pixels_per_km, 5 * whole.pixels_per_km);
  const auto pixel = [&](std::string_view label) {
    const auto mark = std::ranges::find(scene.marks, label, &Mark::label);
    const Pixel at =
        close.pixel(scene.marks.at(static_cast<std::size_t>(mark - scene.marks.begin())).at);
    EXPECT_TRUE(close.shows(at)) << label;
    return at;
  };
  EXPECT_NEAR((pixel("C1").x - pixel("U1").x) / close.pixels_per_km, 3, 0.01);
  EXPECT_NEAR((pixel("C1").y - pixel("#2 U2").y) / close.pixels_per_km, 4, 0.01);
  EXPECT_NEAR((pixel("H1").y - pixel("C1").y) / close.pixels_per_km, 2, 0.01);
}

TEST(LabelSpace, KeepsLabelsOfOneSpotApartAndOnTheMap) {
  LabelSpace space(400, 300);
  std::vector<Box> boxes;
  for (int label = 0; label < 4; ++label) {
    const Box box = space.place({10, 150}, 8, {{}, 60, 14}, true).value();
    EXPECT_GE(box.centre.x, 30);
    for (const Box& other : boxes) {
      EXPECT_TRUE(std::abs(box.centre.x - other.centre.x) >= 58 ||
                  std::abs(box.centre.y - other.centre.y) >= 12);
    }
    boxes.push_back(box);
  }
  EXPECT_FALSE(space.place({10, 150}, 8, {{}, 60, 14}, false));
}

TEST(Caption, CutsALongNameBetweenCharacters) {
  EXPECT_EQ(Caption("Medic 12").text, "Medic 12");
  EXPECT_EQ(Caption("東京消防庁新宿消防署第一救急隊").text, "東京消防庁新宿消防署…");
}

}  // namespace
}  // namespace sortie::render
