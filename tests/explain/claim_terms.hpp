#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "explain/claims.hpp"
#include "model/job.hpp"

// The terms in which claims are stated.
namespace sortie::test::terms {

using Words = std::smatch;

// Reasons pass over differences that would be shown as 0.0 min.
inline constexpr Seconds kSlack{6};

// A town numbers its ids from 1.
template <typename Id>
Id named(const std::ssub_match& id) {
  return Id(std::stoul(id.str().substr(1)) - 1);
}
inline UnitIndex unit(const std::ssub_match& id) { return named<UnitIndex>(id); }
inline StationIndex station(const std::ssub_match& id) { return named<StationIndex>(id); }

// Whether "C1", "C1 (B)" or "C1 (B, 2 of 2)" may stand for the call. A need must have its type.
inline bool names(const Subject& s, const std::string& label, const Call& c) {
  const std::string typed = c.id + " (" + s.system.call_types[c.type].id;
  return label.starts_with(typed) || (label == c.id && !c.plan);
}

// The one waiting call that a label stands for.
inline CallIndex call(const Subject& s, const std::ssub_match& label) {
  std::vector<CallIndex> fits;
  for (const CallIndex c : s.state.calls.indices()) {
    if (names(s, label.str(), s.state.calls[c])) fits.push_back(c);
  }
  const std::size_t comma = label.str().find(", ");
  EXPECT_EQ(fits.size(), comma == std::string::npos ? 1 : std::stoul(label.str().substr(comma + 7)))
      << label;
  return fits.at(comma == std::string::npos ? 0 : std::stoul(label.str().substr(comma + 2)) - 1);
}

inline bool shows(const std::ssub_match& number, double value) {
  const double step = number.str().find('.') == std::string::npos ? 1 : 0.1;
  return std::abs(std::stod(number.str()) - value) <= step / 2 + 1e-6;
}
inline bool shows(const std::ssub_match& number, Seconds span) {
  return shows(number, span / kMinute);
}

inline const CallType& type_of(const Subject& s, CallIndex c) {
  return s.system.call_types[s.state.calls[c].type];
}
inline const CallType& own_type(const Subject& s) { return type_of(s, s.call.value()); }
inline const std::string& kind(const Subject& s, UnitIndex u) {
  return s.system.unit_types[s.state.units[u].type];
}
inline Cost mismatch(const Subject& s, UnitIndex u, CallIndex c) {
  return type_of(s, c).cost.mismatch(s.state.units[u].type);
}
inline bool type_may_take(const Subject& s, UnitIndex u, CallIndex c) {
  return mismatch(s, u, c) < Cost::infinite();
}
inline bool attended(const Subject& s, UnitIndex u, CallIndex c) {
  return std::ranges::count(s.state.calls[c].attended_by, s.state.units[u].id) > 0;
}
inline bool suits(const Subject& s, UnitIndex u, CallIndex c) {
  return mismatch(s, u, c) == type_of(s, c).cost.least_mismatch();
}
inline bool is_urgent(const Subject& s, CallIndex c) { return type_of(s, c).weight() > 1; }
inline Seconds waited(const Subject& s, CallIndex c) {
  return s.state.now - s.state.calls[c].received;
}

inline std::optional<CallIndex> sent_to(const Subject& s, UnitIndex u) {
  for (const Order& order : s.orders) {
    if (unit_of(order) == u) return call_of(order);
  }
  return std::nullopt;
}
inline bool is_waiting(const Subject& s, CallIndex c) {
  return std::ranges::none_of(
      s.orders, [&](const Order& order) { return unit_of(order) && call_of(order) == c; });
}
inline bool goes_to_other_need(const Subject& s, UnitIndex u, CallIndex c) {
  const std::optional<CallIndex> goal = sent_to(s, u);
  return goal && goal != c && s.state.calls[*goal].id == s.state.calls[c].id;
}
inline bool may_take(const Subject& s, UnitIndex u, CallIndex c) {
  return type_may_take(s, u, c) && !attended(s, u, c) && !goes_to_other_need(s, u, c);
}

// The order that takes a unit off its call.
inline std::optional<DispatchOrder> recall_of(const Subject& s, UnitIndex u) {
  for (const Order& order : s.orders) {
    if (recalled_by(order) == u) return std::get<DispatchOrder>(order);
  }
  return std::nullopt;
}
inline bool is_diverted(const Subject& s, UnitIndex u) {
  const std::optional<DispatchOrder> order = recall_of(s, u);
  return order && order->diverts();
}
// Whether it was bound for the call until this decision.
inline bool has_left(const Subject& s, UnitIndex u, CallIndex c) {
  std::vector<UnitIndex> recalled;
  for (const Order& order : s.orders) {
    if (const std::optional<UnitIndex> one = recalled_by(order)) recalled.push_back(*one);
  }
  const std::size_t first_left = s.state.calls.size() - recalled.size();
  return c.value() >= first_left && recalled[c.value() - first_left] == u;
}
inline bool is_busy(const Subject& s, UnitIndex u) { return s.state.units[u].is_busy(); }
inline bool is_past_shift(const Subject& s, UnitIndex u) {
  return s.state.now >= s.state.units[u].duty.shift_end;
}
inline bool is_free(const Subject& s, UnitIndex u) {
  return !is_busy(s, u) && !is_diverted(s, u) && !is_past_shift(s, u);
}
inline bool is_spare(const Subject& s, UnitIndex u) { return is_free(s, u) && !sent_to(s, u); }
inline bool rests(const Subject& s, UnitIndex u) {
  return std::ranges::count(s.orders, Order(BreakOrder{u})) > 0 ||
         (s.state.units[u].status == UnitStatus::kOnBreak && !sent_to(s, u));
}
inline bool covers(const Subject& s, UnitIndex u) { return is_spare(s, u) && !rests(s, u); }
// Whether the words, which may be none, say why a unit takes no calls.
inline bool is_absent(const Subject& s, UnitIndex u, const std::string& words) {
  if (is_past_shift(s, u)) return words.ends_with("past its shift");
  return rests(s, u) ? words.ends_with("on its break") : words.empty();
}

template <typename Test>
std::size_t units_that(const Subject& s, const Test& test) {
  std::size_t count = 0;
  for (const UnitIndex u : s.state.units.indices()) count += test(u) ? 1U : 0U;
  return count;
}

inline std::optional<StationIndex> final_station(const Subject& s, UnitIndex u) {
  for (const Order& order : s.orders) {
    if (unit_of(order) != u || std::holds_alternative<BreakOrder>(order)) continue;
    const auto* move = std::get_if<StationOrder>(&order);
    return move != nullptr ? std::optional(move->station) : std::nullopt;
  }
  const Unit& given = s.state.units[u];
  return given.holds_place() ? std::optional(given.station) : std::nullopt;
}
inline std::size_t occupants(const Subject& s, StationIndex place) {
  return units_that(s, [&](UnitIndex u) { return final_station(s, u) == place; });
}
inline bool is_full(const Subject& s, StationIndex place) {
  return occupants(s, place) >= s.system.stations[place].capacity.value_or(SIZE_MAX);
}
inline const Location& post(const Subject& s, UnitIndex u) {
  const std::optional<StationIndex> place = final_station(s, u);
  return place ? s.system.stations[*place].location : s.state.units[u].position;
}

inline Seconds drive(const Subject& s, UnitIndex u, CallIndex c) {
  return expected_arrival(s.system, s.state.units[u], s.state.calls[c], s.state.now);
}
inline Seconds drive(const Subject& s, UnitIndex u) { return drive(s, u, s.call.value()); }
inline Seconds drive(const Subject& s, StationIndex goal) {
  return s.system.travel.expected(s.state.units[s.unit.value()].position,
                                  s.system.stations[goal].location, s.state.now);
}

// The soonest that a first responder's call gets a unit to transport the patient, if it had none.
// That is infinite if it still has none.
inline std::optional<Seconds> awaited_arrival(const Subject& s, UnitIndex u) {
  const Job& job = s.state.units[u].job;
  if (!job.call || s.system.call_types[job.type].transports()) return std::nullopt;
  std::optional<Seconds> soonest;
  for (const CallIndex c : s.state.calls.indices()) {
    if (s.state.calls[c].id != job.call->id || !type_of(s, c).transports()) continue;
    soonest = soonest.value_or(Seconds::infinite());
    for (const UnitIndex other : s.state.units.indices()) {
      if (sent_to(s, other) == c) soonest = std::min(*soonest, drive(s, other, c));
    }
  }
  return soonest;
}
inline bool is_detained(const Subject& s, UnitIndex u) {
  return is_busy(s, u) && awaited_arrival(s, u) == Seconds::infinite();
}
inline Release release(const Subject& s, UnitIndex u) {
  Unit busy = s.state.units[u];
  const std::optional<Seconds> awaited = awaited_arrival(s, u);
  if (awaited) busy.job.call.reset();
  Release end = expected_release(s.system, s.state, busy);
  if (awaited) end.time = std::max(end.time, s.state.now + std::min(*awaited, kLongestStay));
  return end;
}
inline Seconds clears_in(const Subject& s, UnitIndex u) { return release(s, u).time - s.state.now; }
inline Seconds arrives_after_job(const Subject& s, UnitIndex u, CallIndex c) {
  const Release end = release(s, u);
  const Call& served = s.state.calls[c];
  const Seconds turnout = s.state.units[u].is_resting() ? s.system.travel.turnout : Seconds{};
  return clears_in(s, u) + turnout +
         s.system.expected_drive(served.type, end.place, served.location, end.time + turnout);
}
// Whether a unit that is busy or resting can be counted on for another call.
inline bool comes_back(const Subject& s, UnitIndex u) {
  return is_busy(s, u) && !sent_to(s, u) && !is_detained(s, u) &&
         release(s, u).time < s.state.units[u].duty.shift_end;
}

// The first two words are a unit and by how much it is closer.
inline bool is_closer(const Subject& s, const Words& w) {
  return (is_spare(s, unit(w[1])) || sent_to(s, unit(w[1]))) &&
         shows(w[2], drive(s, s.unit.value()) - drive(s, unit(w[1])));
}
inline bool is_spare_and_closer(const Subject& s, const Words& w) {
  return is_closer(s, w) && is_spare(s, unit(w[1]));
}

inline bool is_nearest(const Subject& s) {
  return units_that(s, [&](UnitIndex u) {
           return is_free(s, u) && !has_left(s, u, s.call.value()) &&
                  drive(s, u) + kSlack <= drive(s, s.unit.value());
         }) == 0;
}

// How many units that may take the call pass a test.
inline std::size_t servers_that(const Subject& s, bool (*test)(const Subject&, UnitIndex)) {
  return units_that(s, [&](UnitIndex u) { return may_take(s, u, s.call.value()) && test(s, u); });
}

}  // namespace sortie::test::terms
