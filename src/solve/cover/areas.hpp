#pragma once

#include <cstddef>

#include "model/system.hpp"

namespace sortie::cover {

using AreaIndex = Index<struct AreaTag>;

// Neighbouring zones taken together.
struct Area {
  Site centre;     // Of its calls.
  Seconds spread;  // The root mean square free-flow time from there to a call.
};

struct Areas {
  IndexedVector<AreaIndex, Area> areas;
  IndexedVector<ZoneIndex, AreaIndex> of_zone;  // Meaningless for a zone without calls.
};

// Groups the zones that have calls into at most so many areas, which are small where calls are
// many.
Areas group_zones(const System& system, std::size_t most);

}  // namespace sortie::cover
