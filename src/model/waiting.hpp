#pragma once

#include <optional>
#include <vector>

#include "model/guards.hpp"
#include "model/plan.hpp"

// Who could come to a call, now or later, and what the guards make of that. Times count from now.
namespace sortie {

// An available unit of a type that suits the call, which the plan leaves without one. It has a
// route there.
struct Spare {
  UnitIndex unit;
  Seconds arrives_in;
};

// A busy unit that could take a call once it clears.
struct Relief {
  UnitIndex unit;
  Seconds clears_in;
  Seconds arrives_in;
};

// A call that the plan leaves waiting beside a spare unit.
struct Wait {
  CallIndex call;
  Spare spare;  // The soonest.
  // Set if the wait is justified: the spare unit would miss the target anyway, this suited unit is
  // expected clearly sooner, and the call has waited less than kLongestUrgentHold.
  std::optional<Relief> relief;

  [[nodiscard]] bool is_justified() const { return relief.has_value(); }
};

std::optional<Spare> soonest_spare(const Plan& plan, const Call& call);
inline std::optional<Spare> soonest_spare(const Plan& plan, CallIndex call) {
  return soonest_spare(plan, plan.state().calls[call]);
}

Relief relief_by(const System& system, const State& state, UnitIndex unit, const Call& call);

// The latest that a unit may arrive, if it is sent to the call next.
Seconds latest_arrival(const Guards& guards, const Plan& plan, const Call& call);

// The waits of the calls whose holds the guards limit, by priority. No busy unit justifies two.
// If a weight is given, only calls of that weight count.
std::vector<Wait> guarded_waits(const Guards& guards, const Plan& plan,
                                std::optional<double> weight = {});

// When to ask again, if the plan leaves calls waiting or a crew will need an order.
std::optional<Seconds> review_delay(const Guards& guards, const Plan& plan, bool has_crews);

}  // namespace sortie
