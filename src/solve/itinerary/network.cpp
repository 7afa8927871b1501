#include "solve/itinerary/network.hpp"

#include "model/hospitals.hpp"
#include "model/waiting.hpp"
#include "solve/itinerary/crew_costs.hpp"

namespace sortie::itinerary {

namespace {

// With limited hindsight, the weight of a call falls evenly to this at the horizon.
constexpr double kWeightAtHorizon = 0.3;
// What waiting against the guards adds, as multiples of the call's own cost of delay.
constexpr double kComingHoldPrice = 0.5;
constexpr double kOverdueHoldPrice = 4;

}  // namespace

class Network::Builder {
 public:
  Builder(Network& network, const System& system, const Geometry& geometry, const Options& options,
          const State& state, const Scenario& scenario)
      : network_(network),
        system_(system),
        geometry_(geometry),
        options_(options),
        state_(state),
        scenario_(scenario),
        end_(system, state, scenario),
        return_slowness_(system.travel.traffic.slowness(state.now)),
        open_(state.calls.size(), false) {
    network_.last_dispatch_ = from_now(end_.last_dispatch());
    if (has_crews_) network_.crew_prices_.emplace(system);
  }

  void add_requests(const Question& question, const Deadline& deadline) {
    const std::size_t count = state_.calls.size() + scenario_.arrivals.size();
    network_.requests_.reserve(count);
    network_.jobs_.reserve(count);
    network_.mismatches_.reserve(count * network_.type_count_);
    // Places point into it, so it must never grow past this.
    network_.own_release_points_.reserve(
        count * std::clamp<std::size_t>(system_.hospitals.size(), 1, system_.hospital_choices) +
        question.alternatives.size());
    network_.places_.reserve(count);
    hospital_places_.reserve(count);
    for (const CallIndex index : state_.calls.indices()) {
      const Call& call = state_.calls[index];
      add_request({call.received, call.type, call.location, scenario_.calls[index]}, deadline,
                  hospitals_ordered(question, index));
      link_waiting_need(index);
    }
    for (const FutureCall& call : scenario_.arrivals) add_request(call, deadline);
    if (options_.guards.are_usual) price_holds();
  }

  void add_starts(const Question& question, const Deadline& deadline) {
    for (const CallIndex call : question.open_calls) open_[call] = true;
    const std::size_t count = state_.units.size() + question.alternatives.size();
    network_.starts_.reserve(count);
    network_.starts_.resize(state_.units.size());
    network_.first_legs_.reserve(state_.units.size() * network_.jobs_.size());
    // A unit that is choosing a station cannot carry on as it is: its first choice stands in.
    std::optional<UnitIndex> choosing;
    for (const Order& order : question.alternatives) {
      std::optional<StartIndex> start;
      if (const auto* dispatch = std::get_if<DispatchOrder>(&order)) {
        start = network_.starts_.add(dispatch_start(*dispatch));
      } else if (const auto* station = std::get_if<StationOrder>(&order)) {
        start = choosing ? network_.starts_.add({}) : usual_start(station->unit);
        choosing = station->unit;
        network_.starts_[*start] = idle_start(station->unit, &station->station, false);
        check_now_and_then(deadline);
      }
      network_.alternative_starts_.push_back(start);
    }
    for (const UnitIndex index : state_.units.indices()) {
      if (index == choosing) continue;
      const Unit& unit = state_.units[index];
      const StationIndex* goal = unit.has_station() ? &unit.station : nullptr;
      network_.starts_[usual_start(index)] = unit.is_resting() ? resting_start(index)
                                             : unit.is_busy()  ? busy_start(index)
                                                               : idle_start(index, goal, true);
      check_now_and_then(deadline);
    }
    if (has_crews_) add_crews(question, deadline);
  }

 private:
  struct HospitalPlace {
    HospitalIndex hospital;
    StationIndex station;
    PlaceIndex place;
  };

