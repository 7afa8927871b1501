#pragma once

#include "calibrate/log/call_log.hpp"

namespace sortie::calibrate {

// What the user has settled. The lists hold patterns for unit types.
struct RoleOptions {
  std::vector<std::string> transporting;  // If there are any, no other type transports.
  std::vector<std::string> first_responders;
  bool is_fleet_listed = false;  // Otherwise the fleet is assumed, and is all ambulances.

  // Whether the type transports, if they say.
  [[nodiscard]] std::optional<bool> transports(std::string_view type) const;
  [[nodiscard]] bool names_first_responder(std::string_view type) const;
};

// What a role rests on, from the surest to the least sure.
enum class RoleBasis : std::uint8_t { kFlag, kTransports, kName, kTimeOnTask, kNothing };

struct UnitRole {
  std::size_t sent = 0;
  std::size_t reached = 0;  // The scene.
  std::size_t transported = 0;
  bool transports = false;
  RoleBasis basis = RoleBasis::kNothing;
};

struct UnitRoles {
  IndexedVector<LoggedUnitTypeIndex, UnitRole> by_type;
  // False if the log records no transports, or repeats a call's in the row of each of its units.
  bool shows_who_transported = false;
};

// Works out which of a log's unit types carry patients.
UnitRoles find_unit_roles(const CallLog& log, const RoleOptions& options);

// Whether a type transports, if its name is a usual one such as "Medic" or "Engine".
std::optional<bool> transports_by_name(std::string_view type);

// Whether the name is that of a chief or supervisor.
bool is_named_for_command(std::string_view type);

}  // namespace sortie::calibrate
