#include "formats/site_lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "formats/column_words.hpp"
#include "formats/file_opener.hpp"
#include "formats/limits.hpp"
#include "formats/position_cell.hpp"
#include "formats/region.hpp"
#include "formats/roster_file.hpp"
#include "formats/site_codes.hpp"
#include "text/file.hpp"
#include "text/id_table.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

constexpr std::string_view kPlainUnitType = "ambulance";

constexpr std::size_t kMostKeyColumns = 24;

constexpr ListKind kStationList{"stations", "S", limits::kStations, is_named_for_base};
constexpr ListKind kHospitalList{"hospitals", "H", limits::kHospitals, is_named_for_hospital};
constexpr ListKind kZoneList{"zones", "Z", limits::kZones, is_named_for_zone};
constexpr ListKind kUnitList{"units", "U", limits::kUnits, is_named_for_unit};

// "Capacity" may also be of beds or of water, but not at a station.
int rank_as_capacity(const ListTable::Column& column) {
  if (column.name.joined() == "capacity") return 2;
  const auto is_count = [](const std::string& cell) {
    return cell.size() <= 2 && std::ranges::all_of(cell, is_digit);
  };
  return column.name.has({"capac", "kapaz", "bays", "maxunits", "stellpl"}) &&
                 std::ranges::all_of(column.cells, is_count)
             ? 1
             : 0;
}

int rank_as_listed_type(const ListTable::Column& column) {
  if (is_named_for_base(column.name) || column.filled() == 0) return 0;
  if (is_named_for_kind(column.name))
    return column.name.joined() == "type" || is_named_for_unit(column.name) ? 3 : 2;
  return column.name.has({"level", "capab", "class", "categ", "kategor", "niveau", "nivel"}) ? 1
                                                                                             : 0;
}

// "3" for "03", since a spreadsheet drops the zero in one list and not in another.
std::string station_key(std::string_view cell) {
  while (cell.size() > 1 && cell.front() == '0') cell.remove_prefix(1);
  return code_form(cell);
}

// The values of one column of the list of stations, by which other lists may refer to them.
struct StationKeys {
  std::string title;  // Its words, run together.
  std::map<std::string, StationIndex> stations;

  [[nodiscard]] std::size_t known_in(const ListTable::Column& homes) const {
    return static_cast<std::size_t>(std::ranges::count_if(
        homes.cells,
        [&](const std::string& cell) { return stations.contains(station_key(cell)); }));
  }
};

class SiteListReader {
 public:
  explicit SiteListReader(std::vector<std::string>& assumptions) : assumptions_(assumptions) {}

  ListedSite read(const SiteLists& lists) {
    if (lists.stations) read_stations(*lists.stations);
    if (lists.hospitals) {
      ListTable table(*lists.hospitals, kHospitalList, assumptions_);
      for (const ListedPlace& place : read_places(table))
        system_.hospitals.add({place.id, place.location});
    }
    if (lists.zones) read_zones(*lists.zones);
    if (lists.units) read_units(*lists.units);
    if (lists.roster) read_roster_file(*lists.roster);
    if (!lists.units && !lists.roster) assume_units();
    return {std::move(system_), std::move(outlines_)};
  }

 private:
  struct ListedPlace {
    std::size_t row;
    std::string id;
    Location location;
    std::optional<Outline> outline;
  };

  std::vector<ListedPlace> read_places(ListTable& table) {
    std::vector<ListTable::Place> rows = table.places();
    const std::vector<std::optional<std::string>> ids = table.ids();
    std::vector<ListedPlace> places;
    std::vector<Location> locations;
    for (std::size_t row = 0; row < table.size(); ++row) {
      locations.push_back(rows[row].position.location());
      if (const auto& id = ids[row])
        places.push_back({row, *id, locations.back(), std::move(rows[row].outline)});
    }
    if (!region_) region_ = Region::around_most(locations);
    for (std::size_t row = 0; row < table.size(); ++row) {
      if (!region_->contains(locations[row]))
        table.fail(row, region_->complaint(rows[row].position));
    }
    return places;
  }

  void read_stations(const ListFile& file) {
    ListTable table(file, kStationList, assumptions_);
    const ListTable::Column* capacity = table.choose("capacity", rank_as_capacity);
    const ListTable::Column* names = table.name_column();
    const std::vector<ListedPlace> places = read_places(table);
    station_keys_.emplace_back();
    for (const ListedPlace& place : places) {
      Station station{place.id, place.location, {}};
      if (capacity != nullptr && !capacity->cells[place.row].empty()) {
        station.capacity = table.field(place.row, *capacity).count(0, 1'000'000);
      }
      station_keys_.front().stations.try_emplace(station_key(place.id),
                                                 system_.stations.add(std::move(station)));
      station_ids_.add(place.id);
      station_names_.add(names != nullptr && !names->cells[place.row].empty()
                             ? names->cells[place.row]
                             : place.id);
    }
    for (const ListTable::Column& column : table.columns()) {
      if (station_keys_.size() > kMostKeyColumns) break;
      if (&column == capacity || column.distinct() != column.filled()) continue;
      StationKeys& keys = station_keys_.emplace_back(StationKeys{column.name.joined(), {}});
      for (const StationIndex station : system_.stations.indices()) {
        const std::string& cell = column.cells[places[station.value()].row];
        if (!cell.empty()) keys.stations.try_emplace(station_key(cell), station);
      }
    }
  }

