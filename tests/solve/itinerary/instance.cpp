#include "instance.hpp"

#include <algorithm>
#include <utility>

#include "solve/stage/horizon.hpp"

namespace sortie::test {
namespace {

void add_all_dispatches(Instance& instance, UnitIndex unit, CallIndex index) {
  const System& system = instance.town.system;
  const Call& call = instance.town.state.calls[index];
  if (!can_dispatch(system, instance.town.state.units[unit], call)) return;
  const std::vector<HospitalIndex> hospitals = system.hospital_options(call.type, call.location);
  if (hospitals.empty())
    instance.question.alternatives.emplace_back(DispatchOrder{unit, index, {}});
  for (const HospitalIndex hospital : hospitals) {
    instance.question.alternatives.emplace_back(DispatchOrder{unit, index, hospital});
  }
}

class BruteForce {
 public:
  BruteForce(const Instance& instance, const Order& order)
      : instance_(instance),
        system_(instance.town.system),
        state_(instance.town.state),
        end_(system_, state_, instance.scenario) {
    for (const CallIndex index : state_.calls.indices()) {
      const Call& call = state_.calls[index];
      calls_.push_back({call.received, call.type, call.location, instance.scenario.calls[index]});
    }
    calls_.insert(calls_.end(), instance.scenario.arrivals.begin(),
                  instance.scenario.arrivals.end());
    for (const FutureCall& call : calls_) {
      const lp::Entry entry{program_.add_row({1, 1}), 1};
      program_.add_column(end_.unserved_cost(call.type, call.location, call.received).value(), {},
                          {&entry, 1});
    }
    for (const UnitIndex unit : state_.units.indices()) add_unit(unit, order);
  }

  [[nodiscard]] const lp::Problem& program() const { return program_; }

 private:
  void add_unit(UnitIndex index, const Order& order) {
    const Unit& unit = state_.units[index];
    type_ = unit.type;
    entries_ = {{program_.add_row({1, 1}), 1}};
    const auto* dispatch = std::get_if<DispatchOrder>(&order);
    const auto* station = std::get_if<StationOrder>(&order);
    if (dispatch != nullptr && dispatch->unit == index) {
      serve(dispatch->call.value(), dispatch->hospital, state_.now, unit.position, Cost{});
    } else if (station != nullptr && station->unit == index) {
      wait_for_calls(index, system_.stations[station->station].location, false);
    } else if (unit.is_busy()) {
      const Release release =
          release_of(system_, unit, instance_.scenario.units[index], state_.now);
      come_free(release.time, release.place, Cost{});
    } else {
      wait_for_calls(index,
                     unit.has_station() ? system_.stations[unit.station].location : unit.position,
                     true);
    }
  }

  [[nodiscard]] Location position_after(const Location& from, const Location& to, double pace,
                                        Seconds driving) const {
    const Seconds trip = system_.travel.free_flow(from, to) * pace;
    return driving >= trip ? to : along(from, to, driving / trip);
  }

  void wait_for_calls(UnitIndex unit, const Location& goal, bool takes_open_calls) {
    program_.add_column(0, {}, entries_);
    const Location& from = state_.units[unit].position;
    if (takes_open_calls) {
      for (const CallIndex call : instance_.question.open_calls) {
        send(call.value(), state_.now, from, Cost{});
      }
    }
    for (std::size_t e = state_.calls.size(); e < calls_.size(); ++e) {
      const double pace = instance_.scenario.units[unit].return_pace;
      send(e, calls_[e].received, position_after(from, goal, pace, calls_[e].received - state_.now),
           Cost{});
    }
  }

  void come_free(Seconds time, const Location& place, Cost cost) {
    program_.add_column(cost.value(), {}, entries_);
    if (time > end_.last_dispatch()) return;
    for (std::size_t e = 0; e < calls_.size(); ++e) {
      const FutureCall& call = calls_[e];
      const Seconds idle = std::max(call.received - time, Seconds{});
      std::vector<Location> positions;
      for (const Station& station : system_.stations) {
        positions.push_back(
            position_after(place, station.location, system_.travel.mean_pace(), idle));
      }
      const auto remoteness = [&](const Location& p) { return distance_km(p, call.location); };
      send(e, time + idle, std::ranges::min(positions, {}, remoteness), cost);
    }
  }

  void send(std::size_t e, Seconds time, const Location& from, Cost cost) {
    const FutureCall& call = calls_[e];
    const CallType& type = system_.call_types[call.type];
    if (!type.is_served_by(type_) ||
        std::ranges::count(entries_, lp::RowIndex(e), &lp::Entry::row) > 0) {
      return;
    }
    const Seconds trip = system_.travel.free_flow(from, call.location) * call.draws.response_pace;
    cost += type.cost(type_, time + trip - call.received);
    if (!call.draws.transported) return serve(e, {}, time, from, cost);
    for (const HospitalIndex hospital : system_.hospital_options(call.type, call.location)) {
      serve(e, hospital, time, from, cost);
    }
  }

  void serve(std::size_t e, std::optional<HospitalIndex> hospital, Seconds time,
             const Location& from, Cost cost) {
    const FutureCall& call = calls_[e];
    time +=
        system_.travel.free_flow(from, call.location) * call.draws.response_pace + call.draws.scene;
    Location place = call.location;
    if (call.draws.transported) {
      place = system_.hospitals[hospital.value()].location;
      time += system_.travel.free_flow(call.location, place) * call.draws.transport_pace;
      time += call.draws.handover;
    }
    entries_.push_back({lp::RowIndex(e), 1});
    come_free(time, place, cost);
    entries_.pop_back();
  }

  const Instance& instance_;
  const System& system_;
  const State& state_;
  HorizonEnd end_;
  std::vector<FutureCall> calls_;
  lp::Problem program_;
  UnitTypeIndex type_;
  std::vector<lp::Entry> entries_;
};

Instance instance_of(Town given, std::uint64_t seed, Seconds horizon) {
  Instance instance{std::move(given)};
  Town& town = instance.town;
  Question& question = instance.question;
  if (const auto* event = std::get_if<UnitFreeEvent>(&town.state.event)) {
    for (const CallIndex call : town.state.calls.indices()) {
      add_all_dispatches(instance, event->unit, call);
      question.open_calls.push_back(call);
    }
    for (const StationIndex station : town.system.stations.indices()) {
      question.alternatives.emplace_back(StationOrder{event->unit, station});
    }
  } else {
    if (town.state.calls.empty()) town.add_call(Town::kUrgent, at(5, 5), Seconds(30));
    const auto* arrival = std::get_if<CallEvent>(&town.state.event);
    for (const CallIndex call : town.state.calls.indices()) {
      if (arrival != nullptr && call != arrival->call) {
        question.open_calls.push_back(call);
        continue;
      }
      for (const UnitIndex unit : town.state.units.indices())
        add_all_dispatches(instance, unit, call);
    }
    question.alternatives.emplace_back(QueueOrder{CallIndex(town.state.calls.size() - 1)});
  }
  instance.scenario =
      draw_scenario(town.system, town.state, horizon, RandomStream(seed, Purpose::kScenario));
  return instance;
}

}  // namespace

Instance random_instance(std::uint64_t seed, Seconds horizon) {
  return instance_of(random_town(seed), seed, horizon);
}

Instance random_road_instance(std::uint64_t seed) {
  Town town = random_town(seed);
  add_random_travel(town, seed);
  return instance_of(std::move(town), seed, Seconds(5400));
}

lp::Problem brute_force_program(const Instance& instance, std::size_t alternative) {
  return BruteForce(instance, instance.question.alternatives[alternative]).program();
}

}  // namespace sortie::test
