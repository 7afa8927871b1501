#include "calibrate/duty/duty_fleet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "calibrate/duty/duty_hours.hpp"
#include "calibrate/duty/shift_fit.hpp"
#include "calibrate/names.hpp"
#include "formats/limits.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

std::string method_sentence(const CallLog& log, const LoggedTime& logged_time) {
  const int weeks = duty_weeks(log.activity);
  const bool is_long = logged_time.back().to - logged_time.front().from > kWeek * weeks;
  return fmt::format(
      "The numbers on duty follow the hours in which the log's units took calls{}. Shifts last {} "
      "to {} hours and have no breaks, and units that are needed all week never go off duty. "
      "--roster gives the real shifts, and --shifts none leaves them out.",
      is_long ? fmt::format(" in its last {} weeks", weeks) : "", kShortestShiftHours,
      kLongestShiftHours);
}

// Those with room for a unit, from the one that is nearest to the most calls.
std::vector<StationIndex> busiest_stations(const System& lists, const CallLog& log) {
  constexpr std::size_t kSampledCalls = 5000;
  IndexedVector<StationIndex, int> calls(lists.stations.size());
  for (std::size_t i = 0; i < log.calls.size(); i += 1 + log.calls.size() / kSampledCalls) {
    const auto nearest = std::ranges::min_element(lists.stations, {}, [&](const Station& station) {
      return distance_km(station.location, log.calls[i].location);
    });
    ++calls[StationIndex(static_cast<std::size_t>(nearest - lists.stations.begin()))];
  }
  std::vector<StationIndex> order;
  for (const StationIndex station : lists.stations.indices()) {
    if (lists.stations[station].capacity != 0U) order.push_back(station);
  }
  std::ranges::sort(order, {},
                    [&](StationIndex station) { return std::pair(-calls[station], station); });
  return order;
}

// The log's types whose units stand in for one another.
struct Pool {
  std::vector<LoggedUnitTypeIndex> types;
  std::size_t least = 1;  // On duty at any hour, or some call could not be served.
};

// The ambulances, and then each group that a plan calls for.
std::vector<Pool> pools_of(const UnitActivity& activity,
                           const std::optional<ResponseSurvey>& survey, const RoleOptions& roles) {
  std::vector<Pool> pools;
  if (survey) {
    for (const UnitGroupIndex group : survey->groups.members.indices()) {
      std::size_t least = group == kAmbulances ? 1 : 0;
      for (const TypeTurnout& turnout : survey->turnouts)
        least = std::max(least, turnout.typical[group]);
      if (least > 0) pools.push_back({survey->groups.members[group], least});
    }
    return pools;
  }
  Pool& ambulances = pools.emplace_back();
  for (const LoggedUnitTypeIndex type : activity.types.indices()) {
    const std::string& name = activity.types[type];
    if (roles.transports(name).value_or(transports_by_name(name).value_or(true)))
      ambulances.types.push_back(type);
  }
  return pools;
}

// The hours that the log's units of one type work from a station, less those of the fleet so far.
struct Crewing {
  StationIndex station;
  WeekProfile unmet{};
};

class FleetBuilder {
 public:
  FleetBuilder(System& lists, const CallLog& log, const LoggedTime& logged_time,
               const TripRoles& roles, const Homes& homes)
      : lists_(lists), activity_(log.activity), homes_(busiest_stations(lists, log)) {
    auto profiles = infer_duty_hours(activity_, logged_time);
    for (std::size_t unit = 0; unit < homes.size(); ++unit) {
      const auto logged = activity_.by_id.find(code_form(log.trips.units[unit]));
      if (logged == activity_.by_id.end()) continue;
      if (roles.never_carries(unit)) {
        profiles[logged->second] = {};
        left_out_.push_back(log.trips.units[unit]);
      }
      if (!homes[unit]) continue;
      std::vector<Crewing>& of_type = crewings_[activity_.unit_types[logged->second]];
      auto crewing = std::ranges::find(of_type, *homes[unit], &Crewing::station);
      if (crewing == of_type.end()) crewing = of_type.insert(crewing, {*homes[unit]});
      add_to(crewing->unmet, profiles[logged->second]);
    }
    for (const LoggedUnitIndex unit : profiles.indices())
      add_to(by_type_[activity_.unit_types[unit]], profiles[unit]);
  }

  std::vector<TypeOnDuty> build(const std::vector<Pool>& pools) {
    if (homes_.empty() || pools.front().types.empty()) return {};
    lists_.fleet.clear();
    lists_.unit_types = {};
    for (const Pool& pool : pools) add_pool(pool);
    return std::move(on_duty_);
  }