  void add_crews(const Question& question, const Deadline& deadline) {
    const CrewLister crews(system_, geometry_, state_, scenario_, network_, place_spots_);
    for (const PlaceIndex place : place_spots_.indices())
      network_.places_[place].to_station = crews.drive_to_station(place_spots_[place]);
    IndexedVector<StartIndex, std::optional<StationIndex>> goals(network_.starts_.size());
    for (std::size_t a = 0; a < question.alternatives.size(); ++a) {
      if (const auto* order = std::get_if<StationOrder>(&question.alternatives[a]))
        goals[network_.start_of(a).value()] = order->station;
    }
    for (const StartIndex index : goals.indices()) {
      Start& start = network_.starts_[index];
      if (std::optional<Crew> crew = crews.crew_of(start, goals[index]))
        start.crew = network_.crews_.add(*std::move(crew));
      check_now_and_then(deadline);
    }
  }

  // When the unit's crew can first be sent, if it would otherwise be at `time`. One whose shift is
  // over by then must hand the unit to the next. Infinite if there is none.
  [[nodiscard]] double when_on_duty(const Unit& unit, double time, const Location& place) const {
    if (time < from_now(unit.duty.shift_end)) return time;
    if (!unit.duty.is_relieved) return lp::kInfinity;
    return time + drive_home(system_, unit, place, state_.now).value();
  }

  [[nodiscard]] double from_now(Seconds moment) const { return (moment - state_.now).value(); }

  void check_now_and_then(const Deadline& deadline) {
    if (++steps_ % 16 == 0) deadline.check();
  }

  static std::vector<HospitalIndex> hospitals_ordered(const Question& question, CallIndex call) {
    std::vector<HospitalIndex> hospitals;
    for (const Order& order : question.alternatives) {
      const auto* sent = std::get_if<DispatchOrder>(&order);
      if (sent != nullptr && sent->call == call && sent->hospital)
        hospitals.push_back(*sent->hospital);
    }
    return hospitals;
  }

  void add_request(const FutureCall& call, const Deadline& deadline,
                   std::span<const HospitalIndex> ordered = {}) {
    check_now_and_then(deadline);
    const CallType& type = system_.call_types[call.type];
    const Spot scene = geometry_.spot(call.location);
    const Seconds start = std::max(call.received, state_.now);
    const double slowness = system_.response_slowness(call.type, start);
    const double received = from_now(call.received);
    const bool limited = options_.limit_hindsight;
    const double share = limited && received > 0
                             ? 1 - (1 - kWeightAtHorizon) * received / from_now(scenario_.end)
                             : 1;
    const RequestIndex request = network_.requests_.add(
        {.received = received,
         .weight = share * type.cost.delay.planning_weight(),
         .penalty = type.cost.delay.penalty(),
         .share = share,
         .pace = call.draws.response_pace * slowness,
         .charged_pace =
             (limited ? system_.travel.mean_pace() : call.draws.response_pace) * slowness,
         .unserved_cost =
             share * end_.unserved_cost(call.type, call.location, call.received).value(),
         .first_job = JobIndex(network_.jobs_.size()),
         .first_need = call.is_further_need ? network_.requests_.back().first_need
                                            : RequestIndex(network_.requests_.size())});
    network_.drives_.add_scene(
        scene, system_.travel.turnout.value() / network_.requests_[request].charged_pace);
    for (const UnitTypeIndex unit_type : system_.unit_types.indices()) {
      network_.mismatches_.push_back(share * type.cost.mismatch(unit_type).value());
    }
    if (!call.draws.transported) {
      add_job({request,
               {},
               add_place(own_release_point(scene, scene), scene, request),
               call.draws.scene.value()});
      return;
    }
    std::vector<HospitalIndex>& hospitals = hospitals_;
    list_hospital_options(system_, state_, call.type, call.location, hospitals);
    // Orders go by exact routes, on which other hospitals may be nearest than by the estimates
    // here.
    for (const HospitalIndex hospital : ordered) {
      if (std::ranges::find(hospitals, hospital) == hospitals.end()) hospitals.push_back(hospital);
    }
    for (const HospitalIndex hospital : hospitals) {
      const Seconds ride(geometry_.drive(scene, geometry_.spot(hospital)));
      add_job(
          {request, hospital, hospital_place(hospital, request, scene),
           time_from_scene(system_, state_, call.type, call.draws, start, hospital, ride).value()});
    }
  }

