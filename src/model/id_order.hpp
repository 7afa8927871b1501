#pragma once

#include <string_view>

#include "model/state.hpp"

namespace sortie {

// The order of ids. A run of digits counts as its number, so U2 comes before U10.
bool id_before(std::string_view a, std::string_view b);

// Lists the units and the calls in that order, so that no decision depends on how they came.
void sort_by_id(State& state);

}  // namespace sortie