  [[nodiscard]] bool has_raised_capacities() const { return has_raised_capacities_; }

  [[nodiscard]] std::size_t placed_by_log() const { return placed_by_log_; }
  [[nodiscard]] const std::vector<std::string>& left_out() const { return left_out_; }

 private:
  // A type that takes hardly any of the pool's calls is on duty for some other work.
  void drop_stand_ins(Pool& pool) const {
    constexpr std::size_t kRarest = 40;
    IndexedVector<LoggedUnitTypeIndex, std::size_t> jobs(activity_.types.size());
    for (const UnitJob& job : activity_.jobs) ++jobs[activity_.unit_types[job.unit]];
    std::size_t most = 0;
    for (const LoggedUnitTypeIndex type : pool.types) most = std::max(most, jobs[type]);
    std::erase_if(pool.types,
                  [&](LoggedUnitTypeIndex type) { return kRarest * jobs[type] < most; });
  }

  // The commonest type comes last, and makes up for the rounding of the others.
  void add_pool(Pool pool) {
    drop_stand_ins(pool);
    std::ranges::sort(pool.types, {}, [&](LoggedUnitTypeIndex type) {
      return std::pair(std::accumulate(by_type_[type].begin(), by_type_[type].end(), 0.0), type);
    });
    WeekProfile logged{};
    WeekProfile rostered{};
    next_home_ = 0;
    std::vector<std::pair<LoggedUnitTypeIndex, Rota>> rotas;
    for (const LoggedUnitTypeIndex type : pool.types) {
      WeekProfile wanted = by_type_[type];
      add_to(logged, wanted);
      for (std::size_t hour = 0; type == pool.types.back() && hour < kWeekHours; ++hour)
        wanted[hour] = std::max(0.0, logged[hour] - rostered[hour]);
      Rota rota =
          type == pool.types.back() ? with_floor(wanted, rostered, pool.least) : rota_for(wanted);
      for (const std::vector<Shift>& shifts : rota) add_to(rostered, hours_of(shifts));
      rotas.emplace(rotas.begin(), type, std::move(rota));
    }
    for (auto& [type, rota] : rotas) add_type(type, std::move(rota));
  }

  // Shifts only come near a profile, so a floor takes units that are always on duty.
  static Rota with_floor(WeekProfile wanted, const WeekProfile& others, std::size_t least) {
    const double floor = static_cast<double>(least) - std::ranges::min(others);
    for (double& units : wanted) units = std::max(units, floor);
    return rota_for(wanted);
  }

  void add_type(LoggedUnitTypeIndex logged, Rota rota) {
    rota.resize(std::min(rota.size(), limits::kUnits - lists_.fleet.size()));
    if (rota.empty()) return;
    const std::string& name = activity_.types[logged];
    const UnitTypeIndex type = lists_.unit_types.add(name);
    TypeOnDuty& summary = on_duty_.emplace_back(TypeOnDuty{name, by_type_[logged]});
    for (std::size_t number = 0; number < rota.size(); ++number) {
      add_to(summary.rostered, hours_of(rota[number]));
      const StationIndex home = home_for(hours_of(rota[number]), crewings_[logged]);
      lists_.fleet.push_back(
          {fmt::format("{}-{}", name, number + 1), type, home, std::move(rota[number])});
    }
  }

  // The station at which the log shows most of these hours worked, if it shows any.
  StationIndex home_for(const WeekProfile& hours, std::vector<Crewing>& crewings) {
    Crewing* best = nullptr;
    double most = 0;
    for (Crewing& crewing : crewings) {
      double met = 0;
      for (std::size_t hour = 0; hour < kWeekHours; ++hour)
        met += std::clamp(crewing.unmet[hour], 0.0, hours[hour]);
      if (met <= most) continue;
      most = met;
      best = &crewing;
    }
    if (best == nullptr) return next_home();
    for (std::size_t hour = 0; hour < kWeekHours; ++hour) best->unmet[hour] -= hours[hour];
    ++placed_by_log_;
    return settle_at(best->station);
  }

  StationIndex settle_at(StationIndex home) {
    std::optional<std::size_t>& capacity = lists_.stations[home].capacity;
    if (capacity == based_[home]++) {
      capacity = based_[home];
      has_raised_capacities_ = true;
    }
    return home;
  }

  // The stations take turns, passing over those that are full until all are.
  StationIndex next_home() {
    for (std::size_t tried = 0;; ++tried) {
      const StationIndex home = homes_[next_home_++ % homes_.size()];
      if (lists_.stations[home].capacity != based_[home] || tried >= homes_.size())
        return settle_at(home);
    }
  }

