#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "model/crews.hpp"
#include "model/travel/scene_drives.hpp"
#include "solve/itinerary/options.hpp"
#include "solve/stage/horizon.hpp"
#include "solve/stage/second_stage.hpp"

// Within this folder times are plain seconds from now and costs are plain numbers, for the kernels.
namespace sortie::itinerary {

using RequestIndex = SceneIndex;
using JobIndex = Index<struct JobTag>;
using PlaceIndex = Index<struct PlaceTag>;
using StartIndex = Index<struct StartTag>;
using CrewIndex = Index<struct CrewTag>;

// An emergency e of the paper: a waiting call or a future one.
struct Request {
  double received = 0;  // Zero or less for a waiting call.
  // Its cost of delay is the weight for each second plus any penalty, which counts at this share.
  double weight = 1;
  const Penalty* penalty = nullptr;
  double share = 1;
  double pace = 1;          // Of the trip to the scene.
  double charged_pace = 1;  // The pace at which that trip is costed.
  // Each second without a unit after `due` costs this much more.
  double due = 0;
  double overdue_rate = 0;
  double unserved_cost = 0;
  JobIndex first_job;       // Its jobs are consecutive.
  RequestIndex first_need;  // Of its call. An itinerary fills at most one need of a call.
};

// One way to serve a request: with a given hospital, or with none.
struct Job {
  RequestIndex request;
  std::optional<HospitalIndex> hospital;
  PlaceIndex end;
  double duration = 0;  // From reaching the scene until coming free.
};

// Where jobs end.
struct Place {
  const ReleasePoint* release_point = nullptr;
  double earliest = 0;                  // No job ends here sooner.
  std::optional<RequestIndex> request;  // Set if only that request ends here.
  double to_station = 0;                // The drive to the nearest, if any crew has hours.
};

// A job as done by a unit that sets out at a given time and place.
struct Leg {
  JobIndex job;
  bool is_for_next_crew = false;  // A waiting call that is left until the unit's crew changes.
  double delay_cost = 0;          // The cost of the response, without the mismatch.
  double finish = 0;
};

// The hours of a start's crew, where they can matter within the horizon.
struct Crew {
  double shift_end = lp::kInfinity;
  double last_dispatch = lp::kInfinity;  // Infinite too if another crew takes the unit over.
  double break_from = lp::kInfinity;
  double break_until = lp::kInfinity;
  double break_length = 0;
  // When the start alone leaves it free, and when it could then be at home, or at a station.
  double free_at = 0;
  double at_home = 0;
  double at_station = 0;
  IndexedVector<PlaceIndex, double> drives_home;
};

// One way for a unit to begin its itinerary: as it is, or with the order of an alternative.
struct Start {
  UnitIndex unit;
  UnitTypeIndex type;
  // The job that the alternative orders. Its delay_cost is the whole first-stage cost.
  std::optional<Leg> ordered;
  // Otherwise, the range of Network::first_legs() that can come first.
  std::size_t first_leg = 0;
  std::size_t leg_count = 0;
  std::optional<CrewIndex> crew{};
};

// The deterministic problem of one scenario, as a graph whose paths are the itineraries.
//
// An itinerary is a start followed by jobs for distinct calls. A unit that finishes a job drives
// straight to a request that has already arrived. For a later one it heads for the allowed station
// that will leave it nearest, at the mean pace, and is sent from wherever it is when the request
// arrives. Its last dispatch is no later than last_dispatch().
class Network {
 public:
  Network(const System& system, const Geometry& geometry, const Options& options,
          const State& state, const Question& question, const Scenario& scenario,
          const Deadline& deadline);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  // The state's calls, then the future ones in order of arrival.
  [[nodiscard]] const IndexedVector<RequestIndex, Request>& requests() const { return requests_; }
  [[nodiscard]] const IndexedVector<JobIndex, Job>& jobs() const { return jobs_; }
  [[nodiscard]] const IndexedVector<PlaceIndex, Place>& places() const { return places_; }
  [[nodiscard]] const IndexedVector<StartIndex, Start>& starts() const { return starts_; }
  [[nodiscard]] const IndexedVector<CrewIndex, Crew>& crews() const { return crews_; }
  [[nodiscard]] const CrewPrices& crew_prices() const { return crew_prices_.value(); }
  [[nodiscard]] std::size_t unit_count() const { return unit_count_; }
  [[nodiscard]] std::size_t type_count() const { return type_count_; }
  [[nodiscard]] double last_dispatch() const { return last_dispatch_; }
  [[nodiscard]] double return_pace() const { return return_pace_; }

