#include "policy/agenda.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/stable_sort.hpp"
#include "model/hospitals.hpp"

#include "model/posting.hpp"
#include "model/waiting.hpp"
#include "policy/recall_choices.hpp"
#include "policy/station_choices.hpp"

namespace sortie {
namespace {

// Waiting costs the same each second, so the objective alone could put a call off for ever. A call
// is held no longer once its wait is far past its target and has also cost the worst mismatch.
bool has_waited_too_long(const System& system, const Call& call, Seconds now) {
  const CallType& type = system.call_types[call.type];
  Cost worst_mismatch;
  for (const std::optional<Cost>& mismatch : type.cost.mismatches) {
    worst_mismatch = std::max(worst_mismatch, mismatch.value_or(Cost{}));
  }
  const Seconds excess = now - call.received - std::clamp(2 * type.target, kHour, 4 * kHour);
  return type.cost.delay(excess) > worst_mismatch || excess > 8 * kHour;
}

// With a weight of 0, waiting costs next to nothing once the penalty has levelled off. The call is
// not given up for that: it gets a spare unit as soon as it need not take one from another call.
bool has_nothing_to_lose(const System& system, const Call& call, Seconds now) {
  const DelayCost& delay = system.call_types[call.type].cost.delay;
  return delay.is_penalty_alone() && now - call.received >= delay.penalty()->levels_off();
}

}  // namespace

Agenda::Agenda(const System& system, const Guards& guards, const State& state,
               std::optional<MoveUpTerms> move_ups)
    : system_(system),
      guards_(guards),
      plan_(system, state),
      state_(state),

