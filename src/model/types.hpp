#pragma once

#include "base/index.hpp"
#include "base/quantity.hpp"

namespace sortie {

using UnitTypeIndex = Index<struct UnitTypeTag>;
using CallTypeIndex = Index<struct CallTypeTag>;
using StationIndex = Index<struct StationTag>;
using HospitalIndex = Index<struct HospitalTag>;
using ZoneIndex = Index<struct ZoneTag>;
using UnitIndex = Index<struct UnitTag>;
using CallIndex = Index<struct CallTag>;
using SceneIndex = Index<struct SceneTag>;  // Among the calls of one scenario.

// Penalised response time: weighted seconds of response, plus mismatch.
using Cost = Quantity<struct CostTag>;

}  // namespace sortie
