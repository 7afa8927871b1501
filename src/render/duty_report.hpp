#pragma once

#include <span>
#include <string>

#include "calibrate/duty/duty_fleet.hpp"
#include "text/json.hpp"

// What `calibrate` says of the units that it found on duty.
namespace sortie::render {

Json on_duty_json(std::span<const calibrate::TypeOnDuty> types);

// Empty without any.
std::string on_duty_text(std::span<const calibrate::TypeOnDuty> types);

}  // namespace sortie::render
