#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "model/system.hpp"

namespace sortie {

using ZoneValues = IndexedVector<ZoneIndex, double>;

// The rules' λ: the calls of all types expected in each zone over the next two hours. The window
// moves a quarter of an hour at a time, so that a simulation can reuse it.
class Forecast {
 public:
  explicit Forecast(const System& system) : demand_(&system.demand) {}

  // The result lasts until the next call.
  const ZoneValues& at(Seconds now);

 private:
  struct Window {
    std::optional<std::int64_t> quarter;
    ZoneValues calls;
  };

  const Demand* demand_;
  std::array<Window, 64> recent_;  // A roll-out passes over the same few hours again and again.
};

}  // namespace sortie
