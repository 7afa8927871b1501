#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "model/state.hpp"

namespace sortie::report {

// "6.9 min", or "24 min" where tenths no longer matter.
std::string minutes(Seconds span);

// "1 call" or "3 calls".
std::string counted(std::size_t count, std::string_view noun);

// "U4 (ALS)", or "U4" where all units are of one type.
std::string unit_label(const System& system, const Unit& unit);

}  // namespace sortie::report
