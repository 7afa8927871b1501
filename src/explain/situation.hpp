#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "explain/wording.hpp"
#include "model/decision.hpp"
#include "model/job.hpp"
#include "model/waiting.hpp"

namespace sortie::explain {

// How the orders were made, which limits what a reason may claim.
struct Method {
  Guards guards;
  bool looks_ahead = false;
  bool looks_ahead_by_arcs =
      false;  // That model knows neither shifts nor which needs belong together.
};

// A diversion or a swap that the decision makes.
struct Recall {
  DispatchOrder order;
  CallIndex left;  // The call that the recalled unit was bound for.
};

// Explaining counts against the deadline, so in a disaster only what comes first is studied in
// full. Trips are counted and not timed, so that a replay gives the same words.
class Effort {
 public:
  // Whether any was left. The first request is always granted.
  bool spend(std::size_t trips) {
    if (spent_ >= kMostTrips) return false;
    spent_ += trips;
    return true;
  }

 private:
  static constexpr std::size_t kMostTrips = 20'000;
  std::size_t spent_ = 0;
};

// The facts about a decision from which its reasons are made. The system, the state and the
// decision must outlive it.
class Situation {
 public:
  Situation(const System& system, const State& state, const Decision& decision, Method method = {});

  [[nodiscard]] const System& system() const { return plan_.system(); }
  [[nodiscard]] const State& state() const { return plan_.state(); }
  [[nodiscard]] const Guards& guards() const { return method_.guards; }
  // With all the orders given.
  [[nodiscard]] const Plan& plan() const { return plan_; }

  // The order that answers the event; after a review, the first dispatch. It may be null.
  [[nodiscard]] const Order* main_order() const;

  [[nodiscard]] const std::vector<Recall>& recalls() const { return recalls_; }
  // That which takes this unit off its call, or this call's unit from it. It may be null.
  [[nodiscard]] const Recall* recall_of(UnitIndex unit) const;
  [[nodiscard]] const Recall* recall_of(CallIndex call) const;
  // The state shows a diverted unit as free, but it goes straight from one call to another. Nor is
  // a crew free whose shift is over.
  [[nodiscard]] bool is_free(UnitIndex unit) const;
  // Whether it is free, and given no call.
  [[nodiscard]] bool is_spare(UnitIndex unit) const;
  [[nodiscard]] bool is_past_shift(UnitIndex unit) const;
  // Whether the orders leave it on a break.
  [[nodiscard]] bool rests(UnitIndex unit) const;
  // "on its break" or "past its shift", as the orders leave it. Empty if it is neither.
  [[nodiscard]] std::string_view absence(UnitIndex unit) const;
  // Whether a swap by this unit was among the alternatives.
  [[nodiscard]] bool weighed_swap_by(UnitIndex unit) const;

  [[nodiscard]] std::string label(CallIndex call) const;

  // The expected time from now until a unit is there, if it goes straight away.
  [[nodiscard]] Seconds drive(UnitIndex unit, const Call& call) const;
  [[nodiscard]] Seconds drive(UnitIndex unit, StationIndex station) const;

  // When a busy unit should clear, given the orders. There is no telling for a first responder
  // whose call is left with no unit to transport the patient.
  [[nodiscard]] std::optional<Release> release(UnitIndex index) const;
  // Whether a call could count on a busy or resting unit at that release.
  [[nodiscard]] bool returns(UnitIndex index, const Release& release) const;
  [[nodiscard]] Relief relief(UnitIndex unit, const Release& release, const Call& call) const;

  // Where a spare unit will wait.
  [[nodiscard]] const Location& post_of(UnitIndex unit) const;
  // The spare unit, not told to rest, whose post is nearest to a station.
  struct Cover {
    UnitIndex unit;
    Seconds drive;
  };
  [[nodiscard]] std::optional<Cover> nearest_cover(StationIndex station) const;

  [[nodiscard]] bool is_urgent(const Call& call) const { return urgent_[call.type]; }

  // The units of one type, by what the decision leaves them doing.
  struct Crews {
    std::vector<UnitIndex> spare;
    std::size_t sent = 0;
    std::size_t busy = 0;  // All others, such as the diverted, the resting and the off duty.
  };
  [[nodiscard]] const Crews& crews(UnitTypeIndex type) const { return crews_[type]; }

  // Whether the unit has filled a need of the call, or is now sent to one.
  [[nodiscard]] bool is_used_by(UnitIndex unit, const Call& call) const;

  // What is left of some types of unit for a call, whose other needs may have used a few.
  struct Pool {
    std::size_t sent = 0;
    std::size_t busy = 0;
    std::optional<UnitIndex> used;  // A free one, if there is any.
  };
  [[nodiscard]] Pool pool(const Call& call, std::span<const UnitTypeIndex> types) const;

  // The types of unit that are in service and may take a type of call, the best fit first.
  [[nodiscard]] const std::vector<UnitTypeIndex>& servers(CallTypeIndex type) const;

  // Whether the order was weighed against sampled futures.
  [[nodiscard]] bool had_foresight(const Order& order) const;
  // Whether every choice was.
  [[nodiscard]] bool had_foresight() const;
  // Whether a rule gave every order. After an interruption some come from each.
  [[nodiscard]] bool is_by_rule() const;
  // Why something was passed over, where nothing more can be claimed. It follows "but".
  [[nodiscard]] std::string_view ranked_lower() const;

 private:
  const Decision& decision_;
  Method method_;
  Plan plan_;
  std::vector<Recall> recalls_;
  IndexedVector<CallTypeIndex, bool> urgent_;
  IndexedVector<UnitTypeIndex, Crews> crews_;
  mutable IndexedVector<CallTypeIndex, std::optional<std::vector<UnitTypeIndex>>> servers_;
};

}  // namespace sortie::explain
