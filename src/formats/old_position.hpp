#pragma once

#include <optional>
#include <string>

#include "model/state.hpp"

namespace sortie::formats {

// Whether the status says that the unit stands at a station, a scene or a hospital.
bool is_parked(const Unit& unit);

// Moves a unit whose position is `age` old to where its status would have taken it by `now`, and
// says where that is, such as "at its station". Empty if the position is still the best there is.
std::optional<std::string> reckon_position(const System& system, Unit& unit, Seconds age,
                                           Seconds now);

}  // namespace sortie::formats
