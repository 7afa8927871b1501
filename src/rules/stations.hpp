#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "rules/coverage.hpp"
#include "rules/options.hpp"
#include "rules/preparedness.hpp"
#include "rules/round.hpp"

namespace sortie {

// Applies a station rule. It never chooses a full station, and breaks ties by travel time. If no
// route leads to its choice, it takes the nearest.
class StationChooser {
 public:
  StationChooser(const System& system, StationRule rule, const RuleOptions& options);

  // Orders each free unit that has not been dispatched to a station, while any has room.
  void send_free_units(Round& round);

 private:
  [[nodiscard]] bool afford(Round& round, std::size_t steps) const;
  [[nodiscard]] std::size_t choice_steps() const;
  void count_placed_units(Round& round);
  void place(StationIndex station);

  std::optional<StationIndex> choose(const Unit& unit);
  [[nodiscard]] std::optional<StationIndex> nearest(const Location& from) const;
  std::optional<StationIndex> best_coverage(const Location& from);
  std::optional<StationIndex> best_preparedness(const Location& from);

  const System* system_;
  StationRule rule_;
  StationRule applied_ = rule_;  // In this round, which may be too large for the rule.
  Coverage coverage_;
  Preparedness preparedness_;
  const Plan* plan_ = nullptr;  // Of this round.
  std::vector<std::pair<double, StationIndex>> by_distance_;
};

}  // namespace sortie
