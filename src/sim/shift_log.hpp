#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/state.hpp"

namespace sortie {

// How one crew's shift went.
struct ShiftOutcome {
  UnitIndex unit;
  Shift planned;  // It has no break if the window had closed when the run began.
  Seconds began;  // Later than planned if the last crew was late, or the run began later.
  std::optional<Seconds> ended{};  // When the crew went off duty.
  std::optional<Seconds> break_began{};
  bool was_break_interrupted = false;

  [[nodiscard]] Seconds overtime() const {
    return std::max(Seconds{}, ended.value_or(planned.end) - planned.end);
  }
  [[nodiscard]] bool is_break_in_time() const {
    return planned.meal && break_began && *break_began <= planned.meal->until;
  }
};

// Makes a unit at its home what its roster says that it is at a moment.
void set_duty(std::span<const Shift> roster, Seconds now, Unit& unit);

// Follows the crews of a simulation from shift to shift.
class ShiftLog {
 public:
  // Without `follows_roster`, no crew comes on duty but those that the state tells of.
  ShiftLog(const System& system, bool follows_roster)
      : system_(system), follows_roster_(follows_roster && system.has_roster()) {}

  void start(const State& state);

  // Each makes the unit parked and either available or off duty.
  void begin_shift(UnitIndex index, Seconds now, Unit& unit);
  void end_shift(UnitIndex index, Seconds now, Unit& unit);

  void note_break(UnitIndex index, Seconds now);
  void note_interruption(UnitIndex index);

  // Whether a crew is still out whose shift was to end by a moment.
  [[nodiscard]] bool is_behind(Seconds moment) const;
  [[nodiscard]] const std::vector<ShiftOutcome>& outcomes() const { return outcomes_; }

 private:
  void open(UnitIndex index, Seconds now, const Unit& unit);

  const System& system_;
  bool follows_roster_;
  IndexedVector<UnitIndex, std::span<const Shift>> rosters_;
  IndexedVector<UnitIndex, std::optional<std::size_t>> present_;  // Among the outcomes.
  std::vector<ShiftOutcome> outcomes_;
};

}  // namespace sortie
