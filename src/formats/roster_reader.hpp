#pragma once

#include <span>
#include <vector>

#include "model/system.hpp"
#include "text/field.hpp"

namespace sortie::formats {

// Adds the shifts of one record, with `days`, `from`, `to` and perhaps a `break`, to a unit's
// roster. Throws InputError for an impossible one, or one that overlaps another.
void read_shifts(const Field& record, std::vector<Shift>& roster, Findings& findings);

// The record that read_shifts reads, for the shift's times of day on those days.
Json shift_json(const Shift& shift, const std::vector<int>& days);

// A unit's `shifts`, in as few records as will do.
Json shifts_json(std::span<const Shift> roster);

// A system's `crews`, but for its `roster`.
CrewTerms read_crew_terms(const Field& record, Findings& findings);

}  // namespace sortie::formats
