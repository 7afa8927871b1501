#pragma once

#include <cstdint>
#include <optional>

#include "model/types.hpp"

namespace sortie {

enum class StationRule : std::uint8_t { kHome, kNearest, kDmexclp, kPreparedness };

// The parameters of the rules. Whatever is left unset is as the rule was published.
struct RuleOptions {
  std::optional<StationRule> station_rule;
  // The travel time within which a unit covers a place. Unset, it follows the system's targets.
  std::optional<Seconds> threshold;
  // DMEXCLP's q, from 0 up to but not including 1: the chance that a unit is busy when needed.
  std::optional<double> busy_fraction;
  // Call types of this weight or more are urgent. Unset, those above the lightest type are.
  std::optional<double> urgent_weight;
  // How long `matching` expects each earlier call to keep a unit.
  std::optional<Seconds> turn;
};

}  // namespace sortie