      move_ups_(move_ups),
      weighs_swaps_(std::holds_alternative<ReviewEvent>(state.event)) {
  const auto* arrival = std::get_if<CallEvent>(&state.event);
  for (const CallIndex call : state.calls.indices())
    waiting_.add({call, arrival != nullptr && arrival->includes(call)});
  if (arrival != nullptr) state_.event = ReviewEvent{};
  if (has_crew_hours(state)) crew_prices_.emplace(system);
  are_crews_settled_ = !crew_prices_;
}

std::optional<Question> Agenda::next_question() {
  std::optional<Question> question = choose_question();
  offers_recall_ = question && question->has_recalls();
  if (!question || !crew_prices_) return question;
  question->surcharges.resize(question->alternatives.size());
  for (std::size_t a = 0; a < question->alternatives.size(); ++a)
    question->surcharges[a] +=
        added_crew_cost(system_, *crew_prices_, state_, question->alternatives[a]);
  return question;
}

std::optional<Question> Agenda::choose_question() {
  if (is_moving_up()) return std::nullopt;
  topic_ = Topic::kCallOrUnit;
  for (const WaitingCall& call : waiting_) call.latest_arrival.reset();
  if (crew_prices_ && are_crews_settled_) return move_up_question();
  if (picked_) return call_question(*picked_, false);
  if (const std::optional<CallIndex> call = most_overdue()) return call_question(*call, false);
  if (Question due = due_calls_question(); !due.alternatives.empty()) return due;
  for (const CallIndex call : waiting_.indices()) {
    if (waiting_[call].is_new && !waiting_[call].held) return call_question(call, true);
  }
  std::vector<UnitIndex> free_units;
  if (const auto* event = std::get_if<UnitFreeEvent>(&state_.event)) free_units = {event->unit};
  for (const UnitIndex unit : state_.units.indices()) {
    if (state_.units[unit].status == UnitStatus::kFree) free_units.push_back(unit);
  }
  for (const UnitIndex unit : free_units) {
    Question question = unit_question(unit);
    if (!question.alternatives.empty()) return question;
  }
  Question question = review_question();
  if (!question.alternatives.empty()) {
    topic_ = Topic::kReview;
    reviewed_.clear();
    for (const Order& order : question.alternatives) reviewed_.push_back(call_of(order).value());
    return question;
  }
  if (std::optional<Question> swap = swap_question()) return swap;
  if (are_crews_settled_) return move_up_question();
  for (const UnitIndex unit : state_.units.indices()) {
    for (const StationOrder& order : homecoming(guards_, plan_, unit)) {
      record(order);
      advance_state(order);
    }
  }
  topic_ = Topic::kBreaks;
  return std::nullopt;
}

void Agenda::begin_breaks(const std::vector<UnitIndex>& units) {
  for (const UnitIndex unit : units) {
    record(BreakOrder{unit});
    advance_state(BreakOrder{unit});
  }
  are_crews_settled_ = true;
}

bool Agenda::answer(const std::vector<ScoredAlternative>& ranking) {
  const Order& order = ranking.front().order;
  if (is_moving_up()) {
    settle_move_up(ranking);
    return false;
  }
  if (topic_ == Topic::kSwap && !recalled_by(order)) {
    weighs_swaps_ = false;
    return false;
  }
  const bool reviewing = topic_ == Topic::kReview;

  const auto* dispatch = std::get_if<DispatchOrder>(&order);
  // The review values a dispatch as if no other followed. Where one might, the call's own question
  // picks the unit, since that one leaves the other calls open.
  if (reviewing && dispatch != nullptr && !dispatch->recalls && senders(dispatch->call) > 1 &&
      !open_calls(dispatch->call).empty()) {
    picked_ = dispatch->call;
    return false;
  }
  if (reviewing) hold_calls_not_worth_a_unit(ranking);
  picked_.reset();
  const Order original = translate(order);
  const bool settles = settles_event(original);
  // The event's call may yet get a unit, so orders() adds its queue order at the end.
  if (unit_of(order) || (reviewing && settles)) record(original);
  advance_state(order);
  return settles;
}

// A call that was held may get a unit after all, and then that answer is the one to show.
bool Agenda::settles_event(const Order& original) {
  const Event& event = plan_.state().event;
  const bool settles =
      std::holds_alternative<ReviewEvent>(event)
          ? !event_settled_
          : answers(original, event) && (!event_settled_ || call_of(original) == settled_need_);
  if (settles) settled_need_ = call_of(original);
  event_settled_ = event_settled_ || settles;
  return settles;
}

void Agenda::finish_with(const std::vector<Order>& orders) {
  for (const Order& order : orders) {
    if (unit_of(order)) record(translate(order));
  }
}

bool Agenda::is_last_question() const {
  if (offers_recall_ || !are_crews_settled_) return false;
  if (move_ups_) return is_moving_up();
  const auto free_units =
      static_cast<std::size_t>(std::ranges::count(state_.units, UnitStatus::kFree, &Unit::status));
  return state_.calls.size() + free_units <= 1 ||
         std::ranges::count_if(state_.units, &Unit::is_available) <= 1;
}

Order Agenda::translate(Order order) const {
  if (auto* dispatch = std::get_if<DispatchOrder>(&order)) {
    dispatch->call = dispatch->swaps() ? CallIndex(plan_.state().calls.size())
                                       : waiting_[dispatch->call].original;
  } else if (auto* queue = std::get_if<QueueOrder>(&order)) {
    queue->call = waiting_[queue->call].original;
  }
  return order;
}

std::vector<Order> Agenda::orders() const {
  std::vector<Order> orders;
  for (const Order& order : plan_.orders()) {
    // A recall or the fallback may have found a call for a unit, or a unit for a call, after all.
    const std::optional<UnitIndex> unit = unit_of(order);
    const bool stands =
        unit ? plan_.order_for(*unit) == &order : plan_.is_waiting(call_of(order).value());
    if (stands) orders.push_back(order);
  }
  const Event& event = plan_.state().event;
  const auto first =
      std::ranges::find_if(orders, [&](auto& order) { return answers(order, event); });
  const bool is_unanswered = first == orders.end();
  if (!is_unanswered && !sequence_matters_) std::rotate(orders.begin(), first, first + 1);
  const auto* arrival = std::get_if<CallEvent>(&event);
  auto place = orders.begin();
  for (const WaitingCall& call : waiting_) {
    const Order hold = QueueOrder{call.original};
    if (!call.is_new || !plan_.is_waiting(call.original) || std::ranges::count(orders, hold) > 0)
      continue;
    // Only a call that has no unit at all leads the list with its wait.
    const bool leads = arrival != nullptr && arrival->includes(call.original) && is_unanswered;
    place = orders.insert(leads ? place : orders.end(), hold) + 1;
  }
  return orders;
}

bool Agenda::can_send(UnitIndex unit, CallIndex call) const {
  const WaitingCall& waiting = waiting_[call];
  // A recall may leave a call for a unit that has been told to go to a station meanwhile.
  const bool is_free = has_recalled_ ? !plan_.call_for(unit) : plan_.order_for(unit) == nullptr;
  if (!is_free || !can_dispatch(system_, state_.units[unit], state_.calls[call], state_.now) ||
      (state_.calls[call].plan && plan_.is_wanted_for_transport(unit, waiting.original))) {
    return false;
  }
  if (!waiting.latest_arrival)
    waiting.latest_arrival = latest_arrival(guards_, plan_, state_.calls[call]);
  return *waiting.latest_arrival == Seconds::infinite() ||
         expected_arrival(system_, state_.units[unit], state_.calls[call], state_.now) <=
             *waiting.latest_arrival;
}

// Whether the call would be left with nobody to wait for, if this unit went to a station.
bool Agenda::is_last_hope(UnitIndex unit, CallIndex call) const {
  return can_send(unit, call) && !has_busy_server(call) && senders(call) == 1;
}

std::size_t Agenda::senders(CallIndex call) const {
  std::size_t count = 0;
  for (const UnitIndex unit : state_.units.indices()) count += can_send(unit, call) ? 1U : 0U;
  return count;
}

std::vector<UnitIndex> Agenda::cheapest_senders(CallIndex call, std::size_t most) const {
  std::vector<std::pair<Cost, UnitIndex>> offers;
  for (const UnitIndex unit : state_.units.indices()) {
    if (!can_send(unit, call)) continue;
    offers.emplace_back(first_stage_cost(system_, state_, DispatchOrder{unit, call, {}}), unit);
  }
  std::vector<UnitIndex> units(std::min(most, offers.size()));
  const auto last = offers.begin() + static_cast<std::ptrdiff_t>(units.size());
  std::partial_sort(offers.begin(), last, offers.end());
  std::transform(offers.begin(), last, units.begin(), [](auto offer) { return offer.second; });
  return units;
}

// A call is held only for a unit that is going to finish a job, or get a fresh crew.
bool Agenda::has_busy_server(CallIndex call) const {
  return std::ranges::any_of(state_.units, [&](const Unit& unit) {
    return may_serve(system_, unit, state_.calls[call]) &&
           (unit.has_hours() ? will_come_free(system_, state_, unit) : unit.is_busy());
  });
}

std::optional<CallIndex> Agenda::most_overdue() const {
  std::optional<CallIndex> most;
  const auto priority = [&](CallIndex call) { return priority_of(system_, state_, call); };
  for (const CallIndex index : state_.calls.indices()) {
    const Call& call = state_.calls[index];
    // The paper's method takes such calls strictly in turn, where ours has due_calls_question().
    const bool is_too_old = !guards_.are_usual && has_waited_too_long(system_, call, state_.now);
    if (!is_too_old && !is_overdue(system_, call, state_.now)) continue;
    if ((!most || priority(index) < priority(*most)) && senders(index) > 0) most = index;
  }
  return most;
}

std::vector<CallIndex> Agenda::open_calls(std::optional<CallIndex> except) const {
  std::vector<CallIndex> calls;
  for (const CallIndex call : state_.calls.indices()) {
    if (call != except && !waiting_[call].held) calls.push_back(call);
  }
  return calls;
}

void Agenda::add_dispatches(std::vector<Order>& orders, UnitIndex unit, CallIndex call) const {
  if (!can_send(unit, call)) return;
  const std::vector<HospitalIndex> hospitals =
      hospital_options(system_, state_, state_.calls[call].type, state_.calls[call].location);
  if (hospitals.empty()) orders.emplace_back(DispatchOrder{unit, call, {}});
  for (const HospitalIndex hospital : hospitals) {
    orders.emplace_back(DispatchOrder{unit, call, hospital});
  }
}

// Ties go to the alternative listed first, so the list starts with the one that is best for now.
void Agenda::sort_by_first_stage_cost(std::vector<Order>& orders) const {
  stably_sort(orders, std::less(),
              [&](const Order& order) { return first_stage_cost(system_, state_, order); });
}

Question Agenda::call_question(CallIndex call, bool may_hold) const {
  Question question{.open_calls = open_calls(call)};
  for (const UnitIndex unit : state_.units.indices()) {
    add_dispatches(question.alternatives, unit, call);
  }
  sort_by_first_stage_cost(question.alternatives);
  if (system_.diversion) add_diversions(question, guards_, Plan(system_, state_), {&call, 1});
  if (question.alternatives.empty() ||
      (may_hold && (has_busy_server(call) || !question.open_calls.empty()))) {
    question.alternatives.emplace_back(QueueOrder{call});
  }
  return question;
}

Question Agenda::unit_question(UnitIndex unit) const {
  Question question{.open_calls = open_calls({})};
  bool must_go = false;
  for (const CallIndex call : state_.calls.indices()) {
    add_dispatches(question.alternatives, unit, call);
    must_go = must_go || is_last_hope(unit, call);
  }
  sort_by_first_stage_cost(question.alternatives);
  if (must_go) return question;
  if (system_.diversion) {
    const std::vector<Swap> swaps = promising_swaps(guards_, Plan(system_, state_), unit);
    add_swaps(question, guards_, swaps);
    if (std::ranges::any_of(swaps, &Swap::is_due)) return question;
  }
  const std::size_t dispatches = question.alternatives.size();
  add_stations(question, guards_, plan_, unit);
  // With every station full it stays where it is, unless the review wants it.
  return question.alternatives.size() > dispatches ? question : Question{};
}

void Agenda::add_cheapest_dispatches(std::vector<Order>& orders,
                                     std::span<const CallIndex> calls) const {
  // In a disaster, merely listing every pair would use up the deadline.
  constexpr std::size_t kMostPairs = 2000;
  for (const CallIndex call : calls) {
    for (const UnitIndex unit :
         cheapest_senders(call, 1 + kMostPairs / (state_.calls.size() + 1))) {
      add_dispatches(orders, unit, call);
    }
  }
  sort_by_first_stage_cost(orders);
}

// The heaviest calls come first, and among those any that have waited too long, by whole hours.
// That leaves a choice, because always taking the oldest would ruin a fleet that is short of units.
Question Agenda::due_calls_question() const {
  IndexedVector<CallIndex, bool> is_due(state_.calls.size(), false);
  for (const Wait& wait : guarded_waits(guards_, Plan(system_, state_)))
    is_due[wait.call] = !wait.is_justified();
  for (const CallIndex index : is_due.indices()) {
    const Call& call = state_.calls[index];
    if (has_nothing_to_lose(system_, call, state_.now) && !guards_.of(call.type).limits_hold &&
        senders(index) >= state_.calls.size() && soonest_spare(Plan(system_, state_), index))
      is_due[index] = true;
  }
  std::vector<CallIndex> calls;
  std::pair<double, double> highest;
  const auto weight = [&](CallIndex call) {
    return system_.call_types[state_.calls[call].type].weight();
  };
  for (const CallIndex index : is_due.indices()) {
    const Call& call = state_.calls[index];
    const bool is_too_old = has_waited_too_long(system_, call, state_.now);
    const std::pair rank(weight(index),
                         is_too_old ? std::floor((state_.now - call.received) / kHour) : 0);
    if (!(is_due[index] || is_too_old) || rank < highest || senders(index) == 0) continue;
    if (std::exchange(highest, rank) != rank) calls.clear();
    calls.push_back(index);
  }
  if (calls.empty()) return {};
  // A heavier call that could wait must not lose its unit to these for that reason alone.
  for (const CallIndex index : is_due.indices()) {
    if (weight(index) > highest.first && senders(index) > 0) calls.push_back(index);
  }
  if (calls.size() == 1) return call_question(calls.front(), false);
  Question question{.open_calls = open_calls({})};
  add_cheapest_dispatches(question.alternatives, calls);
  if (system_.diversion) add_diversions(question, guards_, Plan(system_, state_), calls);
  return question;
}

Question Agenda::review_question() const {
  Question question;
  bool may_hold = true;
  std::vector<CallIndex> calls;
  for (const CallIndex call : state_.calls.indices()) {
    const bool is_holdable = has_busy_server(call) || senders(call) == 0;
    may_hold = may_hold && is_holdable;
    if (!waiting_[call].held || !is_holdable) calls.push_back(call);
  }
  add_cheapest_dispatches(question.alternatives, calls);
  if (system_.diversion && may_hold)
    add_diversions(question, guards_, Plan(system_, state_), calls);
  if (may_hold && !question.alternatives.empty()) {
    question.alternatives.emplace_back(
        QueueOrder{std::get<DispatchOrder>(question.alternatives.front()).call});
  }
  return question;
}

std::optional<Question> Agenda::swap_question() {
  if (!system_.diversion) return std::nullopt;
  std::vector<UnitIndex> idle;
  for (const UnitIndex unit : state_.units.indices()) {
    if (state_.units[unit].has_station() && plan_.order_for(unit) == nullptr) idle.push_back(unit);
  }
  std::optional<Question> question = ask_swap(guards_, Plan(system_, state_), idle, weighs_swaps_);
  if (question) topic_ = Topic::kSwap;
  return question;
}

std::optional<Question> Agenda::move_up_question() {
  if (!move_ups_) return std::nullopt;
  std::optional<Question> question = ask_move_up(guards_, plan_, state_, *move_ups_);
  if (!question) return std::nullopt;
  topic_ = Topic::kMoveUp;
  // A second stage chooses stations only for a free unit.
  if (!move_ups_->of_any_unit)
    state_.units[unit_of(question->alternatives.front()).value()].status = UnitStatus::kFree;
  return question;
}

// No crew is disturbed for a gain that may be the luck of the sample.
void Agenda::settle_move_up(const std::vector<ScoredAlternative>& ranking) {
  const auto stay = std::ranges::find_if(ranking, [&](const ScoredAlternative& scored) {
    const auto& move = std::get<StationOrder>(scored.order);
    return move.station == state_.units[move.unit].station;
  });
  if (stay->cost - ranking.front().cost > stay->standard_error) record(ranking.front().order);
}

// With one unit fewer they would be worth it even less, so the review need not ask again. In a
// large city it goes district by district, and the calls that this ranking leaves out have still to
// come.
void Agenda::hold_calls_not_worth_a_unit(const std::vector<ScoredAlternative>& ranking) {
  IndexedVector<CallIndex, bool> is_settled(waiting_.size(), true);
  for (const CallIndex call : reviewed_) is_settled[call] = false;
  const auto hold =
      std::ranges::find_if(ranking, [](auto& scored) { return !unit_of(scored.order); });
  for (auto scored = hold; scored != ranking.end(); ++scored)
    is_settled[call_of(scored->order).value()] = true;
  for (auto scored = ranking.begin(); scored != hold; ++scored)
    is_settled[call_of(scored->order).value()] = false;
  for (const CallIndex call : waiting_.indices())
    waiting_[call].held = waiting_[call].held || is_settled[call];
}

void Agenda::record(const Order& original) {
  if (const auto* move = std::get_if<StationOrder>(&original)) {
    // A station out of reach is allowed only once the nearer ones have filled.
    sequence_matters_ = sequence_matters_ || !has_room_in_any_sequence(plan_, move->station) ||
                        !is_within_reach(guards_, system_, plan_.state(), *move);
  }
  if (recalled_by(original)) {
    waiting_.add({CallIndex(plan_.state().calls.size()), true});
    sequence_matters_ = true;
    has_recalled_ = true;
  }
  plan_.add(original);
}

void Agenda::advance_state(const Order& order) {
  const std::optional<UnitIndex> unit = unit_of(order);
  const std::optional<CallIndex> call = call_of(order);
  if (answers(order, state_.event)) state_.event = ReviewEvent{};
  if (const std::optional<UnitIndex> recalled = recalled_by(order)) recall(state_, *recalled);
  if (unit) give_order(system_, order, state_);
  if (!call) return;
  waiting_[*call].held = true;
  if (!unit) return;
  // A unit gets one order, so this decision cannot recall it.
  if (std::optional<Call>& served = state_.units[*unit].job.call) served->keeps_unit = true;
  const auto offset = static_cast<std::ptrdiff_t>(call->value());
  state_.calls.erase(state_.calls.begin() + offset);
  waiting_.erase(waiting_.begin() + offset);
}

}  // namespace sortie
