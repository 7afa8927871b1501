#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "calibrate/log/logged_units.hpp"

namespace sortie::calibrate {

using LoggedUnitIndex = Index<struct LoggedUnitTag>;

struct UnitJob {
  Seconds began;
  LoggedUnitIndex unit;
  float length_s = 0;
};

// When each of a log's units was at work. It is empty unless the log gives their ids.
struct UnitActivity {
  // Those of LoggedUnits, or a single one if the log gives none.
  IndexedVector<LoggedUnitTypeIndex, std::string> types;
  IndexedVector<LoggedUnitIndex, LoggedUnitTypeIndex> unit_types;
  std::unordered_map<std::string, LoggedUnitIndex> by_id;  // By the id's code form.
  std::vector<UnitJob> jobs;
  bool has_too_many_units = false;

  void add(std::string_view id, LoggedUnitTypeIndex type, Seconds received,
           const ObservedVisit& visit);

  // Puts the jobs in order of time, and keeps one of a unit's rows for the same job.
  void drop_repeats();
};

}  // namespace sortie::calibrate
