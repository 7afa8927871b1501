#include "study/log_check.hpp"

#include <algorithm>
#include <cmath>

#include "policy/factory.hpp"
#include "sim/world.hpp"
#include "study/log_replay.hpp"
#include "text/text.hpp"

namespace sortie {
namespace {

using calibrate::Milestone;

// One unit's part in a call, in seconds after it came. What is not known is negative.
struct Attendance {
  std::size_t call = 0;  // Among those that are replayed.
  CallTypeIndex need;
  double sent = -1;
  double arrived = -1;
  double cleared = -1;
};

void add_response(const Attendance& unit, Responses& responses) {
  responses.sorted.push_back(unit.arrived);
  responses.whole.add(unit.arrived);
  if (unit.sent < 0 || unit.sent > unit.arrived) return;
  responses.until_sent.add(unit.sent);
  responses.on_way.add(unit.arrived - unit.sent);
  if (unit.cleared > unit.arrived) responses.job.add(unit.cleared - unit.sent);
}

// Keeps the first unit to arrive for each need. Calls come in order.
void keep_first(const Attendance& unit, std::vector<Attendance>& firsts) {
  for (auto other = firsts.rbegin(); other != firsts.rend() && other->call == unit.call; ++other) {
    if (other->need != unit.need) continue;
    if (unit.arrived < other->arrived) *other = unit;
    return;
  }
  firsts.push_back(unit);
}

// Counts the different units that are sent in each spell. Calls come in order.
class SpellCounter {
 public:
  void add(Seconds received, std::size_t unit) {
    const double spell = std::floor(received / LogCheck::kSpell);
    if (unit >= last_seen_.size()) last_seen_.resize(unit + 1, -1);
    if (std::exchange(last_spell_, spell) != spell) ++spells_;
    if (std::exchange(last_seen_[unit], spell) != spell) ++units_;
  }
  [[nodiscard]] double mean() const { return spells_ > 0 ? units_ / spells_ : 0; }

 private:
  std::vector<double> last_seen_;
  double last_spell_ = -1;
  double spells_ = 0;
  double units_ = 0;
};

class LogChecker {
 public:
  LogChecker(const System& system, const calibrate::CallLog& log,
             const calibrate::ResponsePlans& plans)
      : system_(system), log_(log), plans_(plans) {
    for (const CallType& type : system.call_types)
      groups_.add(calibrate::group_of_need(type, plans));
    check_.by_need.resize(system.call_types.size());
    choose_calls();
  }

  std::optional<LogCheck> run(const calibrate::TripRoles& roles) && {
    constexpr std::size_t kEnoughCalls = 6000;  // For a mean to within about 1%.
    constexpr std::size_t kMostReplications = 5;
    read_log(roles);
    if (check_.all.logged.sorted.size() < LogCheck::kFewestCalls) return std::nullopt;
    note_unlogged_units();
    StudyPlan plan;
    replay_log(system_, {calls_.begin(), calls_.end()}, {}, plan);
    check_.replications = std::clamp(std::min(kEnoughCalls, most_calls()) / calls_.size(),
                                     std::size_t{1}, kMostReplications);
    for (std::size_t replication = 1; replication <= check_.replications; ++replication) {
      if (!check_.is_overloaded) simulate(plan, replication);
    }
    if (check_.all.simulated.sorted.empty()) check_.is_overloaded = true;
    if (!check_.is_overloaded) check_.waited_share /= check_.all.simulated.whole.count;
    sort_responses(check_.all);
    for (ResponsePair& pair : check_.by_need) sort_responses(pair);
    return std::move(check_);
  }

