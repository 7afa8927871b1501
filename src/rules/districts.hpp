#pragma once

#include <cstddef>

#include "rules/load_list.hpp"

namespace sortie {

using DistrictIndex = Index<struct DistrictTag>;

// A division of the units and the zones. Some indices below `count` may be unused.
struct Districts {
  std::size_t count = 0;
  IndexedVector<UnitIndex, DistrictIndex> of_unit;
  IndexedVector<ZoneIndex, DistrictIndex> of_zone;
};

// Our reconstruction of Mayorga's constructive heuristic, for the week's mean demand:
//  1. Each home station starts a district, with the zones nearest to it.
//  2. A zone moves to the district of its second nearest home if that evens out their workloads.
//  3. The two neighbours whose union most raises the adjusted expected coverage merge, until no
//     union raises it. A district of m units, each busy a share ρ of the time, covers
//     Σ_z λ_z Σ_{j < n_z} Q(m, ρ, j) (1 - ρ) ρ^j, where n_z of them are based within the threshold
//     of zone z and Q is Larson's correction for units being busy together.
// There must be at least one unit.
Districts draw_districts(const System& system, const Homes& homes, Seconds threshold);

}  // namespace sortie
