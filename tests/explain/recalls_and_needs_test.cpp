// Worked cases of what is said of diversions, swaps and needs. Units drive 1 km a minute.
#include <gmock/gmock.h>

#include "explain/explanation.hpp"
#include "explain/wording.hpp"
#include "render/decision_text.hpp"
#include "support/town.hpp"

namespace sortie::explain {
namespace {

using test::at;
using test::Town;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

class Telling : public testing::Test {
 protected:
  [[nodiscard]] Explanation explained(const std::vector<Order>& orders) const {
    return explain_decision(town.system, with_recalls_made(town.state, orders), {.orders = orders},
                            {Guards::usual(town.system), true});
  }
  [[nodiscard]] std::string text(const std::vector<Order>& orders) const {
    return render::decision_text(town.system, {.state = with_recalls_made(town.state, orders),
                                               .decision = {.orders = orders},
                                               .explanation = explained(orders)});
  }

  Town town;
  StationIndex base = town.add_station(at(0, 12));
};

class TellingOfRecalls : public Telling {
 protected:
  TellingOfRecalls() { town.system.diversion.emplace(); }

  [[nodiscard]] CallIndex left_call() const { return CallIndex(town.state.calls.size()); }
};

TEST_F(TellingOfRecalls, ADiversionGivesItsGainAndWhatTheOtherCallLoses) {
  const UnitIndex other = town.add_unit(Town::kBls, base);
  const UnitIndex passing = town.add_unit_on_way(Town::kBls, at(0, 1), Town::kLow, at(0, 4));
  const CallIndex urgent = town.add_call(Town::kUrgent, at(0));
  const std::vector<Order> orders{DispatchOrder{passing, urgent, {}, passing},
                                  DispatchOrder{other, left_call(), {}}};
  EXPECT_THAT(
      explained(orders).reasons,
      ElementsAre("U2 (BLS) turns from J2 (A) to C1 and arrives in 1.0 min. It is 11 min "
                  "closer than U1, the nearest free unit.",
                  "U1 (BLS) reaches J2 in 8.0 min. J2 loses U2 to C1, so help comes 5.0 min "
                  "later. It is the nearest free unit."));
  EXPECT_THAT(text(orders), StartsWith(">>> DIVERSION: U2 (BLS) must stop driving to J2\n"
                                       "Divert U2 (BLS) from J2 to C1\n"));
}

TEST_F(TellingOfRecalls, ADivertedUnitWasNeverFree) {
  const UnitIndex passing = town.add_unit_on_way(Town::kBls, at(1), Town::kLow, at(0, 4));
  const CallIndex urgent = town.add_call(Town::kUrgent, at(0));
  EXPECT_THAT(explained({DispatchOrder{passing, urgent, {}, passing}, QueueOrder{left_call()}})
                  .reasons.at(1),
              StartsWith("J1 loses U1 to C1. J1 waits: no unit that may take it is free."));
}

TEST_F(TellingOfRecalls, ASwapGivesItsGainAndTheOtherUnitIsToldWhy) {
  const UnitIndex far = town.add_unit_on_way(Town::kBls, at(0, 10), Town::kUrgent, at(0));
  const UnitIndex near = town.add_free_unit(Town::kBls, at(2));
  const std::vector<Order> orders{DispatchOrder{near, left_call(), {}, far},
                                  StationOrder{far, base}};
  EXPECT_THAT(
      explained(orders).reasons,
      ElementsAre("U2 (BLS) takes over J1 from U1 and arrives in 2.0 min, 8.0 min sooner. "
                  "It may not stay free when it is that much nearer to an urgent call.",
                  "U1 (BLS), relieved of J1 by U2, reaches S1 in 2.0 min. It is the nearest "
                  "station."));
  EXPECT_THAT(text(orders), StartsWith(">>> SWAP: U1 (BLS) must stop driving to J1\n"
                                       "Send U2 (BLS) in place of U1 to J1\n"));
}

TEST_F(TellingOfRecalls, ASwapForAUnitThatMayNotServeClaimsNoGain) {
  town.system.call_types[Town::kUrgentAls].cost.mismatches[Town::kBls].reset();
  const UnitIndex able = town.add_unit(Town::kAls, base);
  const UnitIndex unfit = town.add_unit_on_way(Town::kBls, at(1), Town::kUrgentAls, at(0));
  const Explanation explanation = explained({DispatchOrder{able, left_call(), {}, unfit}});
  EXPECT_EQ(explanation.reason,
            "U1 (ALS) takes over J2 from U2 and arrives in 12 min. U2 is BLS, which may not take "
            "type D.");
  EXPECT_THAT(explanation.warnings,
              ElementsAre(StartsWith("U2 (BLS), relieved of J2 by U1, has no")));
}

TEST_F(TellingOfRecalls, ANearerUnitThatIsNotDivertedIsAccountedFor) {
  const UnitIndex sent = town.add_unit(Town::kBls, base);
  Unit& passing = town.state.units[town.add_unit_on_way(Town::kBls, at(1), Town::kLow, at(9))];
  const Order order = DispatchOrder{sent, town.add_call(Town::kUrgent, at(0)), {}};
  EXPECT_THAT(explained({order}).reason, EndsWith("U2, on its way to J2 (A), is 1.0 min away but "
                                                  "turning it should cost more in all."));
  passing.position = at(11.5);
  EXPECT_THAT(explained({order}).reason, EndsWith("but gains too little over a free unit."));
  passing.position = at(1);
  passing.job.call.value().keeps_unit = true;
  EXPECT_THAT(explained({order}).reason, EndsWith("but that call must keep its unit."));
  town.system.diversion.reset();
  EXPECT_THAT(explained({order}).reason, EndsWith("It is the nearest free unit."));
}

TEST_F(TellingOfRecalls, AReviewThatMakesNoSwapSaysWhy) {
  const UnitIndex parked = town.add_unit(Town::kBls, base);
  town.add_unit_on_way(Town::kBls, at(0, 5), Town::kLow, at(0, 10));
  EXPECT_EQ(explained({}).reason,
            "No call is waiting. U1 could reach J2 (A) 3.0 min before U2, but a swap should cost "
            "more in all.");
  EXPECT_EQ(order_text(town.system, town.state, StationOrder{parked, base}), "Keep U1 (BLS) at S1");
}

class TellingOfNeeds : public Telling {
 protected:
  static constexpr CallTypeIndex kFirstAid = Town::kUrgent;

