#include "solve/itinerary/seed_columns.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "solve/itinerary/crew_costs.hpp"

namespace sortie::itinerary {
namespace {

struct Offer {
  StartIndex start;
  Leg leg;
  double cost = lp::kInfinity;
};

// For each request, the units that would serve it most cheaply as their first job.
void add_single_jobs(const Network& network, Master& master) {
  constexpr std::size_t kOffers = 3;
  IndexedVector<RequestIndex, std::array<Offer, kOffers>> offers(network.requests().size());
  for (const UnitIndex unit : IndexRange<UnitIndex>(network.unit_count())) {
    const Start& start = network.starts()[Network::usual_start(unit)];
    for (const Leg& leg : network.first_legs(start)) {
      const RequestIndex request = network.jobs()[leg.job].request;
      if (leg.job != network.requests()[request].first_job) continue;
      Offer offer{Network::usual_start(unit), leg,
                  leg.delay_cost + network.mismatch(start.type, request)};
      if (start.crew) offer.cost += crew_cost(network, start, {&leg, 1});
      if (offer.cost >= offers[request][kOffers - 1].cost) continue;
      for (std::size_t k = 0; k < kOffers; ++k) {
        if (offer.cost < offers[request][k].cost) std::swap(offer, offers[request][k]);
      }
    }
  }
  Itinerary single;
  for (const RequestIndex request : offers.indices()) {
    single.requests = {request};
    for (const Offer& offer : offers[request]) {
      if (offer.cost >= network.requests()[request].unserved_cost) break;
      single.start = offer.start;
      single.cost = offer.cost;
      master.add(single);
    }
  }
}

// A unit's part of the greedy plan.
struct Route {
  Itinerary itinerary;
  std::optional<Leg> last;
  std::vector<Leg> legs;           // Only if its crew has hours.
  std::size_t next_first_leg = 0;  // First legs are in the order of their jobs.

  // It keeps its memory.
  void restart(StartIndex start) {
    itinerary.start = start;
    itinerary.requests.clear();
    itinerary.cost = 0;
    last.reset();
    legs.clear();
  }
};

bool has_attended(const Network& network, const Route& route, RequestIndex request) {
  const RequestIndex call = network.requests()[request].first_need;
  const auto is_of_call = [&](RequestIndex other) {
    return network.requests()[other].first_need == call;
  };
  return network.has_attended(network.starts()[route.itinerary.start].unit, request) ||
         (call != request && std::ranges::any_of(route.itinerary.requests, is_of_call));
}

std::optional<Leg> next_leg(const Network& network, Route& route, JobIndex job) {
  if (route.last) {
    const RequestIndex request = network.jobs()[job].request;
    if (route.last->finish > network.last_dispatch() || has_attended(network, route, request) ||
        !network.is_within_shift(network.starts()[route.itinerary.start], route.last->finish, job))
      return std::nullopt;
    const ReleasePoint& release_point =
        *network.places()[network.jobs()[route.last->job].end].release_point;
    return network.leg(release_point, route.last->finish, job);
  }
  const std::span<const Leg> legs = network.first_legs(network.starts()[route.itinerary.start]);
  std::size_t& next = route.next_first_leg;
  while (next < legs.size() && legs[next].job < job) ++next;
  if (next == legs.size() || legs[next].job != job) return std::nullopt;
  return legs[next];
}

// Each request in turn goes to the unit that can add it most cheaply.
std::vector<double> add_greedy_plan(const Network& network, Master& master,
                                    const Deadline& deadline) {
  std::vector<double> costs;
  costs.reserve(network.requests().size());
  IndexedVector<UnitIndex, Route> routes(network.unit_count());
  for (const UnitIndex unit : routes.indices()) {
    routes[unit].itinerary.start = Network::usual_start(unit);
  }
  for (const RequestIndex index : network.requests().indices()) {
    if (index.value() % 16 == 15) deadline.check();
    const Request& request = network.requests()[index];
    Offer best{.cost = request.unserved_cost};
    Route* chosen = nullptr;
    for (Route& route : routes) {
      const double mismatch = network.mismatch(network.starts()[route.itinerary.start].type, index);
      if (mismatch >= best.cost) continue;
      const std::optional<Leg> leg = next_leg(network, route, request.first_job);
      if (!leg || leg->delay_cost + mismatch >= best.cost) continue;
      best = {route.itinerary.start, *leg, leg->delay_cost + mismatch};
      chosen = &route;
    }
    costs.push_back(best.cost);
    if (chosen == nullptr) continue;
    chosen->last = best.leg;
    chosen->itinerary.requests.push_back(index);
    chosen->itinerary.cost += best.cost;
    const Start& start = network.starts()[chosen->itinerary.start];
    if (start.crew) chosen->legs.push_back(best.leg);
    if (chosen->itinerary.requests.size() < 2) continue;
    const double own_cost = chosen->itinerary.cost;
    if (start.crew) chosen->itinerary.cost += crew_cost(network, start, chosen->legs);
    master.add(chosen->itinerary);
    chosen->itinerary.cost = own_cost;
  }
  return costs;
}

}  // namespace

std::vector<double> seed_columns(const Network& network, Master& master, const Deadline& deadline) {
  add_single_jobs(network, master);
  return add_greedy_plan(network, master, deadline);
}

bool add_lesson(const Network& network, Master& master, const Lesson& lesson) {
  std::vector<std::pair<double, RequestIndex>> by_time;
  for (const RequestIndex request : network.requests().indices())
    by_time.emplace_back(network.requests()[request].received, request);
  std::sort(by_time.begin(), by_time.end());
  Route route;
  const auto finish = [&] {
    if (route.itinerary.requests.empty()) return;
    const Start& start = network.starts()[route.itinerary.start];
    if (start.crew) route.itinerary.cost += crew_cost(network, start, route.legs);
    master.add(route.itinerary);
  };
  for (const Lesson::Stop& stop : lesson.stops) {
    if (stop.is_first) {
      finish();
      route.restart(Network::usual_start(stop.unit));
    }
    const auto known = std::ranges::lower_bound(by_time, std::pair(stop.received, RequestIndex{}));
    if (known == by_time.end() || known->first != stop.received ||
        std::ranges::count(route.itinerary.requests, known->second) > 0)
      continue;
    const double mismatch =
        network.mismatch(network.starts()[route.itinerary.start].type, known->second);
    route.next_first_leg = 0;
    const std::optional<Leg> leg =
        next_leg(network, route, network.requests()[known->second].first_job);
    if (!leg || std::isinf(mismatch)) continue;
    route.last = leg;
    route.legs.push_back(*leg);
    route.itinerary.requests.push_back(known->second);
    route.itinerary.cost += leg->delay_cost + mismatch;
  }
  finish();
  return !lesson.stops.empty();
}

}  // namespace sortie::itinerary