 private:
  // Each call has every unit's trip to it worked out, which on streets takes a search.
  [[nodiscard]] std::size_t most_calls() const {
    const std::size_t trips = system_.travel.streets() != nullptr ? 30'000 : 1'500'000;
    return std::clamp<std::size_t>(trips / system_.fleet.size(), 500, 20'000);
  }

  // The latest, over at most a year less any long gaps.
  void choose_calls() {
    Seconds span;
    for (first_ = log_.calls.size() - 1;
         first_ > 0 && log_.calls.size() - first_ < most_calls() && span < 52 * kWeek; --first_) {
      span += std::min(kWeek, log_.calls[first_].received - log_.calls[first_ - 1].received);
    }
    calls_ = std::span(log_.calls).subspan(first_);
    check_.from = calls_.front().received;
    check_.to = calls_.back().received;
  }

  static void sort_responses(ResponsePair& pair) {
    std::sort(pair.logged.sorted.begin(), pair.logged.sorted.end());
    std::sort(pair.simulated.sorted.begin(), pair.simulated.sorted.end());
  }

  void record(const Attendance& unit, Responses ResponsePair::*side) {
    add_response(unit, check_.by_need[unit.need].*side);
    if (groups_[unit.need] != calibrate::kAmbulances) return;
    add_response(unit, check_.all.*side);
    const auto hour = static_cast<std::size_t>(calls_[unit.call].received / kHour);
    (check_.by_hour[hour % check_.by_hour.size()].*side).whole.add(unit.arrived);
  }

  void read_log(const calibrate::TripRoles& roles) {
    SpellCounter ambulances;
    const std::vector<calibrate::Trip>& trips = log_.trips.all;
    for (auto trip = std::ranges::lower_bound(trips, first_, {}, &calibrate::Trip::call);
         trip != trips.end(); ++trip) {
      const calibrate::ObservedCall& call = log_.calls[trip->call];
      const auto group = roles.group_of(*trip);
      const auto need =
          group ? calibrate::need_met(system_, plans_, call.type, *group) : std::nullopt;
      const float arrived = trip->after_call_s(Milestone::kOnScene);
      if (!need || arrived <= 0 || arrived > calibrate::ObservedVisit::kLongestStatusS) continue;
      keep_first({trip->call - first_, *need, trip->after_call_s(Milestone::kDispatched), arrived,
                  trip->after_call_s(Milestone::kClear)},
                 logged_);
      if (group == calibrate::kAmbulances && trip->unit != calibrate::Trip::kNone)
        ambulances.add(call.received, trip->unit);
    }
    for (const Attendance& unit : logged_) record(unit, &ResponsePair::logged);
    check_.logged_ambulances = ambulances.mean();
  }

  void note_unlogged_units() {
    std::vector<std::string> logged;
    for (const std::string& id : log_.trips.units) logged.push_back(code_form(id));
    for (const FleetUnit& unit : system_.fleet) {
      if (std::ranges::find(logged, code_form(unit.id)) == logged.end())
        check_.unlogged_units.push_back(printable(unit.id));
    }
    if (check_.unlogged_units.size() == system_.fleet.size()) check_.unlogged_units.clear();
  }

  void simulate(const StudyPlan& plan, std::size_t replication) {
    constexpr std::size_t kMostWaiting = 300;
    const Scenario scenario = scenario_of(system_, plan.calls(replication), plan.setting.end());
    const std::unique_ptr<Policy> practice = make_policy(system_, {.policy = "practice"});
    Simulation simulation(system_);
    simulation.start(fleet_at_home(system_, plan.setting.start), scenario);
    while (simulation.advance()) {
      check_.is_overloaded = simulation.state().calls.size() > kMostWaiting;
      if (check_.is_overloaded) return;
      simulation.apply(practice->decide(simulation.state(), {}));
    }
    simulation.finish();
    read_outcomes(simulation.outcomes());
  }

  void read_outcomes(const IndexedVector<CallNumber, Outcome>& outcomes) {
    SpellCounter ambulances;
    std::vector<Attendance> firsts;
    std::size_t call = 0;
    for (const CallNumber number : outcomes.indices()) {
      const Outcome& need = outcomes[number];
      if (need.first_need == number && number != CallNumber{}) ++call;
      const calibrate::UnitGroupIndex group = groups_[need.type];
      const auto met = calibrate::need_met(system_, plans_, calls_[call].type, group);
      if (!need.unit || !met || !is_logged(call, *met)) continue;
      const Seconds came = need.received - need.time_to_dispatch;
      keep_first({call, *met, (need.dispatched - came).value(), need.response().value(),
                  (need.released - came).value()},
                 firsts);
      if (group != calibrate::kAmbulances) continue;
      ambulances.add(calls_[call].received, need.unit->value());
      if (need.type == met && need.dispatched > need.received) ++check_.waited_share;
    }
    for (const Attendance& unit : firsts) record(unit, &ResponsePair::simulated);
    check_.simulated_ambulances += ambulances.mean() / static_cast<double>(check_.replications);
  }

  [[nodiscard]] bool is_logged(std::size_t call, CallTypeIndex need) const {
    auto unit = std::ranges::lower_bound(logged_, call, {}, &Attendance::call);
    while (unit != logged_.end() && unit->call == call && unit->need != need) ++unit;
    return unit != logged_.end() && unit->call == call;
  }

  const System& system_;
  const calibrate::CallLog& log_;
  const calibrate::ResponsePlans& plans_;
  IndexedVector<CallTypeIndex, calibrate::UnitGroupIndex> groups_;
  std::size_t first_ = 0;  // The place in the log of the first of calls_.
  std::span<const calibrate::ObservedCall> calls_;
  std::vector<Attendance> logged_;
  LogCheck check_;
};

}  // namespace

double Responses::quantile(double share) const {
  const double place = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  const std::size_t above = std::min(below + 1, sorted.size() - 1);
  return sorted[below] + (sorted[above] - sorted[below]) * (place - static_cast<double>(below));
}

std::optional<LogCheck> check_against_log(const System& system, const calibrate::CallLog& log,
                                          const calibrate::TripRoles& roles,
                                          const calibrate::ResponsePlans& plans) {
  return LogChecker(system, log, plans).run(roles);
}

}  // namespace sortie
