#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "model/guards.hpp"
#include "model/plan.hpp"

// When a crew should make for home or begin its break, and what it costs if it is late for either.
namespace sortie {

// As multiples of the weight of the lightest calls, so that they suit any scale of weights.
inline constexpr double kUsualOvertimeCost = 1.5;
inline constexpr double kUsualLateBreakCost = 2;

// Rules give a crew only urgent calls for so long before its shift ends.
inline constexpr Seconds kOnlyUrgentCalls{1800};
// No crew is moved up so near the end of its shift, or of the window for its break.
inline constexpr Seconds kNoMoveUpsWithin = 2 * kHour;
// While no window is about to close, one crew in so many may rest.
inline constexpr std::size_t kCrewsForOneBreak = 5;

// For each second.
struct CrewPrices {
  explicit CrewPrices(const System& system);

  double overtime;
  double late_break;
};

inline bool has_crew_hours(const State& state) {
  return std::ranges::any_of(state.units, &Unit::has_hours);
}

inline bool may_begin_break(const Unit& unit, Seconds now) {
  return unit.status == UnitStatus::kAtStation && unit.duty.meal && now >= unit.duty.meal->from;
}

// The shift that is under way at a moment, or else the next, on that moment's clock. There must be
// one in the roster.
Shift shift_from(std::span<const Shift> roster, Seconds moment);
// Whether a shift of the roster begins as one ends at this moment, or within minutes.
bool is_relieved_at(std::span<const Shift> roster, Seconds shift_end);

// The expected drive to the unit's home. Zero if it has none, since it then ends its shift
// anywhere.
Seconds drive_home(const System& system, const Unit& unit, const Location& from, Seconds start);

// When a crew at this place should set off, to be home as its shift ends. Infinite if it need not.
Seconds leaves_for_home(const Guards& guards, const System& system, const Unit& unit,
                        const Location& from);

// Whether a crew that went to this station would have any time there before it must go home. In
// its last hour the station must also lie towards home.
bool is_worth_a_stay(const Guards& guards, const System& system, const State& state,
                     const StationOrder& order);

// The order for a unit that has a station but should now make for home. If that is full, one for a
// visitor to make room comes before it. Empty if the unit need not go yet, or cannot.
std::vector<StationOrder> homecoming(const Guards& guards, const Plan& plan, UnitIndex unit);

// Whether a call could wait for this unit: its job ends in time for another, or within the hour its
// rest ends or a fresh crew takes it over.
bool will_come_free(const System& system, const State& state, const Unit& unit);

// The crews on a break once the plan is carried out, and the most that may be.
struct BreakCount {
  explicit BreakCount(const Plan& plan);

  [[nodiscard]] std::size_t usual_most() const {
    return std::max<std::size_t>(1, on_duty / kCrewsForOneBreak);
  }

  std::size_t on_duty = 0;
  std::size_t resting = 0;
  std::size_t most = 0;
};

// Whether the plan leaves the unit free to begin its break, with time to finish it.
bool can_rest_now(const Plan& plan, UnitIndex unit);

// The expected cost of the unit's overtime and late break, if it takes no further call.
Cost expected_crew_cost(const System& system, const CrewPrices& prices, const State& state,
                        const Unit& unit);
// What an order adds to that, for its own unit and any that it frees, with the price of any break
// that it interrupts.
Cost added_crew_cost(const System& system, const CrewPrices& prices, const State& state,
                     const Order& order);

// How long until some crew may need an order though nothing else happens. Infinite if none will.
Seconds next_crew_review(const Guards& guards, const Plan& plan);

}  // namespace sortie
