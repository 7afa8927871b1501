#include "explain/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "explain/named_order.hpp"
#include "model/crews.hpp"
#include "text/text.hpp"

namespace sortie::explain {

std::string minutes(Seconds span) {
  const double count = span / kMinute;
  return fmt::format("{:.{}f} min", count, count < 9.95 ? 1 : 0);
}

std::string long_time(Seconds span) {
  return span < 2 * kHour ? minutes(span) : fmt::format("{:.1f} h", span / kHour);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string grouped(double number) {
  std::string digits = fmt::format("{:.0f}", std::abs(number));
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return number < -0.5 ? "−" + digits : digits;
}

std::string sentences(std::initializer_list<std::string_view> parts) {
  std::string text;
  for (const std::string_view part : parts) {
    if (!text.empty() && !part.empty()) text += ' ';
    text += part;
  }
  return text;
}

std::string unit_noun(const System& system, UnitTypeIndex type) {
  return system.unit_types.size() == 1 ? "unit" : system.unit_types[type] + " unit";
}

std::string unit_label(const System& system, const Unit& unit) {
  if (system.unit_types.size() == 1) return unit.id;
  return fmt::format("{} ({})", unit.id, system.unit_types[unit.type]);
}

std::string typed_label(const System& system, const Call& call) {
  return fmt::format("{} ({})", call.id, system.call_types[call.type].id);
}

std::string call_label(const System& system, const State& state, CallIndex index) {
  const Call& call = state.calls[index];
  if (!call.plan) return call.id;
  // The needs of a call are consecutive, but for one that has just lost its unit.
  const auto is_in_reach = [&](std::size_t other) {
    return call.keeps_unit || state.calls[CallIndex(other)].id == call.id;
  };
  std::size_t other = index.value();
  while (other > 0 && is_in_reach(other - 1)) --other;
  std::size_t alike = 0;
  std::size_t place = 0;
  for (; other < state.calls.size() && is_in_reach(other); ++other) {
    const Call& need = state.calls[CallIndex(other)];
    if (need.type == call.type && need.id == call.id) ++alike;
    if (other == index.value()) place = alike;
  }
  if (alike == 1) return typed_label(system, call);
  return fmt::format("{} ({}, {} of {})", call.id, system.call_types[call.type].id, place, alike);
}

bool is_stay(const State& state, const Order& order) {
  const auto* move = std::get_if<StationOrder>(&order);
  return move != nullptr && state.units[move->unit].has_station() &&
         state.units[move->unit].station == move->station;
}

bool is_homeward(const System& system, const State& state, const Order& order) {
  const auto* move = std::get_if<StationOrder>(&order);
  if (move == nullptr || is_stay(state, order)) return false;
  const Unit& unit = state.units[move->unit];
  if (unit.home != move->station) return false;
  // No crew is moved up in its last two hours. A free one may choose its home for cover alone.
  const Seconds drive = expected_travel(system, state, order);
  return unit.duty.shift_end - state.now < (unit.has_station()
                                                ? std::max(kNoMoveUpsWithin, 3 * drive)
                                                : std::max(kHour, drive + kHour / 2));
}

std::string order_text(const System& system, const State& state, const Order& order) {
  const std::optional<UnitIndex> index = unit_of(order);
  if (!index) return printable("Hold " + call_label(system, state, call_of(order).value()));
  const NamedOrder named = name_order(system, state, order);
  const std::string unit = unit_label(system, state.units[*index]);
  if (named.action == Action::kBreak) {
    return printable(fmt::format("Give {} its break at {}", unit,
                                 system.stations[state.units[*index].station].id));
  }
  if (is_homeward(system, state, order))
    return printable(fmt::format("Send {} home to station {}", unit, named.station));
  if (is_stay(state, order))
    return printable(fmt::format("Keep {} {}", unit, status_text(system, state.units[*index])));
  const auto* dispatch = std::get_if<DispatchOrder>(&order);
  if (dispatch == nullptr)
    return printable(fmt::format("Send {} to station {}", unit, named.station));
  const std::string onward = named.hospital.empty() ? "" : ", then " + named.hospital;
  if (dispatch->swaps()) {
    // The call of a swap that was not chosen is not among the state's.
    const Call& call = call_served(state, *dispatch);
    return printable(fmt::format("Send {} in place of {} to {}{}", unit, named.replaces,
                                 call.plan ? typed_label(system, call) : call.id, onward));
  }
  const std::string call = call_label(system, state, dispatch->call);
  if (dispatch->diverts())
    return printable(fmt::format("Divert {} from {} to {}{}", unit, named.from_call, call, onward));
  return printable(fmt::format("Send {} to {}{}", unit, call, onward));
}

std::string_view status_text(HospitalStatus status) {
  if (status == HospitalStatus::kClosed) return "closed";
  return status == HospitalStatus::kDiverting ? "on diversion" : "open";
}

std::string status_text(const System& system, const Unit& unit) {
  const std::string hospital =
      unit.has_job() && unit.job.hospital ? system.hospitals[*unit.job.hospital].id : "hospital";
  switch (unit.status) {
    case UnitStatus::kAtStation:
      return "at " + system.stations[unit.station].id;
    case UnitStatus::kToStation:
      return "on its way to " + system.stations[unit.station].id;
    case UnitStatus::kToScene:
      return "busy, driving to a call";
    case UnitStatus::kOnScene:
      return "busy on scene";
    case UnitStatus::kToHospital:
      return "busy, driving to " + hospital;
    case UnitStatus::kAtHospital:
      return "busy at " + hospital;
    case UnitStatus::kOnBreak:
      return "on a break at " + system.stations[unit.station].id;
    case UnitStatus::kOffDuty:
      return "off duty";
    case UnitStatus::kFree:
      break;
  }
  return "just cleared";
}

std::string shift_text(const Unit& unit, Seconds now) {
  const Seconds end = unit.duty.shift_end;
  if (std::max(end - now, now - end) < kNoticeable) return "shift ends now";
  return end > now ? "shift ends in " + long_time(end - now)
                   : "shift ended " + long_time(now - end) + " ago";
}

std::string break_due_text(const Unit& unit, Seconds now) {
  const Seconds until = unit.duty.meal.value().until;
  if (std::max(until - now, now - until) < kNoticeable) return "due now";
  return until > now ? "due within " + long_time(until - now) : long_time(now - until) + " overdue";
}

std::string hours_text(const Unit& unit, Seconds now) {
  if (unit.status == UnitStatus::kOffDuty) return {};
  std::string text = unit.duty.ends() ? shift_text(unit, now) : "";
  if (!unit.duty.meal || unit.is_resting()) return text;
  return text + (text.empty() ? "break " : ", break ") + break_due_text(unit, now);
}

}  // namespace sortie::explain
