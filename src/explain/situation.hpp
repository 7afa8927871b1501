#pragma once

#include <optional>

#include "model/decision.hpp"
#include "model/waiting.hpp"

namespace sortie::explain {

// The facts about a decision from which its reason is made. The arguments must outlive it.
class Situation {
 public:
  Situation(const System& system, const State& state, const Decision& decision);

  // The order that answers the event; after a review, the first dispatch. It may be null.
  [[nodiscard]] const Order* main_order() const;

  // The expected time from now until an available unit is there.
  [[nodiscard]] Seconds drive(UnitIndex unit, const Call& call) const;
  [[nodiscard]] Seconds drive(UnitIndex unit, const Station& station) const;

  [[nodiscard]] const Plan& plan() const { return plan_; }

  // The available unit nearest to a call, whatever its type and orders.
  [[nodiscard]] std::optional<UnitIndex> nearest_unit(const Call& call) const;

  // The unit left without a call that would serve this one at least cost.
  [[nodiscard]] std::optional<UnitIndex> best_spare_unit(const Call& call) const;

  // How many units of a type are left without a call.
  [[nodiscard]] std::size_t spare_units(UnitTypeIndex type) const;

  [[nodiscard]] Relief relief_by(UnitIndex unit, const Call& call) const;

  // The busy unit expected to serve the call at least cost.
  [[nodiscard]] std::optional<Relief> relief(const Call& call) const;

  // Of the calls left waiting, the oldest, or the oldest that a unit may serve.
  [[nodiscard]] std::optional<CallIndex> oldest_waiting(std::optional<UnitIndex> unit = {}) const;

  // Calls an hour, over the next hour, in the zones to which each unit is the nearest available.
  [[nodiscard]] IndexedVector<UnitIndex, double> covered_demand() const;

  // Whether the order was scored against others, so that it won on expected cost.
  [[nodiscard]] bool was_scored(const Order& order) const;

  // Whether some call type suffers more from getting `other` in place of `kept` than `call` suffers
  // from getting `kept`. That is what makes ALS worth saving, and BLS not.
  [[nodiscard]] bool is_worth_saving(UnitTypeIndex kept, UnitTypeIndex other,
                                     const Call& call) const;

 private:
  const System& system_;
  const State& state_;
  const Decision& decision_;
  Plan plan_;
};

}  // namespace sortie::explain
