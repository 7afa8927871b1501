#pragma once

#include <istream>
#include <string>
#include <vector>

#include "model/system.hpp"
#include "text/findings.hpp"

namespace sortie::formats {

struct RosteredUnit {
  std::size_t line = 0;        // The first that names it.
  std::string id, type, home;  // The last two may be blank.
  std::vector<Shift> shifts;   // None if it is off all week.
};

// A week's rota, from a CSV file.
struct Roster {
  std::string name;
  std::vector<RosteredUnit> units;
};

// Each bad row goes to `findings`. A fault of the whole file is thrown as an InputError.
Roster read_roster(std::istream& input, const std::string& name, Findings& findings);

// Gives the fleet's units their shifts, and any types and homes. It adds the units that the fleet
// lacks, and takes out those that are off all week.
void apply_roster(const Roster& roster, System& system, Findings& findings);

}  // namespace sortie::formats
