#pragma once

#include <istream>
#include <optional>
#include <string>
#include <vector>

#include "formats/roster_cells.hpp"
#include "text/findings.hpp"

namespace sortie::formats {

// What a row says of a break. Anything may be left out.
struct WrittenBreak {
  std::optional<Seconds> from, until, length;
};

// What a row of a list, or a cell of a grid, says of one unit.
struct RosterEntry {
  std::size_t line = 0;
  std::string unit, type, home;  // The last two may be blank.
  std::vector<int> days;         // Of the week, if there is no date.
  std::string date;              // As written, since only the whole table shows the order.
  int week = 0;                  // Of a grid that names each day several times.
  std::vector<Hours> hours;      // None on a day off.
  WrittenBreak meal;
};

// Reads a table with a row for each shift, or a grid of units and days. A bad row goes to
// `findings`, and a fault of the whole table is thrown as an InputError.
std::vector<RosterEntry> read_roster_table(std::istream& input, const std::string& name,
                                           Findings& findings);

}  // namespace sortie::formats
