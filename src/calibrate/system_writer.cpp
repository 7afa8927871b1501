#include "calibrate/system_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "calibrate/defaults.hpp"
#include "calibrate/names.hpp"
#include "calibrate/system_edits.hpp"
#include "formats/limits.hpp"
#include "formats/roster_reader.hpp"
#include "model/guards.hpp"
#include "text/file.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

Json place_json(const std::string& id, const Location& location) {
  return Json::object({{"id", id},
                       {"lat", Json::rounded(location.latitude(), 6)},
                       {"lon", Json::rounded(location.longitude(), 6)}});
}

Json zones_json(const Zones& zones) {
  Json list = Json::array();
  for (const Zone& zone : zones) {
    list.push(place_json(zone.id, zone.centre)).add("radius_km", Json::rounded(zone.radius_km, 3));
  }
  return list;
}

Json job_json(const JobEstimate& job) {
  Json members = Json::object();
  if (job.transport_share) {
    members.add("transport_probability", Json::rounded(*job.transport_share, 3));
  }
  if (job.scene) members.add("scene_s", service_json(*job.scene));
  if (job.handover) members.add("handover_s", service_json(*job.handover));
  return members;
}

Json terms_json(const std::string& id, bool is_urgent, bool is_ranked) {
  Json terms =
      Json::object({{"id", id},
                    {"weight", is_urgent ? kUrgentWeight : 1},
                    {"target_s", is_ranked && !is_urgent ? kRoutineTargetS : kUrgentTargetS}});
  terms.add("urgent", is_urgent || !is_ranked);
  if (is_urgent || !is_ranked) terms.add("max_detour_s", kUsualMaxDetour.value());
  return terms;
}

void add_eligible_types(Json& call_type, const std::vector<std::string>& unit_types) {
  if (unit_types.empty()) return;
  Json& mismatches = call_type.add("mismatch_s", Json::object());
  for (const std::string& type : unit_types) mismatches.add(type, 0);
}

Json need_type_json(const NeedType& need, bool is_ranked, std::vector<std::string>& assumptions) {
  Json terms = terms_json(need.id, need.is_urgent, is_ranked);
  std::string sentence = fmt::format("The need {} weighs as much as its call", in_quotes(need.id));
  if (need.is_first_response && (need.is_urgent || !is_ranked)) {
    terms = with_members(terms, Json::object({{"target_s", kFirstResponseTargetS}}));
    sentence += fmt::format(", and is late after {} min.", kFirstResponseTargetS / 60);
  } else {
    sentence += ", and has the same target.";
  }
  JobEstimate job = need.job;
  if (!job.scene) {
    job.scene = kUsualStay;
    sentence += fmt::format(" For want of status times, it takes {:.0f} min on scene.",
                            kUsualStay.mean_remaining() / kMinute);
  }
  if (!job.handover && job.transport_share > 0.0) {
    job.handover = kUsualHandover;
    sentence += fmt::format(" For want of hospital times, it takes {:.0f} min there.",
                            kUsualHandover.mean_remaining() / kMinute);
  }
  assumptions.push_back(std::move(sentence));
  add_eligible_types(terms, need.unit_types);
  return with_members(terms, job_json(job));
}

