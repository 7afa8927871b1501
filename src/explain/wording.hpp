#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

#include "model/order.hpp"

namespace sortie::explain {

// A smaller difference would be shown as "0.0 min".
inline constexpr Seconds kNoticeable{6};

// Of a unit that Plan::is_wanted_for_transport.
inline constexpr std::string_view kKeptForTransport = "is kept to transport the patient";

// "6.9 min", or "24 min" where tenths no longer matter.
std::string minutes(Seconds span);

// The same, or "3.5 h" from two hours on.
std::string long_time(Seconds span);

// "1 call" or "3 calls".
std::string counted(std::size_t count, std::string_view noun);

// "14,400": the nearest whole number.
std::string grouped(double number);

// Those that are not empty, with a space between them.
std::string sentences(std::initializer_list<std::string_view> parts);

// "ALS unit", or "unit" where all are of one type.
std::string unit_noun(const System& system, UnitTypeIndex type);

// "U4 (ALS)", or "U4" where all units are of one type.
std::string unit_label(const System& system, const Unit& unit);

// "C17 (routine)".
std::string typed_label(const System& system, const Call& call);

// "C17", or for a need "C17 (cardiac)", or "C17 (cardiac, 1 of 2)" if the state has another like
// it.
std::string call_label(const System& system, const State& state, CallIndex index);

// Whether the order leaves a unit at the station that it has, as the alternative to a swap does.
bool is_stay(const State& state, const Order& order);

// Whether the order brings a crew home for the end of its shift, and so is no move-up.
bool is_homeward(const System& system, const State& state, const Order& order);

// "Send U4 (ALS) to C17, then H2", in printable characters.
std::string order_text(const System& system, const State& state, const Order& order);

// "at S3" or "busy on scene".
std::string status_text(const System& system, const Unit& unit);

// "shift ends in 20 min" or "shift ended 5.0 min ago", of a shift that ends.
std::string shift_text(const Unit& unit, Seconds now);

// "due within 20 min" or "5.0 min overdue", of a break that is owed.
std::string break_due_text(const Unit& unit, Seconds now);

// "shift ends in 3.5 h, break due within 20 min": what is ahead of a crew on duty, if anything.
std::string hours_text(const Unit& unit, Seconds now);

// "closed", "on diversion" or "open".
std::string_view status_text(HospitalStatus status);

}  // namespace sortie::explain
