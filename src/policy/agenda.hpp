#pragma once

#include <optional>
#include <vector>

#include "model/crews.hpp"
#include "model/guards.hpp"
#include "policy/station_choices.hpp"
#include "solve/stage/second_stage.hpp"

namespace sortie {

// Breaks a decision into first-stage choices, each made on the state that the earlier ones leave:
//  1. a unit for each overdue call, most urgent first;
//  2. a unit for each call that may wait no longer, by the guards or by its age;
//  3. the event's call, need by need, or its unit, and any call that has just lost its unit;
//  4. any other free unit;
//  5. the calls still waiting, one dispatch at a time, until holding them all is best;
//  6. swaps by units that have stations, where one is due or the event is a review;
//  7. crews that must make for home, and breaks, neither of which is a question;
//  8. if move-ups are allowed, another station for one idle unit.
//
// Where the system allows, the questions about calls offer diversions, and those about free units
// swaps. No alternative breaks a guard. Later answers only leave fewer units spare, so none can
// make an earlier one break it. A unit that a swap frees was not there to be had for earlier
// dispatches.
class Agenda {
 public:
  // The arguments must outlive it.
  Agenda(const System& system, const Guards& guards, const State& state,
         std::optional<MoveUpTerms> move_ups = {});

  // The state that the next question refers to. Its event is the original only while
  // that is a unit without an order.
  [[nodiscard]] const State& state() const { return state_; }

  // Empty when the decision is complete, or awaits_breaks().
  std::optional<Question> next_question();

  // Takes the alternatives of the last question, best first. Returns whether that settles the
  // event.
  bool answer(const std::vector<ScoredAlternative>& ranking);

  [[nodiscard]] bool awaits_breaks() const { return topic_ == Topic::kBreaks; }
  [[nodiscard]] const Plan& plan() const { return plan_; }
  void begin_breaks(const std::vector<UnitIndex>& units);

  // Takes the orders that a rule gives for state(), in place of all further answers.
  void finish_with(const std::vector<Order>& orders);

  // Whether the last question was the optional one about a move-up.
  [[nodiscard]] bool is_moving_up() const { return topic_ == Topic::kMoveUp; }

  // Whether the last question is sure to be the last.
  [[nodiscard]] bool is_last_question() const;

  // An order for state() as one for the original state.
  [[nodiscard]] Order translate(Order order) const;

  // For the original state, the event's first.
  [[nodiscard]] std::vector<Order> orders() const;

 private:
  enum class Topic : std::uint8_t { kCallOrUnit, kReview, kSwap, kBreaks, kMoveUp };

  struct WaitingCall {
    CallIndex original;
    bool is_new = false;  // It must have an order, if only to wait.
    bool held = false;    // By an earlier answer.
    // By the guard on detours, for the present question. It is worked out when first needed.
    mutable std::optional<Seconds> latest_arrival{};
  };

  [[nodiscard]] bool can_send(UnitIndex unit, CallIndex call) const;
  [[nodiscard]] bool is_last_hope(UnitIndex unit, CallIndex call) const;
  [[nodiscard]] std::size_t senders(CallIndex call) const;
  [[nodiscard]] std::vector<UnitIndex> cheapest_senders(CallIndex call, std::size_t most) const;
  [[nodiscard]] bool has_busy_server(CallIndex call) const;
  [[nodiscard]] std::optional<CallIndex> most_overdue() const;
  [[nodiscard]] std::vector<CallIndex> open_calls(std::optional<CallIndex> except) const;

  void add_dispatches(std::vector<Order>& orders, UnitIndex unit, CallIndex call) const;
  void sort_by_first_stage_cost(std::vector<Order>& orders) const;
  [[nodiscard]] Question call_question(CallIndex call, bool may_hold) const;
  [[nodiscard]] Question unit_question(UnitIndex unit) const;
  [[nodiscard]] Question due_calls_question() const;
  [[nodiscard]] Question review_question() const;

  void add_cheapest_dispatches(std::vector<Order>& orders, std::span<const CallIndex> calls) const;
  std::optional<Question> choose_question();
  std::optional<Question> swap_question();
  std::optional<Question> move_up_question();
  void settle_move_up(const std::vector<ScoredAlternative>& ranking);
  [[nodiscard]] bool settles_event(const Order& original);

  void hold_calls_not_worth_a_unit(const std::vector<ScoredAlternative>& ranking);
  void record(const Order& original);
  void advance_state(const Order& order);

  const System& system_;
  const Guards& guards_;
  Plan plan_;  // On the original state.
  State state_;
  IndexedVector<CallIndex, WaitingCall> waiting_;

  std::optional<MoveUpTerms> move_ups_;
  Topic topic_ = Topic::kCallOrUnit;  // Of the last question.
  bool sequence_matters_ = false;
  bool event_settled_ = false;
  std::optional<CallIndex> settled_need_;  // The need whose answer counts as the event's.
  bool offers_recall_ = false;             // In the last question.
  bool has_recalled_ = false;
  std::optional<CrewPrices> crew_prices_;  // If any crew has hours.
  bool are_crews_settled_ = true;
  bool weighs_swaps_;                // Even those that are not due, by units that have stations.
  std::vector<CallIndex> reviewed_;  // The calls of the last review's alternatives.
  std::optional<CallIndex> picked_;  // By the review, which leaves the choice of unit to follow.
};

}  // namespace sortie
