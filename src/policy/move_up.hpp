#pragma once

#include <optional>
#include <vector>

#include "model/posting.hpp"

namespace sortie {

struct MoveUp {
  UnitIndex unit;
  std::vector<StationIndex> stations;  // Most promising first.
};

// The one idle unit, and the few stations for it, that are worth a look ahead. They are picked by
// how much the move would lower the expected cost of the next call, and by how soon.
std::optional<MoveUp> propose_move_up(const System& system, const State& state,
                                      const IndexedVector<UnitIndex, bool>& movable,
                                      const IndexedVector<StationIndex, bool>& has_room,
                                      const MoveUps& moves);

}  // namespace sortie
