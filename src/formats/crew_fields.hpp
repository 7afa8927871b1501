#pragma once

#include <functional>

#include "formats/state_clock.hpp"
#include "model/state.hpp"
#include "text/id_table.hpp"

// What a unit's record in a state says of its crew. No fault in it is more than a warning.
namespace sortie::formats {

class CrewReader {
 public:
  // The arguments must outlive it. `now` is the clock's time, as the state counts.
  CrewReader(const IdTable& stations, const StateClock& clock, Seconds now, Findings& findings)
      : stations_(stations), clock_(clock), now_(now), findings_(findings) {}

  // Sets the unit's home and duty. `roster` is its own in the system's fleet, if it has any.
  void read(const Field& record, std::span<const Shift> roster, Unit& unit) const;

 private:
  [[nodiscard]] Timestamp read_time(const Field& field, Seconds after) const;
  [[nodiscard]] Seconds moment_of(const Field& field, const Timestamp& time) const;
  void read_window(const Field& record, Seconds shift_end, Break& meal) const;
  [[nodiscard]] Break read_break(const Field& record, const Unit& unit) const;
  void read_shift_end(const Field& field, std::span<const Shift> roster, Unit& unit) const;
  void read_shift(const Field& record, std::span<const Shift> roster, Unit& unit) const;

  const IdTable& stations_;
  const StateClock& clock_;
  Seconds now_;
  Findings& findings_;
};

// Adds the same fields to a record.
void add_crew_json(const System& system, const Unit& unit,
                   const std::function<Json(Seconds)>& moment_json, Json& record);

}  // namespace sortie::formats