  void link_waiting_need(CallIndex index) {
    const Call& call = state_.calls[index];
    if (call.plan) {
      const auto first = std::ranges::find(state_.calls, call.id, &Call::id);
      network_.requests_.back().first_need =
          RequestIndex(static_cast<std::size_t>(first - state_.calls.begin()));
    }
    if (call.attended_by.empty()) return;
    for (const UnitIndex unit : state_.units.indices()) {
      if (sortie::has_attended(state_.units[unit], call))
        network_.attended_.emplace_back(unit, network_.requests_.back().first_need);
    }
  }

  void price_holds() {
    const auto price = [&](RequestIndex index, double due, double multiple, double per_second) {
      Request& request = network_.requests_[index];
      request.due = due;
      request.overdue_rate = multiple * (request.share * per_second);
      request.unserved_cost += request.overdue_rate * std::max(network_.last_dispatch_ - due, 0.0);
    };
    const Plan plan(system_, state_);
    for (const CallIndex index : state_.calls.indices()) {
      const Call& call = state_.calls[index];
      const double due = from_now(call.received + kLongestUrgentHold);
      if (options_.guards.of(call.type).limits_hold && due > 0 && soonest_spare(plan, index)) {
        // Not by the straight line, or a late cost would favour the calls that are past saving.
        price(RequestIndex(index.value()), due, kOverdueHoldPrice,
              system_.call_types[call.type].weight());
      }
    }
    RequestIndex request(state_.calls.size());
    for (const FutureCall& call : scenario_.arrivals) {
      const CallType& type = system_.call_types[call.type];
      if (options_.guards.of(call.type).limits_hold || type.max_hold) {
        price(request, from_now(call.received + type.max_hold.value_or(Seconds{})),
              kComingHoldPrice, type.cost.delay.per_second());
      }
      ++request;
    }
  }

  void add_job(const Job& job) {
    network_.jobs_.add(job);
    const double received = network_.requests_[job.request].received;
    double& earliest = network_.places_[job.end].earliest;
    earliest = std::min(earliest, std::max(received, 0.0) + job.duration);
  }

  // For a unit that comes free at `origin` after a call at `scene`.
  [[nodiscard]] ReleasePoint own_release_point(const Spot& origin, const Spot& scene) const {
    if (!options_.limit_hindsight) return geometry_.release_point(origin);
    return geometry_.release_point(origin, geometry_.nearest_station(origin),
                                   geometry_.covering_station(scene));
  }

  PlaceIndex add_place(ReleasePoint release_point, const Spot& spot, RequestIndex request) {
    if (has_crews_) place_spots_.add(spot);
    return network_.places_.add(
        {&network_.own_release_points_.emplace_back(std::move(release_point)), lp::kInfinity,
         request});
  }

  // Jobs share a place if they end at one hospital with the same stations to choose from.
  PlaceIndex hospital_place(HospitalIndex hospital, RequestIndex request, const Spot& scene) {
    const StationIndex station =
        options_.limit_hindsight ? geometry_.covering_station(scene) : StationIndex{};
    for (const HospitalPlace& known : hospital_places_) {
      if (known.hospital != hospital || known.station != station) continue;
      network_.places_[known.place].request.reset();
      return known.place;
    }
    const ReleasePoint& shared = geometry_.hospital(hospital);
    if (has_crews_ && !options_.limit_hindsight) place_spots_.add(geometry_.spot(hospital));
    const PlaceIndex place = options_.limit_hindsight
                                 ? add_place(own_release_point(geometry_.spot(hospital), scene),
                                             geometry_.spot(hospital), request)
                                 : network_.places_.add({&shared, lp::kInfinity, request});
    hospital_places_.push_back({hospital, station, place});
    return place;
  }

