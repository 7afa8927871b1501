#pragma once

#include <cstddef>
#include <set>

#include "sim/simulation.hpp"
#include "study/results.hpp"

namespace sortie {

// Measures the price of one run, as it passes each decision on to the simulation.
class PriceMeter {
 public:
  // The simulation has just been started from fleet_at_home().
  PriceMeter(const System& system, const Setting& setting, Simulation& simulation);

  void apply(const Decision& decision);

  // Once the run is over.
  [[nodiscard]] RunPrice total() const;

 private:
  struct Crew {
    // Its latest drive to a station, as that will go unless an order cuts it short.
    Seconds sets_off;
    Seconds arrives;
    // The day of its latest move-up, and how many it has had on that day.
    std::size_t day = 0;
    std::size_t move_ups = 0;
  };

  void count_if_move_up(const StationOrder& order);
  void follow_drive(UnitIndex unit);
  void note_held_calls();

  const Setting& setting_;
  Simulation& simulation_;
  const State& state_;
  Plan no_orders_;
  IndexedVector<CallTypeIndex, bool> is_urgent_;
  IndexedVector<UnitIndex, Crew> crews_;
  std::set<CallNumber> held_;
  RunPrice price_;  // Without the calls, and the crews' latest drives.
};

}  // namespace sortie
