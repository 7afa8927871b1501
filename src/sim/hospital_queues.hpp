#pragma once

#include <optional>

#include "model/state.hpp"

namespace sortie {

// Makes a simulated world's hospital reports from the units that are at each.
class HospitalQueues {
 public:
  explicit HospitalQueues(const System& system);

  // Whether any hospital of the system has a queue.
  [[nodiscard]] bool exist() const { return exist_; }
  // Sets the reports as the next unit to arrive would find them. `arriving` is not counted.
  void report(State& state, std::optional<UnitIndex> arriving = {}) const;

 private:
  const System& system_;
  bool exist_;
  Seconds usual_handover_;  // Over all the patients of a week.
};

}  // namespace sortie
