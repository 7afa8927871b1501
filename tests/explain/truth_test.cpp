#include <gmock/gmock.h>

#include <set>

#include "explain/claim_terms.hpp"
#include "explain/claims.hpp"
#include "explain/explanation.hpp"
#include "explain/wording.hpp"
#include "policy/factory.hpp"
#include "support/town.hpp"

namespace sortie::explain {
namespace {

using test::Subject;
using test::Town;

// More units, older calls and smaller stations than a random town has, so that rare sentences
// occur.
Town varied_town(std::uint64_t seed) {
  Town town = test::random_town(seed);
  const Event event = town.state.event;
  const auto number = static_cast<double>(seed % 13);
  if (seed % 3 == 0) {
    town.add_unit(Town::kBls, town.add_station(test::at(number, 5), 1));
    town.add_unit(Town::kAls, town.add_station(test::at(7, number), 2));
    town.add_station(test::at(13 - number, 2));
  }
  if (seed % 4 == 0) {
    town.add_busy_unit(UnitTypeIndex(seed / 4 % 2), test::at(number, 4), 8 * kMinute);
    town.add_call(CallTypeIndex(seed / 8 % 4), test::at(number, 3), (1 + 3 * number) * kMinute);
  }
  town.state.event = event;
  if (seed % 5 == 0) town.system.posting.max_drive = 4 * kMinute;
  if (seed % 2 == 1) test::add_random_travel(town, seed);
  return town;
}

// A first responder joins the latest call whose plan has one.
void add_first_responder(Town& town) {
  const Call last = town.state.calls.back();
  if (last.plan != Town::kUrgentAls) return;
  const UnitIndex index = town.add_busy_unit(Town::kBls, last.location, kMinute);
  Unit& unit = town.state.units[index];
  for (Call& need : town.state.calls) {
    if (need.id == last.id) need.attended_by.push_back(unit.id);
  }
  unit.job = {last.type, last.location, {}, town.state.calls.back()};
}

// With diversion, response plans or both.
Town town_with_recalls_and_needs(std::uint64_t seed) {
  Town town = varied_town(seed / 3);
  if (seed % 3 != 0) test::add_random_plans(town, seed);
  if (seed % 3 != 0 && seed % 2 == 0) add_first_responder(town);
  if (seed % 3 != 1) test::add_random_diversion(town, seed);
  return town;
}

// A third have diversion or response plans too, and a third are quiet reviews.
Town town_with_crews(std::uint64_t seed) {
  Town town = seed % 3 == 0 ? town_with_recalls_and_needs(seed / 3) : varied_town(seed / 3);
  if (seed % 3 == 1) {
    town.state.calls.clear();
    town.state.event = ReviewEvent{};
  }
  test::add_random_crews(town, seed);
  return town;
}

class ReasonsInRandomTowns : public testing::Test {
 protected:
  void check_decisions(PolicyOptions options, bool looks_ahead, std::uint64_t towns,
                       Town (*make_town)(std::uint64_t) = varied_town) {
    options.threads = 1;
    for (std::uint64_t seed = 0; seed < towns; ++seed) {
      SCOPED_TRACE(policy_name(options) + ", seed " + std::to_string(seed));
      const Town town = make_town(seed);
      options.move_up_cost = seed / 2 % 2 == 0 ? std::optional(Cost{}) : std::nullopt;
      const Decision decision = make_policy(town.system, options)->decide(town.state, {});
      const Guards guards = guards_for(town.system, options);
      const State state = with_recalls_made(town.state, decision.orders);
      const Explanation explanation =
          explain_decision(town.system, state, decision, {guards, looks_ahead});
      std::map<UnitIndex, CallIndex> promises;
      const Subject whole{town.system, state, decision.orders, guards, looks_ahead, promises};
      check_waiting_calls(whole, explanation);
      check_orders(whole, explanation);
      check_review(whole, explanation);
    }
  }

  // Guards against a test that passes because little was said.
  void expect_said(std::initializer_list<std::string_view> phrases) const {
    for (const std::string_view phrase : phrases) {
      EXPECT_THAT(forms_seen_, testing::Contains(testing::HasSubstr(std::string(phrase))));
    }
  }

 private:
  void check_sentences(const Subject& subject, const std::string& reason) {
    EXPECT_FALSE(reason.empty());
    for (std::size_t start = 0; start < reason.size();) {
      const std::size_t end = std::min(reason.find(". ", start), reason.size() - 1) + 1;
      const std::string sentence = reason.substr(start, end - start);
      start = end + 1;
      std::smatch words;
      const auto claim = std::ranges::find_if(test::claims(), [&](const test::Claim& known) {
        return std::regex_match(sentence, words, known.pattern);
      });
      ASSERT_TRUE(claim != test::claims().end()) << "Nothing checks: " << sentence;
      EXPECT_TRUE(claim->is_true(subject, words)) << "False: " << sentence << "\nIn: " << reason;
      forms_seen_.insert(claim->form);
    }
  }