  [[nodiscard]] Start dispatch_start(const DispatchOrder& order) const {
    const Unit& unit = state_.units[order.unit];
    const RequestIndex request(order.call.value());
    JobIndex job = network_.requests_[request].first_job;
    if (scenario_.calls[order.call].transported) {
      while (network_.jobs_[job].hospital != order.hospital) ++job;
    }
    Leg leg = network_.leg(job, 0, drive_now(unit, geometry_.spot(unit.position), request));
    leg.delay_cost = first_stage_cost(system_, state_, order).value();
    return {.unit = order.unit, .type = unit.type, .ordered = leg};
  }

  // For an available unit that is sent at once from `from`, where it is.
  [[nodiscard]] double drive_now(const Unit& unit, const Spot& from, RequestIndex request) const {
    return network_.drives_.direct(from, unit.is_parked(), request);
  }

  // Collects the legs that `leg_of` gives for the jobs that the unit may serve.
  template <typename LegOf>
  Start start_with_legs(UnitIndex unit, LegOf leg_of) {
    Start start{unit, state_.units[unit].type, {}, network_.first_legs_.size()};
    for (const JobIndex job : network_.jobs_.indices()) {
      const RequestIndex request = network_.jobs_[job].request;
      if (std::isinf(network_.mismatch(start.type, request)) ||
          network_.has_attended(unit, request))
        continue;
      if (const std::optional<Leg> leg = leg_of(job)) network_.first_legs_.push_back(*leg);
    }
    start.leg_count = network_.first_legs_.size() - start.first_leg;
    return start;
  }

  Start busy_start(UnitIndex unit) {
    const Release release = release_of(system_, state_, state_.units[unit], scenario_.units[unit]);
    const double free_at = from_now(release.time);
    if (free_at > network_.last_dispatch_) return {unit, state_.units[unit].type};
    if (release.time >= state_.units[unit].duty.shift_end)
      return parked_start(unit, home_of(unit, release.place),
                          when_on_duty(state_.units[unit], free_at, release.place));
    const double last = last_dispatch_of(unit);
    std::optional<ReleasePoint> own;
    const ReleasePoint& release_point =
        release.hospital && !options_.limit_hindsight
            ? geometry_.hospital(*release.hospital)
            : own.emplace(own_release_point(geometry_.spot(release.place),
                                            geometry_.spot(state_.units[unit].job.scene)));
    return start_with_legs(unit, [&](JobIndex job) -> std::optional<Leg> {
      if (network_.requests_[network_.jobs_[job].request].received >= last) return std::nullopt;
      return network_.leg(release_point, free_at, job);
    });
  }

  [[nodiscard]] const Location& home_of(UnitIndex unit, const Location& otherwise) const {
    const std::optional<StationIndex>& home = state_.units[unit].home;
    return home ? system_.stations[*home].location : otherwise;
  }

  // No call is taken from this time on.
  [[nodiscard]] double last_dispatch_of(UnitIndex unit) const {
    const Duty& duty = state_.units[unit].duty;
    return duty.is_relieved ? lp::kInfinity : from_now(duty.shift_end);
  }

  // A crew that takes a unit over is like one that finishes a job: it may take a call that is held.
  [[nodiscard]] std::optional<Leg> next_crews_leg(UnitIndex index, JobIndex job) const {
    const double change = from_now(state_.units[index].duty.shift_end);
    if (change > network_.last_dispatch_) return std::nullopt;
    const Spot home = geometry_.spot(home_of(index, state_.units[index].position));
    Leg leg =
        network_.leg(job, change, network_.drives_.direct(home, true, network_.jobs_[job].request));
    leg.is_for_next_crew = true;
    return leg;
  }

  Start resting_start(UnitIndex index) {
    const Unit& unit = state_.units[index];
    return parked_start(index, unit.position,
                        from_now(expected_release(system_, state_, unit).time));
  }

