#include "render/html_map.hpp"

#include "study/scoring.hpp"

namespace sortie::render {
namespace {

constexpr int kKilometreDecimals = 2;

}  // namespace

MapWriter::MapWriter(const System& system)
    : system_(system), map_(system.stations.front().location) {}

Json MapWriter::places() const {
  Json stations = Json::array();
  for (const Station& station : system_.stations)
    stations.push(place(station.id, station.location));
  Json hospitals = Json::array();
  for (const Hospital& hospital : system_.hospitals) {
    hospitals.push(place(hospital.id, hospital.location));
  }
  Json zones = Json::array();
  for (const Zone& zone : system_.zones) zones.push(place(zone.id, zone.centre));
  Json units = Json::array();
  for (const FleetUnit& unit : system_.fleet) {
    units.push(Json::object({{"id", unit.id}, {"type", system_.unit_types[unit.type]}}));
  }
  return Json::object(
      {{"stations", stations}, {"hospitals", hospitals}, {"zones", zones}, {"units", units}});
}

Json MapWriter::portrait(const Portrait& portrait) const {
  Json calls = Json::array();
  Json late = Json::array();
  for (const ZoneCount& count : portrait.zones) {
    calls.push(count.calls);
    late.push(count.late);
  }
  Json stations = Json::array();
  for (const StationIndex station : portrait.stations) stations.push(station.value());
  return Json::object({{"stations", stations},
                       {"calls", calls},
                       {"late", late},
                       {"replay", portrait.replay ? replay(*portrait.replay) : Json()}});
}

Json MapWriter::place(const std::string& id, const Location& location) const {
  const MapPoint point = map_.project(location);
  return Json::object({{"id", id},
                       {"x", Json::rounded(point.east, kKilometreDecimals)},
                       {"y", Json::rounded(point.north, kKilometreDecimals)}});
}

void MapWriter::push_position(Json& array, const Location& location) const {
  const MapPoint point = map_.project(location);
  array.push(Json::rounded(point.east, kKilometreDecimals));
  array.push(Json::rounded(point.north, kKilometreDecimals));
}

// Records are arrays, to keep the file small. Times count from the replay's start.
Json MapWriter::replay(const Replay& replay) const {
  const auto time = [&](Seconds moment) {
    return Json::rounded((moment - replay.start).value(), 0);
  };
  Json legs = Json::array();
  for (const Leg& leg : replay.legs) {
    Json& record = legs.push(Json::array());
    record.push(replay.units[leg.unit]);
    record.push(static_cast<int>(leg.status));
    record.push(time(leg.start));
    push_position(record, leg.from);
    if (leg.to == leg.from) continue;
    record.push(time(leg.end));
    push_position(record, leg.to);
  }
  IndexedVector<CallTypeIndex, std::size_t> scored(system_.call_types.size(), 0);
  std::size_t place = 0;
  for (const CallTypeIndex type : scored_types(system_)) scored[type] = place++;
  Json calls = Json::array();
  for (const Outcome& call : replay.calls) {
    Json& record = calls.push(Json::array());
    record.push(scored[call.type]);
    for (const Seconds moment : {call.received, call.dispatched, call.reached}) {
      record.push(time(moment));
    }
    record.push(is_late(system_, call) ? 1 : 0);
    push_position(record, call.location);
    if (!call.plan && !call.lost_unit) continue;
    Json& more = record.push(Json::object());
    if (call.plan) {
      more.add("call", call.first_need.value());
      if (!system_.call_types[call.type].transports())
        more.add("responder", replay.units[call.unit.value()]);
    }
    if (const std::optional<LostUnit>& lost = call.lost_unit) {
      more.add("lost", Json::object({{"unit", replay.units[lost->unit]},
                                     {"sent", time(lost->dispatched)},
                                     {"recalled", time(lost->recalled)},
                                     {"swap", lost->by_swap}}));
    }
  }
  return Json::object({{"start", replay.start.value()},
                       {"length", time(replay.end)},
                       {"legs", legs},
                       {"calls", calls}});
}

}  // namespace sortie::render
