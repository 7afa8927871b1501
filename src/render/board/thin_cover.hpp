#pragma once

#include <optional>
#include <span>
#include <vector>

#include "explain/situation.hpp"

namespace sortie::render {

// For an urgent type that states none.
inline constexpr Seconds kUsualTarget{600};

// The urgent type whose target would be missed by most, were such a call to come in at a place.
struct CoverGap {
  CallTypeIndex type;
  Seconds arrival;  // Of the nearest unit that the orders leave free. Infinite if there is none.
};

// For each place, none if a free unit is expected there within the target of every urgent type.
std::vector<std::optional<CoverGap>> cover_gaps(const explain::Situation& facts,
                                                std::span<const Location> places);

}  // namespace sortie::render
