#pragma once

#include <cstdint>
#include <optional>

namespace sortie {

enum class StationRule : std::uint8_t { kHome, kNearest, kDmexclp };

// The parameters of the rules. Whatever is left unset is as the rule was published.
struct RuleOptions {
  std::optional<StationRule> station_rule;
};

}  // namespace sortie
