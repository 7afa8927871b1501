#pragma once

#include <vector>

#include "model/system.hpp"
#include "text/field.hpp"

namespace sortie::formats {

// Adds the shifts of one record, with `days`, `from`, `to` and perhaps a `break`, to a unit's
// roster. Throws InputError for an impossible one, or one that overlaps another.
void read_shifts(const Field& record, std::vector<Shift>& roster, Findings& findings);

// A system's `crews`.
CrewTerms read_crew_terms(const Field& record, Findings& findings);

}  // namespace sortie::formats
