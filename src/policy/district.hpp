#pragma once

#include <optional>
#include <span>

#include "solve/stage/second_stage.hpp"

namespace sortie {

// The part of a large city that a question is about. An order hardly depends on the calls at the
// far end, and the work of a second stage grows far faster than its size.
class District {
 public:
  // None if the state is small enough to take whole. The horizon ends at `end`.
  static std::optional<District> around(const System& system, const State& state,
                                        const Question& question, Seconds end);

  // The alternatives that lie here, as orders for the whole state.
  [[nodiscard]] const Question& nearby() const { return nearby_; }

  // The units and waiting calls that are here, and the same alternatives as orders for them.
  [[nodiscard]] const State& state() const { return state_; }
  [[nodiscard]] const Question& question() const { return question_; }

  // One of those orders as one for the whole state.
  [[nodiscard]] const Order& outward(const Order& order) const;

  [[nodiscard]] bool contains(const Location& place) const {
    return distance_km(centre_, place) <= radius_km_;
  }
  // Of the calls that are expected.
  [[nodiscard]] double share_of_demand() const { return share_of_demand_; }

 private:
  District() = default;

  void choose_alternatives(const System& system, const State& state, const Question& question,
                           std::span<const double> unit_km, double inner_km);
  void take_members(const State& state, std::span<const double> unit_km);

  Location centre_;
  double radius_km_ = 0;
  double share_of_demand_ = 1;
  Question nearby_;
  State state_;
  Question question_;
};

}  // namespace sortie
