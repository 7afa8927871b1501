#pragma once

#include <span>

#include "model/state.hpp"
#include "text/field.hpp"

// The `hospitals` of a state.
namespace sortie::formats {

// In the order of HospitalStatus.
const std::vector<std::string>& hospital_status_names();

// Whatever cannot be read is left out with a warning, and the rest of its record still counts.
void read_hospital_reports(const System& system, std::span<const Field> records, State& state,
                           Findings& findings);

// A record for each hospital that is not as usual.
Json hospital_reports_json(const System& system, const State& state);

}  // namespace sortie::formats