  // A unit that will be at a station from `ready` on, and can then take any call that waits.
  Start parked_start(UnitIndex index, const Location& station, double ready) {
    const Spot spot = geometry_.spot(station);
    const bool is_on_break = state_.units[index].status == UnitStatus::kOnBreak;
    const double last = last_dispatch_of(index);
    return start_with_legs(index, [&](JobIndex job) -> std::optional<Leg> {
      const RequestIndex asked = network_.jobs_[job].request;
      const bool is_new = asked.value() >= open_.size() || open_[CallIndex(asked.value())];
      const bool interrupts =
          is_on_break && is_new && system_.call_types[type_of(asked)].interrupts_break;
      const double sent = std::max(interrupts ? 0 : ready, network_.requests_[asked].received);
      if (sent > network_.last_dispatch_ || sent >= last) return std::nullopt;
      Leg leg = network_.leg(job, sent, network_.drives_.direct(spot, true, asked));
      if (sent < ready) leg.delay_cost += network_.crew_prices().late_break * (ready - sent);
      return leg;
    });
  }

  [[nodiscard]] CallTypeIndex type_of(RequestIndex request) const {
    const std::size_t waiting = state_.calls.size();
    return request.value() < waiting ? state_.calls[CallIndex(request.value())].type
                                     : scenario_.arrivals[request.value() - waiting].type;
  }

  // An available unit that drives to a station and waits there, or with no goal stays where it is.
  Start idle_start(UnitIndex index, const StationIndex* goal, bool takes_open_calls) {
    const Unit& unit = state_.units[index];
    if (state_.now >= unit.duty.shift_end)
      return parked_start(index, home_of(index, unit.position),
                          when_on_duty(unit, 0, unit.position));
    const Spot spot = geometry_.spot(unit.position);
    if (goal == nullptr || (unit.status == UnitStatus::kAtStation && *goal == unit.station)) {
      return waiting_start(
          index, spot, takes_open_calls,
          [&](RequestIndex request, double /*time*/) { return drive_now(unit, spot, request); });
    }
    const auto drive_after =
        network_.drives_.on_way(spot, *goal, scenario_.units[index].return_pace * return_slowness_);
    return waiting_start(index, spot, takes_open_calls, [&](RequestIndex request, double time) {
      return drive_after(time, request);
    });
  }

  // `drive_to` gives the drive to a request, from where the unit is at a later time.
  template <typename DriveTo>
  Start waiting_start(UnitIndex index, const Spot& from, bool takes_open_calls, DriveTo drive_to) {
    const double last = last_dispatch_of(index);
    return start_with_legs(index, [&](JobIndex job) -> std::optional<Leg> {
      const RequestIndex asked = network_.jobs_[job].request;
      if (asked.value() < open_.size()) {
        if (takes_open_calls && open_[CallIndex(asked.value())])
          return network_.leg(job, 0, drive_now(state_.units[index], from, asked));
        const double due = network_.requests_[asked].due;
        if (due > 0 && due < last) return network_.leg(job, due, drive_to(asked, due));
        return state_.units[index].duty.is_relieved ? next_crews_leg(index, job) : std::nullopt;
      }
      const double received = network_.requests_[asked].received;
      if (received >= last) return std::nullopt;
      return network_.leg(job, received, drive_to(asked, received));
    });
  }

  Network& network_;
  const System& system_;
  const Geometry& geometry_;
  const Options& options_;
  const State& state_;
  const Scenario& scenario_;
  HorizonEnd end_;
  std::vector<HospitalPlace> hospital_places_;
  std::vector<HospitalIndex> hospitals_;  // Of the request in hand.
  bool has_crews_ = has_crew_hours(state_);
  IndexedVector<PlaceIndex, Spot> place_spots_;  // Only if there are crews.
  double return_slowness_;
  IndexedVector<CallIndex, bool> open_;
  std::size_t steps_ = 0;
};

Network::Network(const System& system, const Geometry& geometry, const Options& options,
                 const State& state, const Question& question, const Scenario& scenario,
                 const Deadline& deadline)
    : unit_count_(state.units.size()),
      type_count_(system.unit_types.size()),
      return_pace_(system.travel.mean_pace() * system.travel.traffic.slowness(state.now)),
      unknown_share_(options.limit_hindsight ? system.delayed_share() : 0),
      drives_(geometry, state.calls.size() + scenario.arrivals.size()) {
  Builder builder(*this, system, geometry, options, state, scenario);
  builder.add_requests(question, deadline);
  builder.add_starts(question, deadline);
}

}  // namespace sortie::itinerary
