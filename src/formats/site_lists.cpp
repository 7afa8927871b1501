#include "formats/site_lists.hpp"

#include <fmt/format.h>

#include "formats/file_opener.hpp"
#include "formats/limits.hpp"
#include "formats/position_cell.hpp"
#include "formats/record_table.hpp"
#include "formats/region.hpp"
#include "formats/roster_file.hpp"
#include "formats/site_codes.hpp"
#include "text/file.hpp"
#include "text/id_table.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

constexpr std::string_view kPlainUnitType = "ambulance";

std::vector<TableColumn> station_list_columns() {
  return {{"id",
           {"id", "stationid", "station", "stationno", "stationnumber", "code", "number", "base",
            "post", "name", "stationname", "facility", "facilityname", "site"},
           TableColumn::Kind::kRequired},
          {"name", {"name", "stationname"}},
          {"capacity", {"capacity", "bays", "maxunits"}}};
}

std::vector<TableColumn> hospital_list_columns() {
  return {{"id",
           {"id", "hospitalid", "hospital", "facilityid", "code", "name", "hospitalname",
            "facility", "facilityname"},
           TableColumn::Kind::kRequired}};
}

std::vector<TableColumn> zone_list_columns() {
  return {{"id", {"id", "zoneid", "zone", "district", "name"}, TableColumn::Kind::kRequired},
          {"radius_km", {"radiuskm"}, TableColumn::Kind::kCoordinate}};
}

std::vector<TableColumn> unit_list_columns() {
  return {{"id",
           {"id", "unitid", "unit", "unitno", "unitnumber", "callsign", "vehicle", "ambulance",
            "name", "unitname"},
           TableColumn::Kind::kRequired},
          {"type", {"type", "unittype", "level", "capability"}},
          {"home", {"home", "homestation", "station", "stationid", "base", "stationname", "post"}}};
}

// Degrees, or else Web Mercator metres. A wrong guess lands far from the calls, and is refused.
Coordinates read_listed_position(const Field& record) {
  constexpr double kFewestMetres = 1e4;
  const WrittenPoint point{parse_number(record.at("lat").text()).value_or(0),
                           parse_number(record.at("lon").text()).value_or(0)};
  const std::optional<Coordinates> projected = to_degrees(point, CoordinateSystem::kMercator);
  const bool is_metres = std::min(std::abs(point.north), std::abs(point.east)) > kFewestMetres;
  return projected && is_metres ? *projected : read_coordinates(record);
}

std::string declare_listed(const Field& record, IdTable& ids) {
  std::string id = record.at("id").id();
  if (!ids.add(id)) record.fail(fmt::format("{} is listed twice. List each once", in_quotes(id)));
  return id;
}

class SiteListReader {
 public:
  explicit SiteListReader(std::vector<std::string>& assumptions) : assumptions_(assumptions) {}

  System read(const SiteLists& lists) {
    if (lists.stations) read_stations(*lists.stations);
    if (lists.hospitals) {
      read_places(*lists.hospitals, hospital_list_columns(), limits::kHospitals,
                  [&](const Field&, const std::string& id, const Location& location) {
                    system_.hospitals.add({id, location});
                  });
    }
    if (lists.zones) {
      read_places(*lists.zones, zone_list_columns(), limits::kZones,
                  [&](const Field& record, const std::string& id, const Location& location) {
                    const std::optional<Field> radius = record.find("radius_km");
                    system_.zones.add({id, location, radius ? radius->number(0, 500) : 0});
                  });
    }
    if (lists.units) read_units(*lists.units);
    if (lists.roster) read_roster_file(*lists.roster);
    if (!lists.units && !lists.roster) assume_units();
    return std::move(system_);
  }

 private:
  std::vector<Field> listed_records(RecordTable& table, const std::filesystem::path& path) {
    std::vector<Field> records = table.records();
    if (records.empty()) {
      throw InputError(path_text(path) + ": there are no rows below the header. List at least one");
    }
    if (table.encoding_doubt()) assumptions_.push_back(*table.encoding_doubt());
    return records;
  }

  template <typename Add>
  void read_places(const std::filesystem::path& path, const std::vector<TableColumn>& columns,
                   std::size_t limit, const Add& add) {
    RecordTable table(path, columns, {limit}, RecordTable::Position::kRequired);
    const std::vector<Field> records = listed_records(table, path);
    IdTable ids("place");
    for (const Field& record : records) {
      add(record, declare_listed(record, ids), read_listed_position(record).location());
    }
    if (!region_) region_ = Region::around_most(places_of(system_));
    for (const Field& record : records) {
      const Coordinates position = read_listed_position(record);
      if (!region_->contains(position.location())) record.fail(region_->complaint(position));
    }
  }