  System& lists_;
  const UnitActivity& activity_;
  std::vector<StationIndex> homes_;
  std::size_t next_home_ = 0;
  IndexedVector<StationIndex, std::size_t> based_ =
      IndexedVector<StationIndex, std::size_t>(lists_.stations.size());
  IndexedVector<LoggedUnitTypeIndex, WeekProfile> by_type_ =
      IndexedVector<LoggedUnitTypeIndex, WeekProfile>(activity_.types.size());
  IndexedVector<LoggedUnitTypeIndex, std::vector<Crewing>> crewings_ =
      IndexedVector<LoggedUnitTypeIndex, std::vector<Crewing>>(activity_.types.size());
  std::vector<TypeOnDuty> on_duty_;
  std::size_t placed_by_log_ = 0;
  std::vector<std::string> left_out_;
  bool has_raised_capacities_ = false;
};

}  // namespace

std::optional<std::string> obstacle_to_shifts(const CallLog& log, const LoggedTime& logged_time) {
  constexpr std::size_t kFewestJobsPerUnit = 5;
  const UnitActivity& activity = log.activity;
  if (activity.unit_types.empty()) return "no column names the unit of each row";
  if (log.whole_days) return "the log has no times of day";
  if (total_length(logged_time) < kDay * 6.5) return "the log covers less than a week";
  if (activity.has_too_many_units)
    return fmt::format("the log names over {} units", limits::kUnits);
  if (activity.jobs.size() < kFewestJobsPerUnit * activity.unit_types.size())
    return fmt::format("the log's units average under {} calls each", kFewestJobsPerUnit);
  if (10 * activity.jobs.size() < 8 * log.calls.size())
    return "over a fifth of the calls name no unit";
  return std::nullopt;
}

std::vector<TypeOnDuty> infer_fleet(System& lists, CallLog& log, const LoggedTime& logged_time,
                                    const std::optional<ResponseSurvey>& survey,
                                    const RoleOptions& roles, const TripRoles& trip_roles,
                                    const Homes& homes) {
  FleetBuilder builder(lists, log, logged_time, trip_roles, homes);
  std::vector<TypeOnDuty> on_duty = builder.build(pools_of(log.activity, survey, roles));
  if (on_duty.empty()) return {};
  log.account.assumptions.push_back(method_sentence(log, logged_time));
  log.account.assumptions.push_back(fmt::format(
      "The fleet's {} units have made-up ids, and are {}{}. --units gives the real ones.",
      lists.fleet.size(),
      2 * builder.placed_by_log() > lists.fleet.size()
          ? "based where the log's units seem to set out from"
          : "dealt to the stations in turn, from the busiest",
      builder.has_raised_capacities() ? ", with capacities raised to hold them" : ""));
  if (!builder.left_out().empty()) {
    log.account.assumptions.push_back(
        fmt::format("Units that never carry a patient are left out of the fleet: {}.",
                    quoted_list(builder.left_out())));
  }
  return on_duty;
}

std::vector<TypeOnDuty> infer_shifts(System& lists, CallLog& log, const LoggedTime& logged_time) {
  const auto profiles = infer_duty_hours(log.activity, logged_time);
  std::vector<TypeOnDuty> on_duty;
  std::vector<std::string> unseen;
  for (const UnitTypeIndex type : lists.unit_types.indices()) {
    std::vector<FleetUnit*> seen;
    std::vector<WeekProfile> hours;
    for (FleetUnit& unit : lists.fleet) {
      if (unit.type != type) continue;
      const auto logged = log.activity.by_id.find(code_form(unit.id));
      if (logged == log.activity.by_id.end()) {
        unseen.push_back(unit.id);
        continue;
      }
      seen.push_back(&unit);
      hours.push_back(profiles[logged->second]);
    }
    if (seen.empty()) continue;
    TypeOnDuty& summary = on_duty.emplace_back(TypeOnDuty{lists.unit_types[type]});
    const Rota rota = rota_for_units(hours);
    for (std::size_t i = 0; i < seen.size(); ++i) {
      seen[i]->shifts = rota[i];
      add_to(summary.logged, hours[i]);
      add_to(summary.rostered, hours_of(rota[i]));
    }
  }
  if (!on_duty.empty()) log.account.assumptions.push_back(method_sentence(log, logged_time));
  if (!unseen.empty()) {
    log.account.warnings.push_back(
        fmt::format("Listed units that the log never names are taken to be always on duty: {}.",
                    quoted_list(unseen)));
  }
  return on_duty;
}

}  // namespace sortie::calibrate
