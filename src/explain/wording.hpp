#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "model/order.hpp"

namespace sortie::explain {

// "6.9 min", or "24 min" where tenths no longer matter.
std::string minutes(Seconds span);

// "1 call" or "3 calls".
std::string counted(std::size_t count, std::string_view noun);

// "14,400": the nearest whole number.
std::string grouped(double number);

// "U4 (ALS)", or "U4" where all units are of one type.
std::string unit_label(const System& system, const Unit& unit);

// "Send U4 (ALS) to C17, then H2", in printable characters.
std::string order_text(const System& system, const State& state, const Order& order);

// "at S3" or "busy on scene".
std::string status_text(const System& system, const Unit& unit);

}  // namespace sortie::explain