void add_call_types(Json& root, const IndexedVector<CallTypeIndex, LoggedType>& types,
                    const Calibration& calibration, const ResponsePlans& plans,
                    std::vector<std::string>& assumptions) {
  const bool is_ranked =
      std::any_of(types.begin(), types.end(), std::mem_fn(&LoggedType::is_urgent));
  Json list = Json::array();
  Json codes = Json::object();
  for (const CallTypeIndex index : types.indices()) {
    const LoggedType& type = types[index];
    Json terms = terms_json(type.id, type.is_urgent, is_ranked);
    if (!plans.needs.empty() && plans.needs[index] != std::vector{type.id}) {
      terms.add("needs", Json::array(plans.needs[index]));
    }
    add_eligible_types(terms, plans.ambulance_types);
    list.push(with_members(terms, job_json(with_usual_values(calibration.jobs[index]))));
    for (const std::string& value : type.values) {
      if (value != type.id) codes.add(value, type.id);
    }
  }
  for (const NeedType& need : plans.need_types) {
    list.push(need_type_json(need, is_ranked, assumptions));
  }
  root.add("call_types", std::move(list));
  if (!codes.items().empty()) root.add("codes", Json::object({{"call_type", codes}}));
  assumptions.push_back(
      is_ranked ? fmt::format("Urgent calls weigh {} times as much as others, and are late after "
                              "{} min rather than {}.",
                              kUrgentWeight, kUrgentTargetS / 60, kRoutineTargetS / 60)
                : fmt::format("A call is late after {} min.", kUrgentTargetS / 60));
  assumptions.push_back(fmt::format(
      "{} gets a unit that is at most {:.0f} s behind the nearest suitable one. It waits beside "
      "such a unit only if that would be late anyway and a busy one should be there sooner, and "
      "never past {:.0f} min. urgent, max_detour_s and max_hold_s in system.json change that.",
      is_ranked ? "An urgent call" : "Every call counts as urgent, and", kUsualMaxDetour.value(),
      kLongestUrgentHold / kMinute));
  // Types share their fallback, so what one lacks all do.
  note_usual_values(calibration.jobs.front(), assumptions);
}

void add_lists(Json& root, const System& lists) {
  Json& stations = root.add("stations", Json::array());
  for (const Station& station : lists.stations) {
    Json& record = stations.push(place_json(station.id, station.location));
    if (station.capacity) record.add("capacity", *station.capacity);
  }
  Json& hospitals = root.add("hospitals", Json::array());
  for (const Hospital& hospital : lists.hospitals) {
    hospitals.push(place_json(hospital.id, hospital.location));
  }
  Json& fleet = root.add("fleet", Json::array());
  for (const FleetUnit& unit : lists.fleet) {
    Json& record = fleet.push(Json::object({{"id", unit.id},
                                            {"type", lists.unit_types[unit.type]},
                                            {"home", lists.stations[unit.home].id}}));
    if (!unit.shifts.empty()) record.add("shifts", formats::shifts_json(unit.shifts));
  }
}

void add_posting(Json& root, std::vector<std::string>& assumptions) {
  root.add("posting", Json::object({{"max_drive_s", kUsualMaxDrive.value()},
                                    {"cost_per_s", kUsualDriveCost},
                                    {"max_move_up_s", kUsualMaxMoveUp.value()},
                                    {"rest_s", kUsualRest.value()}}));
  assumptions.push_back(fmt::format(
      "A unit drives at most {:.0f} min to a station other than its home, and each second of that "
      "costs {}. A move-up takes at most {:.0f} min, and spares a crew for {:.0f} min after it "
      "arrives. posting in system.json changes that.",
      kUsualMaxDrive / kMinute, kUsualDriveCost, kUsualMaxMoveUp / kMinute, kUsualRest / kMinute));
}

// Any text in the value that names a file from one folder, rewritten to name it from the other.
Json with_paths_moved(const Json& value, const std::filesystem::path& from,
                      const std::filesystem::path& to) {
  if (value.kind() == Json::Kind::kObject) {
    Json moved = Json::object();
    for (const Json& member : value.items()) {
      moved.add(member.key(), with_paths_moved(member, from, to));
    }
    return moved;
  }
  if (value.kind() != Json::Kind::kString) return value;
  std::string name(trim(value.text()));
  std::ranges::replace(name, '\\', '/');
  const std::filesystem::path path = path_from_utf8(name);
  std::error_code ignored;
  if (path.is_absolute() || !std::filesystem::is_regular_file(from / path, ignored)) return value;
  return path_text(std::filesystem::proximate(from / path, to));
}

}  // namespace