  TellingOfNeeds() {
    town.add_hospital(at(3));
    town.system.call_types[kFirstAid].transport_probability = 0;
  }

  // A call at the centre that still needs an ambulance. U1 is giving first aid there.
  CallIndex call_with_first_responder() {
    const CallIndex call = town.add_call_with_needs({Town::kUrgentAls}, at(0), 9 * kMinute);
    Unit& unit = town.state.units[town.add_busy_unit(Town::kBls, at(0), 9 * kMinute)];
    town.state.calls[call].attended_by = {unit.id};
    unit.job = {kFirstAid, at(0), {}, town.state.calls[call]};
    unit.job.call.value().type = kFirstAid;
    return call;
  }
};

TEST_F(TellingOfNeeds, ARepeatedNeedIsNumberedAndOneUnitCannotFillBoth) {
  const UnitIndex unit = town.add_unit(Town::kBls, base);
  const CallIndex first = town.add_call_with_needs({Town::kLow, Town::kLow}, at(0));
  const Explanation explanation =
      explained({DispatchOrder{unit, first, HospitalIndex(0)}, QueueOrder{CallIndex(1)}});
  EXPECT_THAT(explanation.reasons,
              ElementsAre(StartsWith("U1 (BLS) reaches C1 (A, 1 of 2) in 12 min."),
                          StartsWith("C1 (A, 2 of 2) waits: U1 fills another of its needs, and no "
                                     "other unit in service may take it.")));
  EXPECT_EQ(explanation.waiting.at(0).cause, WaitCause::kNoneInService);
}

TEST_F(TellingOfNeeds, AFirstResponderIsPromisedToNobodyWhileItsCallHasNoAmbulance) {
  call_with_first_responder();
  town.add_call(Town::kLow, at(1), kMinute);
  const Explanation explanation = explained({});
  EXPECT_EQ(explanation.waiting.at(0).cause, WaitCause::kNoneInService);
  EXPECT_FALSE(explanation.waiting.at(1).promise);
  EXPECT_THAT(explanation.waiting.at(1).reason,
              HasSubstr("U1 must stay with C1, which has no unit"));
}

TEST_F(TellingOfNeeds, AFirstResponderClearsWhenTheAmbulanceThatIsSentArrives) {
  const CallIndex call = call_with_first_responder();
  const UnitIndex far = town.add_unit(Town::kAls, town.add_station(at(25)));
  town.add_call(Town::kLow, at(1), kMinute);
  EXPECT_THAT(explained({DispatchOrder{far, call, HospitalIndex(0)}}).waiting.at(0).reason,
              HasSubstr("U1 (BLS) should clear in 25 min and arrive in 26 min."));
}

TEST_F(TellingOfNeeds, AUnitKeptFromFirstAidIsSaidToBeForTransport) {
  town.add_unit(Town::kAls, town.add_station(at(1)));
  const UnitIndex sent = town.add_unit(Town::kBls, base);
  town.add_call_with_needs({Town::kUrgentAls, kFirstAid}, at(0));
  EXPECT_THAT(explained({DispatchOrder{sent, CallIndex(1), {}}}).reasons.at(0),
              EndsWith("U1 is 11 min closer but is kept to transport the patient."));
}

TEST_F(TellingOfNeeds, TheArcModelWarnsOnlyWhereThereArePlans) {
  const auto warnings = [&] {
    return explain_decision(town.system, town.state, {}, {.looks_ahead_by_arcs = true}).warnings;
  };
  EXPECT_THAT(warnings(), IsEmpty());
  town.system.call_types[Town::kUrgentAls].needs = {Town::kUrgentAls, kFirstAid};
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("lets one unit fill two needs of a call")));
  EXPECT_THAT(explained({}).warnings, IsEmpty());
}

}  // namespace
}  // namespace sortie::explain
