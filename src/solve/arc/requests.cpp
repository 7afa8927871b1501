#include "solve/arc/requests.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "model/hospitals.hpp"

namespace sortie::arc {
namespace {

class RequestLister {
 public:
  RequestLister(const System& system, const State& state, const Scenario& scenario,
                const Periods& periods)
      : system_(system),
        state_(state),
        now_(state.now),
        periods_(periods),
        horizon_(system, state, scenario),
        hospital_places_(system.hospitals.size()) {}

  void add(const FutureCall& call, Access access) {
    const Seconds start = std::max(call.received, now_);
    const double slowness = system_.response_slowness(call.type, start);
    const double mean_pace = system_.travel.mean_pace() * slowness;
    requests_.calls.add(
        {.type = &system_.call_types[call.type],
         .location = call.location,
         .received = call.received - now_,
         .period = periods_.containing(call.received - now_),
         .access = access,
         .response_pace = call.draws.response_pace * slowness,
         .mean_pace = mean_pace,
         .turnout = system_.travel.turnout / mean_pace,
         .unserved = horizon_.unserved_cost(call.type, call.location, call.received),
         .endings = endings_of(call, start)});
  }

  Requests finish() { return std::move(requests_); }

 private:
  std::vector<Ending> endings_of(const FutureCall& call, Seconds start) {
    std::vector<Ending> endings;
    const Draws& draws = call.draws;
    if (draws.transported) {
      for (const HospitalIndex hospital :
           hospital_options(system_, state_, call.type, call.location)) {
        const Location& location = system_.hospitals[hospital].location;
        const Seconds trip = system_.travel.free_flow(call.location, location);
        std::optional<PlaceIndex>& place = hospital_places_[hospital];
        if (!place) place = requests_.places.add(location);
        endings.push_back(
            {*place, time_from_scene(system_, state_, call.type, draws, start, hospital, trip)});
      }
    }
    if (endings.empty()) endings.push_back({requests_.places.add(call.location), draws.scene});
    return endings;
  }

  const System& system_;
  const State& state_;
  Seconds now_;
  const Periods& periods_;
  HorizonEnd horizon_;
  IndexedVector<HospitalIndex, std::optional<PlaceIndex>> hospital_places_;
  Requests requests_;
};

}  // namespace

Requests list_requests(const System& system, const State& state, const Question& question,
                       const Scenario& scenario, const Periods& periods, const Deadline& deadline) {
  IndexedVector<CallIndex, Access> access(state.calls.size(), Access::kHeld);
  for (const CallIndex call : question.open_calls) access[call] = Access::kOpen;
  RequestLister lister(system, state, scenario, periods);
  for (const CallIndex index : state.calls.indices()) {
    deadline.check();
    const Call& call = state.calls[index];
    lister.add({call.received, call.type, call.location, scenario.calls[index]}, access[index]);
  }
  for (const FutureCall& call : scenario.arrivals) {
    deadline.check();
    lister.add(call, Access::kFuture);
  }
  return lister.finish();
}

}  // namespace sortie::arc