  // A zone is a disc, and one that is given as an area gets the disc of the same size.
  void read_zones(const ListFile& file) {
    constexpr double kLargestKm = 500;
    ListTable table(file, kZoneList, assumptions_);
    const ListTable::Column* radii = table.choose("radius_km", [](const ListTable::Column& column) {
      return column.name.joined() == "radiuskm" ? 1 : 0;
    });
    for (ListedPlace& place : read_places(table)) {
      double radius_km =
          place.outline ? std::sqrt(place.outline->area_km2() * std::numbers::inv_pi) : 0;
      if (radii != nullptr && !radii->cells[place.row].empty())
        radius_km = table.field(place.row, *radii).number(0, kLargestKm);
      system_.zones.add({place.id, place.location, std::min(radius_km, kLargestKm)});
      outlines_.add(std::move(place.outline));
    }
    if (std::ranges::none_of(outlines_, &std::optional<Outline>::has_value)) outlines_.clear();
  }

  void read_units(const ListFile& file) {
    if (system_.stations.empty()) {
      throw InputError("--units: units need stations to be based at. Add --stations", "--units");
    }
    ListTable table(file, kUnitList, assumptions_);
    const std::vector<std::optional<std::string>> ids = table.ids();
    const ListTable::Column* types = table.choose("type", rank_as_listed_type);
    const ListTable::Column* homes = table.choose("home", [&](const ListTable::Column& column) {
      if (&column == table.id_column() || &column == types || column.filled() == 0) return 0;
      const bool is_known = keys_for(column).known_in(column) == column.filled();
      if (column.name.has({"home"}) || is_named_for_base(column.name))
        return (is_known ? 4 : 2) + (column.name.has({"home"}) ? 1 : 0);
      // Small numbers would match by chance.
      return is_known && !parse_number(column.cells.front()) ? 1 : 0;
    });
    const StationKeys* keys = homes != nullptr ? &keys_for(*homes) : nullptr;
    std::size_t homeless = 0;
    for (std::size_t row = 0; row < table.size(); ++row) {
      const std::optional<std::string>& id = ids[row];
      if (!id) continue;
      const bool has_home = homes != nullptr && !homes->cells[row].empty();
      system_.fleet.push_back({*id,
                               unit_type(types != nullptr ? table.field(row, *types).id()
                                                          : std::string(kPlainUnitType)),
                               has_home ? station_named(table.field(row, *homes), *keys)
                                        : StationIndex(homeless++ % system_.stations.size())});
    }
    if (types == nullptr) {
      assumptions_.push_back(fmt::format("With no column \"type\", units are alike. {} names one.",
                                         table.flag_for("type")));
    }
    if (homeless > 0) {
      assumptions_.push_back(fmt::format(
          "{} units have no \"home\", and are dealt to stations in turn. {} names the column.",
          homeless, table.flag_for("home")));
    }
  }

  // The column that knows most of the homes. Among equals "Station Index" refers to "Index", and
  // any other to the ids.
  [[nodiscard]] const StationKeys& keys_for(const ListTable::Column& homes) const {
    return *std::ranges::max_element(station_keys_, {}, [&](const StationKeys& keys) {
      return std::pair(keys.known_in(homes),
                       homes.name.joined().ends_with(keys.title) ? keys.title.size() : 0);
    });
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

  [[nodiscard]] StationIndex station_named(const Field& home, const StationKeys& keys) const {
    if (const auto known = keys.stations.find(station_key(home.text()));
        known != keys.stations.end()) {
      const std::optional<std::size_t> exact =
          &keys == station_keys_.data() ? station_ids_.find(home.text()) : std::nullopt;
      return exact ? StationIndex(*exact) : known->second;
    }
    const std::optional<std::size_t> by_name = station_names_.match(home.text());
    return StationIndex(by_name && !station_ids_.match(home.text()) ? *by_name
                                                                    : station_ids_.resolve(home));
  }

  std::vector<std::string>& assumptions_;
  System system_;
  std::optional<Region> region_;  // That of the first list.
  IndexedVector<ZoneIndex, std::optional<Outline>> outlines_;
  std::vector<StationKeys> station_keys_;  // The first is of their ids.
  CodeTable unit_types_;
  IdTable station_ids_{"station"};
  IdTable station_names_{"station"};
};

}  // namespace

ListedSite read_site_lists(const SiteLists& lists, std::vector<std::string>& assumptions) {
  return SiteListReader(assumptions).read(lists);
}

}  // namespace sortie::formats
