#include "report/html_map.hpp"

#include "study/scoring.hpp"

namespace sortie::report {
namespace {

constexpr int kKilometreDecimals = 2;

}  // namespace

MapWriter::MapWriter(const System& system)
    : system_(system), map_(system.stations.front().location) {}

io::Json MapWriter::places() const {
  io::Json stations = io::Json::array();
  for (const Station& station : system_.stations)
    stations.push(place(station.id, station.location));
  io::Json hospitals = io::Json::array();
  for (const Hospital& hospital : system_.hospitals) {
    hospitals.push(place(hospital.id, hospital.location));
  }
  io::Json zones = io::Json::array();
  for (const Zone& zone : system_.zones) zones.push(place(zone.id, zone.centre));
  io::Json units = io::Json::array();
  for (const FleetUnit& unit : system_.fleet) {
    units.push(io::Json::object({{"id", unit.id}, {"type", system_.unit_types[unit.type]}}));
  }
  return io::Json::object(
      {{"stations", stations}, {"hospitals", hospitals}, {"zones", zones}, {"units", units}});
}

io::Json MapWriter::portrait(const Portrait& portrait) const {
  io::Json calls = io::Json::array();
  io::Json late = io::Json::array();
  for (const ZoneCount& count : portrait.zones) {
    calls.push(count.calls);
    late.push(count.late);
  }
  io::Json stations = io::Json::array();
  for (const StationIndex station : portrait.stations) stations.push(station.value());
  return io::Json::object({{"stations", stations},
                           {"calls", calls},
                           {"late", late},
                           {"replay", portrait.replay ? replay(*portrait.replay) : io::Json()}});
}

io::Json MapWriter::place(const std::string& id, const Location& location) const {
  const MapPoint point = map_.project(location);
  return io::Json::object({{"id", id},
                           {"x", io::Json::rounded(point.east, kKilometreDecimals)},
                           {"y", io::Json::rounded(point.north, kKilometreDecimals)}});
}

void MapWriter::push_position(io::Json& array, const Location& location) const {
  const MapPoint point = map_.project(location);
  array.push(io::Json::rounded(point.east, kKilometreDecimals));
  array.push(io::Json::rounded(point.north, kKilometreDecimals));
}

// Records are arrays, to keep the file small. Times count from the replay's start.
io::Json MapWriter::replay(const Replay& replay) const {
  const auto time = [&](Seconds moment) {
    return io::Json::rounded((moment - replay.start).value(), 0);
  };
  io::Json legs = io::Json::array();
  for (const Leg& leg : replay.legs) {
    io::Json& record = legs.push(io::Json::array());
    record.push(leg.unit.value());
    record.push(static_cast<int>(leg.status));
    record.push(time(leg.start));
    push_position(record, leg.from);
    if (leg.to == leg.from) continue;
    record.push(time(leg.end));
    push_position(record, leg.to);
  }
  io::Json calls = io::Json::array();
  for (const Outcome& call : replay.calls) {
    io::Json& record = calls.push(io::Json::array());
    record.push(call.type.value());
    for (const Seconds moment : {call.received, call.dispatched, call.reached}) {
      record.push(time(moment));
    }
    record.push(is_late(system_, call) ? 1 : 0);
    push_position(record, call.location);
  }
  return io::Json::object({{"start", replay.start.value()},
                           {"length", time(replay.end)},
                           {"legs", legs},
                           {"calls", calls}});
}

}  // namespace sortie::report