Json new_system_json(const System& lists, const IndexedVector<CallTypeIndex, LoggedType>& types,
                     const Calibration& calibration, const ResponsePlans& plans,
                     std::vector<std::string>& assumptions) {
  Json root = Json::object(
      {{"format", "sortie-system/1"},
       {"name", lists.name},
       {"unit_types", Json::array({lists.unit_types.begin(), lists.unit_types.end()})}});
  add_call_types(root, types, calibration, plans, assumptions);
  if (plans.ambulance_types.size() > 1) {
    assumptions.push_back(fmt::format(
        "Units of type {} are ambulances, and serve every call equally well. mismatch_s in "
        "system.json changes that.",
        quoted_list(plans.ambulance_types)));
  } else if (plans.ambulance_types.empty() && lists.unit_types.size() > 1) {
    assumptions.emplace_back(
        "Every type of unit serves every call equally well. mismatch_s in system.json changes "
        "that.");
  }
  add_lists(root, lists);
  add_posting(root, assumptions);
  root.add("travel",
           Json::object({{"speed_kmh", kUsualSpeedKmh}, {"delay_mean_ratio", kUsualDelayRatio}}));
  root.add("zones", zones_json(calibration.zones));
  root.add("demand", kDemandFileName);
  return root;
}

Json recalibrated_system_json(const std::filesystem::path& path, const System& system,
                              const Calibration& calibration, const std::filesystem::path& folder) {
  const Json original = parse_json(read_file(path, limits::kSystemBytes), path_text(path));
  Json changes = Json::object();
  for (const Json& member : original.items()) {
    for (const char* name : {"travel", "crews"}) {
      if (same_keyword(trim(member.key()), name))
        changes.add(name, with_paths_moved(member, path.parent_path(), folder));
    }
    if (!same_keyword(trim(member.key()), "call_types") || member.items().empty()) continue;
    Json& types = changes.add("call_types", Json::array());
    for (const CallTypeIndex type : system.call_types.indices()) {
      JobEstimate job = calibration.jobs[type];
      if (system.call_types[type].hospitals.empty()) job.transport_share.reset();
      types.push(with_members(member.items()[type.value()], job_json(job)));
    }
  }
  if (system.zones.empty()) changes.add("zones", zones_json(calibration.zones));
  changes.add("demand", kDemandFileName);
  return with_members(original, changes);
}

Json with_roster(const Json& system, const std::filesystem::path& roster,
                 const std::filesystem::path& folder) {
  const Json crews = with_members(
      member_named(system, "crews"),
      Json::object({{"roster", path_text(std::filesystem::proximate(roster, folder))}}));
  return with_members(system, Json::object({{"crews", crews}}));
}

bool names_matrix(const Json& system) {
  const Json matrix = member_named(member_named(system, "travel"), "matrix");
  return matrix.kind() == Json::Kind::kString && !trim(matrix.text()).empty();
}

Json with_map(const Json& system, const std::filesystem::path& source,
              std::vector<std::string>& assumptions) {
  assumptions.push_back(
      fmt::format("Units follow the streets of {}. After changing travel.road_kmh in "
                  "system.json, prepare the map again with `sortie roads`.",
                  path_text(source)));
  const Json travel =
      with_members(member_named(system, "travel"), Json::object({{"map", kMapFileName}}));
  return with_members(system, Json::object({{"travel", travel}}));
}

void note_usual_travel(bool has_map, std::vector<std::string>& assumptions) {
  assumptions.push_back(fmt::format(
      "Units drive {}, and delays add {:.0f}% on average. Set travel in system.json to match your "
      "own times.",
      has_map ? "at the speed limits" : fmt::format("in straight lines at {} km/h", kUsualSpeedKmh),
      100 * kUsualDelayRatio));
}

Json with_time_zone(const Json& system, const std::string& name,
                    std::vector<std::string>& assumptions) {
  assumptions.push_back(fmt::format(
      "The rates, and every time in a state, are on the clock of {}: timezone in system.json.",
      name));
  return with_members(system, Json::object({{"timezone", name}}));
}

}  // namespace sortie::calibrate
