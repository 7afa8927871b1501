#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "model/decision.hpp"
#include "model/scenario.hpp"
#include "sim/hospital_queues.hpp"
#include "sim/shift_log.hpp"

namespace sortie {

// Numbers the calls of a run, need by need: those waiting in its first state, those whose units may
// be recalled then, and its scenario's arrivals.
using CallNumber = Index<struct CallNumberTag>;

// A unit's trip to a call that it was then taken off.
struct LostUnit {
  UnitIndex unit;
  Seconds dispatched;
  Seconds recalled;
  Cost cost;  // What the call would have cost with it.
  bool by_swap = false;
};

// A patient's way to a hospital. The handover ends when the unit is released.
struct Admission {
  HospitalIndex hospital;
  Seconds left_scene;
  Seconds arrived;
};

// What became of a call, or of one need of it.
struct Outcome {
  CallTypeIndex type;
  Location location;
  Seconds received;  // When a unit could first be chosen, which is after its time to dispatch.
  std::optional<UnitIndex> unit;  // None while the call waits, and then the rest means nothing.
  Seconds dispatched;
  Seconds reached;
  Seconds released;  // When the unit came free again.
  Cost cost;
  CallNumber first_need{};              // Of its call.
  std::optional<CallTypeIndex> plan{};  // The type of the whole call, if this is a need.
  std::optional<LostUnit> lost_unit{};
  std::optional<Admission> admission{};  // Noted only where hospitals fill up.
  Seconds time_to_dispatch{};

  [[nodiscard]] Seconds response() const { return reached - received + time_to_dispatch; }
};

// A phase as one unit began it. A new order may cut it short. The leg to a scene begins once the
// unit has turned out.
struct Leg : Phase {
  UnitIndex unit;
};

// The continuous-time world: it plays out a scenario from a state, and stops wherever a decision
// is due. The state that it shows holds only what a CAD would know by then. Units keep their order,
// and calls are numbered as they come, so a run from fleet_at_home() lists both by id.
//
//   simulation.start(state, scenario);
//   while (simulation.advance()) simulation.apply(policy.decide(simulation.state(), {}));
//
// An object can be started again and again, and then allocates nothing.
class Simulation {
 public:
  // Hospitals fill up and crews change as the system says, or only as the first state tells.
  enum class World : std::uint8_t { kOfTheSystem, kOfTheState };

  explicit Simulation(const System& system, World world = World::kOfTheSystem)
      : system_(system),
        queues_(system),
        has_queues_(world == World::kOfTheSystem && queues_.exist()),
        shifts_(system, world == World::kOfTheSystem),
        plan_(system) {}

  // The scenario must outlive the run. The state's own event is not raised again: answer it with
  // apply() before advancing. If `legs` is given, every leg is appended to it as it begins.
  void start(const State& state, const Scenario& scenario, std::vector<Leg>* legs = nullptr);

  // Moves to the next event: a call, a unit coming free or a review. False once every call has a
  // unit, or nothing more will happen. A call that no unit may serve is never shown.
  // Units that come free before `until` raise their events even after the last call, and the run
  // goes on until the crews whose shifts end by then are home. A change of crew is a review.
  bool advance(Seconds until = kLongAgo);

  // Carries out orders that answer state(). Throws std::logic_error for one that is not allowed.
  void apply(std::span<const Order> orders, std::optional<Seconds> review_in);
  void apply(const Decision& decision) { apply(decision.orders, decision.review_in); }

  // Puts an available unit at a station, without a drive. It is for a yardstick, not a policy.
  void put_at_station(UnitIndex index, StationIndex station);

  // Lets the jobs in progress run to their end, so that the legs are complete. Ends the run.
  void finish();

  [[nodiscard]] const State& state() const { return state_; }
  [[nodiscard]] CallNumber number(CallIndex call) const { return numbers_[call]; }
  // The call that the unit was last sent to in this run.
  [[nodiscard]] std::optional<CallNumber> last_call(UnitIndex unit) const {
    return courses_[unit].call;
  }
  // When a unit on its way to a station will really get there. It is not for a policy's eyes.
  [[nodiscard]] Seconds end_of_drive(UnitIndex unit) const { return courses_[unit].phase.end; }
  // Of the calls that have arrived so far.
  [[nodiscard]] const IndexedVector<CallNumber, Outcome>& outcomes() const { return outcomes_; }
  [[nodiscard]] const ShiftLog& shifts() const { return shifts_; }

 private:
  // What the state must not show of a unit.
  struct Course {
    Phase phase;
    std::vector<Phase> later;  // The last first.
    double return_pace = 1;
    Seconds handover;                // As drawn.
    std::optional<CallNumber> call;  // Unless the job began before the run.
  };

  void begin_job(UnitIndex index, const Draws& draws);
  void begin_idling(UnitIndex index, Seconds start);
  void enter(UnitIndex index, const Phase& phase);
  void move_unit(UnitIndex index, Seconds time);
  void move_to(Seconds time);
  bool admit_next(Seconds by);
  void release(UnitIndex index);
  [[nodiscard]] bool has_more(Seconds until) const;
  bool receive_next();
  CallNumber enrol(const Outcome& outcome, const Draws& draws, bool is_further_need);
  [[nodiscard]] bool frees_a_unit_before(Seconds time) const;
  [[nodiscard]] Seconds next_review(bool world_is_still) const;

  [[nodiscard]] Seconds end_of_shift(UnitIndex index) const;
  [[nodiscard]] std::optional<UnitIndex> first_to_leave(Seconds by) const;
  void end_shift(UnitIndex index);
  void end_rest(UnitIndex index);
  void change_crews_now();

  void carry_out(const Order& order);
  void take_off_call(const DispatchOrder& order, UnitIndex index);
  void note_dispatch(UnitIndex index, CallNumber number);
  void keep_first_responders(CallNumber first_need);
  [[nodiscard]] bool can_be_served(const Call& call) const;
  void drop_dispatched_calls();

  const System& system_;
  HospitalQueues queues_;
  bool has_queues_;
  ShiftLog shifts_;
  bool has_crews_ = false;
  const Scenario* scenario_ = nullptr;
  std::vector<Leg>* legs_ = nullptr;
  State state_;
  Plan plan_;
  IndexedVector<CallIndex, CallNumber> numbers_;
  IndexedVector<UnitIndex, Course> courses_;
  IndexedVector<UnitIndex, Seconds> releases_;  // Infinite for an available unit.
  IndexedVector<CallNumber, Outcome> outcomes_;
  IndexedVector<CallNumber, const Draws*> draws_;
  IndexedVector<CallTypeIndex, bool> can_serve_;
  std::size_t arrived_ = 0;
  std::size_t calls_named_ = 0;
  Seconds review_;
  Seconds last_change_;  // The last event that was not a review.
};

}  // namespace sortie