  void check_waiting_calls(Subject subject, const Explanation& explanation) {
    std::multiset<CallIndex> accounted;
    bool urgent_is_named = false;
    bool urgent_waits = false;
    for (const WaitingCall& waiting : explanation.waiting) {
      accounted.insert(waiting.call);
      subject.call = waiting.call;
      check_sentences(subject, waiting.reason);
      check_loss_is_told(subject, waiting.reason);
      if (waiting.promise) {
        EXPECT_EQ(subject.promises.at(waiting.promise->unit), waiting.call);
      }
      check_warning(subject, explanation);
      urgent_waits = urgent_waits || waiting.is_urgent;
      urgent_is_named =
          urgent_is_named ||
          (waiting.is_urgent &&
           explanation.reason.find(subject.state.calls[waiting.call].id) != std::string::npos);
    }
    EXPECT_EQ(urgent_is_named, urgent_waits) << explanation.reason;
    for (const Order& order : subject.orders) {
      if (const auto* sent = std::get_if<DispatchOrder>(&order)) accounted.insert(sent->call);
    }
    for (const CallIndex call : subject.state.calls.indices()) EXPECT_EQ(accounted.count(call), 1U);
  }

  static void check_warning(const Subject& subject, const Explanation& explanation) {
    const Call& call = subject.state.calls[*subject.call];
    const bool is_alarming =
        subject.system.call_types[call.type].weight() > 1 &&
        soonest_spare(Plan(subject.system, subject.state, subject.orders), *subject.call);
    const std::string label = call_label(subject.system, subject.state, *subject.call);
    const auto is_about_call = [&](const std::string& warning) {
      return warning.starts_with("Urgent call " + label + " is held");
    };
    EXPECT_EQ(std::ranges::any_of(explanation.warnings, is_about_call), is_alarming);
  }

  void check_orders(Subject subject, const Explanation& explanation) {
    ASSERT_EQ(explanation.reasons.size(), subject.orders.size());
    for (std::size_t i = 0; i < subject.orders.size(); ++i) {
      const Order& order = subject.orders[i];
      const auto* move = std::get_if<StationOrder>(&order);
      subject.unit = unit_of(order);
      subject.call = call_of(order);
      subject.station = move != nullptr ? std::optional(move->station) : std::nullopt;
      check_sentences(subject, explanation.reasons[i]);
      if (subject.call) check_loss_is_told(subject, explanation.reasons[i]);
    }
  }

  static void check_loss_is_told(const Subject& subject, const std::string& reason) {
    using namespace test::terms;
    const std::size_t lost = units_that(subject, [&](UnitIndex u) {
      return is_diverted(subject, u) && has_left(subject, u, subject.call.value());
    });
    EXPECT_EQ(reason.find(" loses ") != std::string::npos, lost > 0) << reason;
  }

  // Only the reason of the whole decision can tell of a swap or a break that a review declined.
  void check_review(const Subject& subject, const Explanation& explanation) {
    static const std::regex kDeclined(R"(U\d+( could reach| is owed a break|'s shift).*)");
    if (std::smatch found;
        subject.orders.empty() && std::regex_search(explanation.reason, found, kDeclined))
      check_sentences(subject, found.str());
  }

  std::set<std::string> forms_seen_;
};

TEST_F(ReasonsInRandomTowns, AreTrueOfRules) {
  for (const char* rule : {"closest", "matching", "practice"})
    check_decisions({.policy = rule}, false, 200);
  expect_said({"nearest free unit", "goes to <C>", "but full", "waited longest", "hold limit",
               "is free", "No busy unit", "set to miss", "past its", "on the map", "its home"});
}

TEST_F(ReasonsInRandomTowns, AreTrueOfPoliciesThatLookAhead) {
  check_decisions({.scenarios = 2, .horizon = 30 * kMinute}, true, 200);
  check_decisions({.policy = "rollout:closest", .scenarios = 2}, true, 60);
  expect_said({"already has", "better placed", "moves up", "left empty", "urgent call requires",
               "wait no longer", "waits for", "kept for other calls", "saved for calls"});
}

TEST_F(ReasonsInRandomTowns, AreTrueOfRulesThatRecallUnitsAndFillNeeds) {
  for (const char* rule : {"closest", "matching", "practice"})
    check_decisions({.policy = rule}, false, 450, town_with_recalls_and_needs);
  expect_said({"turns from", "takes over", "loses", "on its way to <C>", "could reach",
               "another of its needs", "another need of this call", "must stay with"});
}

TEST_F(ReasonsInRandomTowns, AreTrueOfLookingAheadWithRecallsAndNeeds) {
  check_decisions({.scenarios = 2, .horizon = 30 * kMinute}, true, 450,
                  town_with_recalls_and_needs);
  expect_said({"turns from", "takes over", "loses", "may not stay free", "closer than <U>",
               "on its way to <C>", "could reach", "another of its needs"});
}

TEST_F(ReasonsInRandomTowns, AreTrueOfRulesWithCrews) {
  for (const char* rule : {"closest", "matching", "practice"})
    check_decisions({.policy = rule}, false, 450, town_with_crews);
  expect_said({"goes off duty", "closer but is (on its break", "This interrupts", "of overtime",
               "That is its home", "<S>, is full", "rests at", "covers from", "is past its shift",
               "only after its shift", "must wait for this job", "<U> is owed"});
}

TEST_F(ReasonsInRandomTowns, AreTrueOfLookingAheadWithCrews) {
  check_decisions({.scenarios = 2, .horizon = 30 * kMinute}, true, 900, town_with_crews);
  expect_said({"closer but goes off duty", "closer but is owed a break", "This interrupts",
               "(nearer )?its home", "needs a station", "<U> is owed", "rests at"});
}

}  // namespace
}  // namespace sortie::explain
