#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "model/types.hpp"
#include "rules/options.hpp"

namespace sortie {

// How decisions are made. Whatever is left unset is chosen to suit the system. What a user gives is
// held to its limits in engine/options.cpp.
struct PolicyOptions {
  static constexpr std::size_t kMaxScenarios = 10'000;
  static constexpr Seconds kMaxHorizon{12 * 3600};

  // `itinerary`, `arc`, a rule's name, or `rollout:` and a rule's name. Empty for the default.
  std::string policy;
  // The paper's method: 15 scenarios, 7200 s and 1800 s periods unless set below, and none of our
  // refinements.
  bool paper_preset = false;
  std::optional<std::size_t> scenarios;
  std::optional<Seconds> horizon;
  std::optional<Seconds> step;
  bool integer = false;
  bool exhaustive = false;
  // The cost of disturbing a crew. If it is set, a decision may also move one idle unit.
  std::optional<Cost> move_up_cost;
  double demand_scale = 1;  // Multiplies the forecast that scenarios are drawn from.
  // Whether to work out the cost of an order that has no alternative. A simulation need not.
  bool score_forced_choice = true;
  std::uint64_t seed = 1;
  std::size_t threads = 0;  // Zero means one for each core.
  RuleOptions rules;
};

}  // namespace sortie