  // Whether units take several requests each, which makes the master slow to settle, while jobs end
  // at few places, which makes bounds cheap.
  [[nodiscard]] bool is_crowded() const {
    return requests_.size() >= 2 * unit_count_ && jobs_.size() >= 3 * places_.size();
  }

  [[nodiscard]] const SceneDrives& drives() const { return drives_; }

  // Whether a start's shift lets it take a job once it is free.
  [[nodiscard]] bool is_within_shift(const Start& start, double free_at, JobIndex job) const {
    return !start.crew || std::max(free_at, requests_[jobs_[job].request].received) <
                              crews_[*start.crew].last_dispatch;
  }

  // The start of a unit that no alternative has changed.
  [[nodiscard]] static StartIndex usual_start(UnitIndex unit) { return StartIndex(unit.value()); }

  // The start that an alternative imposes on its unit; none for holding a call.
  [[nodiscard]] std::optional<StartIndex> start_of(std::size_t alternative) const {
    return alternative_starts_[alternative];
  }

  [[nodiscard]] std::span<const Leg> first_legs(const Start& start) const {
    return std::span(first_legs_).subspan(start.first_leg, start.leg_count);
  }

  // Infinite if the type may not serve the request.
  [[nodiscard]] double mismatch(UnitTypeIndex type, RequestIndex request) const {
    return mismatches_[request.value() * type_count_ + type.value()];
  }

  // The calls, by their first needs, that each unit has attended already.
  [[nodiscard]] std::span<const std::pair<UnitIndex, RequestIndex>> attended() const {
    return attended_;
  }
  [[nodiscard]] bool has_attended(UnitIndex unit, RequestIndex request) const {
    return !attended_.empty() &&
           std::ranges::count(attended_, std::pair(unit, requests_[request].first_need)) > 0;
  }

  // The job as done by a unit that comes free at a release point.
  [[nodiscard]] Leg leg(const ReleasePoint& from, double free_at, JobIndex job) const {
    const RequestIndex request = jobs_[job].request;
    const double received = requests_[request].received;
    if (received <= free_at) return leg(job, free_at, drives_.direct(from, request));
    return leg(job, received, drives_.approach(from, (received - free_at) / return_pace_, request));
  }

  // The job as done by a unit that is sent at `dispatch` from `free_flow` seconds away.
  [[nodiscard]] Leg leg(JobIndex job, double dispatch, double free_flow) const {
    const Request& request = requests_[jobs_[job].request];
    const double trip = free_flow * request.charged_pace;
    const double response = dispatch - request.received + trip;
    double cost =
        request.weight * response + request.overdue_rate * std::max(dispatch - request.due, 0.0);
    if (request.penalty != nullptr) [[unlikely]] {
      const LikelyResponse likely{Seconds(response), Seconds(trip * unknown_share_)};
      cost += request.share * request.penalty->expected(likely).value();
    }
    return {job, false, cost, dispatch + free_flow * request.pace + jobs_[job].duration};
  }

 private:
  class Builder;

  std::size_t unit_count_;
  std::size_t type_count_;
  double last_dispatch_ = 0;
  double return_pace_;
  double unknown_share_;  // Of a trip as it is charged, the part that is still random.
  SceneDrives drives_;
  IndexedVector<RequestIndex, Request> requests_;
  std::vector<double> mismatches_;
  IndexedVector<JobIndex, Job> jobs_;
  IndexedVector<PlaceIndex, Place> places_;
  std::vector<ReleasePoint> own_release_points_;
  IndexedVector<StartIndex, Start> starts_;
  std::vector<std::optional<StartIndex>> alternative_starts_;
  std::vector<Leg> first_legs_;
  IndexedVector<CrewIndex, Crew> crews_;
  std::optional<CrewPrices> crew_prices_;
  std::vector<std::pair<UnitIndex, RequestIndex>> attended_;
};

}  // namespace sortie::itinerary
