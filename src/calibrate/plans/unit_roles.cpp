#include "calibrate/plans/unit_roles.hpp"

#include <algorithm>

#include "calibrate/moments.hpp"
#include "text/column_name.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

// Ambulances carry well over this share of the patients that they reach. Other units get a
// transport time now and then, when a medic rides along.
constexpr double kLeastTransportShare = 0.15;
constexpr std::size_t kFewestVisits = 5;
// A trip to hospital makes the mean job several times as long as a first responder's.
constexpr double kLeastShareOfLongestStay = 0.6;

using Stays = IndexedVector<LoggedUnitTypeIndex, Moments>;

bool fits_any(std::string_view type, const std::vector<std::string>& patterns) {
  return std::ranges::any_of(
      patterns, [&](const std::string& pattern) { return fits_pattern(type, pattern); });
}

bool often_transports(const UnitRole& role) {
  return role.transported > 0 && static_cast<double>(role.transported) >=
                                     kLeastTransportShare * static_cast<double>(role.reached);
}

UnitRoles count_visits(const CallLog& log, Stays& stays) {
  UnitRoles roles;
  roles.by_type.resize(log.units.types.size());
  const bool has_times = std::ranges::any_of(
      log.units.sent, [](const SentUnit& unit) { return unit.visit.job.transported(); });
  std::size_t by_one = 0;  // Of the calls with a transport and several units.
  std::size_t by_all = 0;
  for (const ObservedCall& call : log.calls) {
    const std::span<const SentUnit> units = log.units.of(call);
    std::size_t carriers = 0;
    for (const SentUnit& unit : units) {
      UnitRole& role = roles.by_type[unit.type];
      ++role.sent;
      if (unit.visit.job.reached_scene()) ++role.reached;
      if (unit.visit.stay_s() > 0) stays[unit.type].add(unit.visit.stay_s());
      if (!(has_times ? unit.visit.job.transported() : unit.names_hospital)) continue;
      ++role.transported;
      ++carriers;
    }
    if (carriers > 0 && units.size() > 1) ++(carriers == units.size() ? by_all : by_one);
  }
  roles.shows_who_transported =
      by_all <= by_one && std::any_of(roles.by_type.begin(), roles.by_type.end(), often_transports);
  return roles;
}

// Among the types that are common enough to be the service's ambulances.
double longest_mean_stay(const Stays& stays) {
  constexpr double kLeastShareOfVisits = 0.1;
  double visits = 0;
  for (const Moments& stay : stays) visits += stay.count;
  double longest = 0;
  for (const Moments& stay : stays) {
    if (stay.is_enough() && stay.count >= kLeastShareOfVisits * visits) {
      longest = std::max(longest, stay.mean());
    }
  }
  return longest;
}

}  // namespace

bool RoleOptions::names_first_responder(std::string_view type) const {
  return fits_any(type, first_responders);
}

std::optional<bool> RoleOptions::transports(std::string_view type) const {
  if (names_first_responder(type)) return false;
  if (transporting.empty()) return std::nullopt;
  return fits_any(type, transporting);
}

bool is_named_for_command(std::string_view type) {
  return ColumnName(type).has({"chief", "superv", "captain", "battalion", "officer"});
}

std::optional<bool> transports_by_name(std::string_view type) {
  const ColumnName name(type);
  // These come first, for the likes of "ALS Engine" and "Paramedic Supervisor".
  if (is_named_for_command(type) ||
      name.has({"engine", "truck", "ladder", "pump", "quint", "tower", "responder", "police", "car",
                "rrv", "qrv", "nef", "bike", "cycle", "nontransp"})) {
    return false;
  }
  if (name.has({"ambul", "amb", "medic", "als", "bls", "micu", "dca", "rtw", "ktw", "transp"})) {
    return true;
  }
  return std::nullopt;
}

UnitRoles find_unit_roles(const CallLog& log, const RoleOptions& options) {
  Stays stays(log.units.types.size());
  UnitRoles roles = count_visits(log, stays);
  const double longest_stay = longest_mean_stay(stays);
  for (const LoggedUnitTypeIndex type : log.units.types.indices()) {
    UnitRole& role = roles.by_type[type];
    const auto settle = [&](bool transports, RoleBasis basis) {
      role.transports = transports;
      role.basis = basis;
    };
    if (const std::optional<bool> given = options.transports(log.units.types[type])) {
      settle(*given, RoleBasis::kFlag);
    } else if (roles.shows_who_transported &&
               (role.reached >= kFewestVisits || role.transported > 0)) {
      settle(often_transports(role), RoleBasis::kTransports);
    } else if (const std::optional<bool> named = transports_by_name(log.units.types[type])) {
      settle(*named, RoleBasis::kName);
    } else if (stays[type].is_enough() && longest_stay > 0) {
      settle(stays[type].mean() >= kLeastShareOfLongestStay * longest_stay, RoleBasis::kTimeOnTask);
    }
  }
  return roles;
}

}  // namespace sortie::calibrate
