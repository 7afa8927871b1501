#pragma once

#include "model/order.hpp"

namespace sortie::test {

inline Order send(UnitIndex unit, CallIndex call) { return DispatchOrder{unit, call, {}}; }
inline Order hold(CallIndex call) { return QueueOrder{call}; }
inline Order post(UnitIndex unit, StationIndex station) { return StationOrder{unit, station}; }
inline Order rest(UnitIndex unit) { return BreakOrder{unit}; }

}  // namespace sortie::test