  void read_stations(const std::filesystem::path& path) {
    read_places(path, station_list_columns(), limits::kStations,
                [&](const Field& record, const std::string& id, const Location& location) {
                  Station station{id, location, {}};
                  if (const std::optional<Field> capacity = record.find("capacity")) {
                    station.capacity = capacity->count(0, 1'000'000);
                  }
                  system_.stations.add(std::move(station));
                  station_ids_.add(id);
                  station_names_.add(record.find("name").value_or(record.at("id")).text());
                });
  }

  void read_units(const std::filesystem::path& path) {
    if (system_.stations.empty()) {
      throw InputError("--units: units need stations to be based at. Add --stations", "--units");
    }
    RecordTable table(path, unit_list_columns(), {limits::kUnits},
                      RecordTable::Position::kOptional);
    IdTable ids("unit");
    for (const Field& record : listed_records(table, path)) {
      system_.fleet.push_back(
          {declare_listed(record, ids),
           unit_type(table.has("type") ? record.at("type").id() : std::string(kPlainUnitType)),
           StationIndex(table.has("home") ? station_named(record.at("home"))
                                          : system_.fleet.size() % system_.stations.size())});
    }
    if (!table.has("type")) assumptions_.emplace_back("With no column \"type\", units are alike.");
    if (!table.has("home")) {
      assumptions_.emplace_back("With no column \"home\", units are dealt to stations in turn.");
    }
  }

  // Without a list of units, the roster is that list too.
  void read_roster_file(const std::filesystem::path& path) {
    if (system_.stations.empty()) {
      throw InputError("--roster: units need stations to be based at. Add --stations", "--roster");
    }
    Findings findings;
    Roster roster = read_roster(*open_from_disk("roster", path), path_text(path), findings);
    const bool is_fleet = system_.fleet.empty();
    std::size_t homeless = 0;
    for (RosteredUnit& unit : roster.units) {
      if (unit.shifts.empty()) continue;
      if (is_fleet && unit.type.empty()) unit.type = kPlainUnitType;
      if (!unit.type.empty()) unit.type = system_.unit_types[unit_type(unit.type)];
      std::optional<std::size_t> home;
      if (!station_ids_.match(unit.home)) home = station_names_.match(unit.home);
      if (is_fleet && unit.home.empty()) home = homeless++ % system_.stations.size();
      if (home) unit.home = system_.stations[StationIndex(*home)].id;
    }
    apply_roster(roster, system_, findings);
    findings.throw_if_failed();
    if (homeless > 0)
      assumptions_.emplace_back("Units without a home are dealt to stations in turn.");
    for (const std::string& doubt : findings.warning_messages())
      assumptions_.push_back(as_sentence(doubt));
  }

  void assume_units() {
    const UnitTypeIndex type = unit_type(std::string(kPlainUnitType));
    for (const StationIndex station : system_.stations.indices()) {
      if (system_.stations[station].capacity == 0U) continue;
      system_.fleet.push_back({fmt::format("U{}", system_.fleet.size() + 1), type, station});
    }
    if (system_.fleet.empty()) return;
    assumptions_.emplace_back(kAssumedFleet);
  }

  UnitTypeIndex unit_type(const std::string& name) {
    if (const std::optional<std::size_t> known = unit_types_.find(name)) {
      return UnitTypeIndex(*known);
    }
    unit_types_.add(name, system_.unit_types.size());
    return system_.unit_types.add(name);
  }

  [[nodiscard]] std::size_t station_named(const Field& home) const {
    const std::optional<std::size_t> by_name = station_names_.match(home.text());
    return by_name && !station_ids_.match(home.text()) ? *by_name : station_ids_.resolve(home);
  }

  std::vector<std::string>& assumptions_;
  System system_;
  std::optional<Region> region_;  // That of the first list.
  CodeTable unit_types_;
  IdTable station_ids_{"station"};
  IdTable station_names_{"station"};
};

}  // namespace

System read_site_lists(const SiteLists& lists, std::vector<std::string>& assumptions) {
  return SiteListReader(assumptions).read(lists);
}

}  // namespace sortie::formats
