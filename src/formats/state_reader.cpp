#include "formats/state_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/limits.hpp"
#include "formats/region.hpp"
#include "model/id_order.hpp"
#include "text/file.hpp"
#include "text/id_table.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

// Clocks in vehicles and servers differ by this much without anything being wrong.
constexpr Seconds kClockSkew{300};

Timestamp read_timestamp(const Field& field) {
  const std::optional<Timestamp> time = parse_timestamp(field.text());
  if (!time) {
    field.fail(
        fmt::format("{} is not an ISO 8601 date and time. Write it as "
                    "2026-03-06T18:04:12-03:00",
                    in_quotes(field.text())));
  }
  return *time;
}

// The text of a member, or nothing if the record is too broken to have one.
std::string label_of(const Field& record, std::string_view name) {
  std::string label;
  Findings().attempt([&] { label = record.at(name).id(); });
  return label;
}

class StateReader {
 public:
  StateReader(const System& system, const SiteCodes& codes, Findings& findings)
      : system_(system), codes_(codes), findings_(findings), region_(Region::served_by(system)) {}

  LoadedState read(const Field& root) {
    root.warn_of_typos({"format", "time", "event", "units", "calls"}, findings_);
    read_head(root);
    findings_.attempt([&] { read_units(root.at("units").items(limits::kUnits)); });
    findings_.attempt([&] {
      const std::optional<Field> calls = root.find("calls");
      read_calls(calls ? calls->items(limits::kCalls) : std::vector<Field>());
    });
    return result();
  }

  LoadedState read(const StateRecords& records) {
    read_head(records.head);
    findings_.attempt([&] { read_units(records.units); });
    findings_.attempt([&] { read_calls(records.calls); });
    return result();
  }

 private:
  // The unit or call that the event is about.
  struct Subject {
    Field reference;
    std::string id;
  };

  LoadedState result() {
    sort_by_id(state_);
    return {std::move(state_), time_.value_or(Timestamp{}), findings_.warning_messages()};
  }

  void read_head(const Field& root) {
    findings_.attempt([&] { time_ = read_timestamp(root.at("time")); });
    state_.now = time_.value_or(Timestamp{}).time_of_week();
    findings_.attempt([&] { read_event(root.at("event")); });
  }

  void read_event(const Field& event) {
    const auto subject = [&](std::string_view name) {
      return Subject{event.at(name), event.at(name).id()};
    };
    const std::size_t kind = event.at("kind").keyword({"call", "unit_free", "review"}, "kind");
    if (kind == 0) event_call_ = subject("call");
    if (kind == 1) event_unit_ = subject("unit");
  }

  // Runs `read` on each record. Its faults are errors for the event's subject, else warnings.
  template <typename Read>
  void read_records(const std::vector<Field>& records, std::string_view noun,
                    const std::optional<Subject>& subject, const Read& read) {
    IdTable listed(noun);
    for (const Field& record : records) {
      const std::string id = label_of(record, "id");
      const bool is_first = id.empty() || listed.add(id);
      const bool is_subject = subject && subject->id == id && is_first;
      record_ = {};
      record_.attempt([&] {
        const Field id_field = record.at("id");
        if (!is_first) id_field.fail("the id is used by an earlier record too. List each once");
        read(record, id_field.id(), is_subject);
      });
      report(id.empty() ? fmt::format("A {}", noun) : fmt::format("The {} {}", noun, printable(id)),
             is_subject, is_first);
    }
    if (subject && !listed.find(subject->id)) subject->reference.fail(listed.unknown(subject->id));
  }

  void report(const std::string& name, bool is_subject, bool is_first) {
    for (const InputError& error : record_.errors) {
      if (is_subject) {
        findings_.errors.push_back(error);
      } else {
        findings_.warnings.emplace_back(
            fmt::format("{} is left out{}: {}", name, is_first ? "" : " as a repeat", error.what()),
            error.path());
      }
    }
    if (!record_.errors.empty()) return;
    for (const InputError& warning : record_.warnings) {
      findings_.warnings.emplace_back(fmt::format("{} is kept: {}", name, warning.what()),
                                      warning.path());
    }
  }

  void read_units(const std::vector<Field>& records) {
    // If two records of a unit disagree, it may be busy, and must get no order.
    std::map<std::string, std::set<std::string>> statuses;
    for (const Field& record : records) statuses[label_of(record, "id")].insert(status_of(record));
    read_records(records, "unit", event_unit_,
                 [&](const Field& record, const std::string& id, bool is_subject) {
                   if (statuses[id].size() > 1) {
                     record.at("id").fail("listed again with another status. List each once");
                   }
                   read_unit(record, id, is_subject);
                 });
    if (state_.units.size() < records.size()) hold_places(records);
  }

  // A unit that is left out gets no order, but still takes its place at a station.
  void hold_places(const std::vector<Field>& records) {
    std::set<std::pair<std::string, std::size_t>> counted;
    const IdTable kept("unit", state_.units);
    for (const Field& record : records) {
      const std::string id = label_of(record, "id");
      const std::string status = status_of(record);
      if (kept.find(id) || (status != "at_station" && status != "to_station")) continue;
      const std::optional<std::size_t> station = stations_.match(label_of(record, "station"));
      if (station && (id.empty() || counted.emplace(id, *station).second)) {
        state_.held_places.emplace_back(*station);
      }
    }
  }

  // In the form of status_names(), though it may be none of them.
  [[nodiscard]] std::string status_of(const Field& record) const {
    const std::string status = label_of(record, "status");
    const std::optional<std::size_t> coded = codes_.status.find(status);
    return coded ? status_names()[*coded] : keyword_form(status);
  }

  void read_unit(const Field& record, const std::string& id, bool is_subject) {
    record.warn_of_typos({"id", "type", "status", "lat", "lon", "station", "since", "job",
                          "position_time", "turns_out"},
                         record_);
    const Field status_field = record.at("status");
    const std::optional<std::size_t> coded = codes_.status.find(status_field.text());
    const std::size_t status = coded ? *coded : status_field.keyword(status_names(), "status");
    if (is_subject && status > static_cast<std::size_t>(UnitStatus::kFree)) {
      status_field.fail(
          fmt::format("the event says that {} is free, but its status is {}. Set the "
                      "status to \"free\", or send another event",
                      in_quotes(id), status_names()[status]));
    }
    if (status + 1 == status_names().size()) return;

    Unit unit{.id = id, .status = static_cast<UnitStatus>(status)};
    record_.attempt([&] { read_unit_type(record, unit); });
    record_.attempt([&] { read_whereabouts(record, unit); });
    if (unit.is_busy()) {
      record_.attempt([&] { unit.since = read_moment(record, "since"); });
      record_.attempt([&] { read_job(record.at("job"), unit); });
    }
    if (!record_.errors.empty()) return;
    check_position_age(record, unit.status);
    if (unit.status == UnitStatus::kAtStation) read_arrival(record, unit);
    if (unit.status == UnitStatus::kToScene) read_turnout(record, unit);
    if (is_subject) unit.status = UnitStatus::kFree;
    const UnitIndex index = state_.units.add(std::move(unit));
    if (is_subject) state_.event = UnitFreeEvent{index};
  }

  void read_unit_type(const Field& record, Unit& unit) const {
    const std::optional<std::size_t> listed = fleet_.find(unit.id);
    if (listed) unit.home = system_.fleet[*listed].home;
    unit.type = listed && !record.find("type")
                    ? system_.fleet[*listed].type
                    : UnitTypeIndex(codes_.unit_type.resolve(record.at("type"), unit_types_));
  }

  void read_whereabouts(const Field& record, Unit& unit) const {
    if (unit.has_station()) unit.station = StationIndex(stations_.resolve(record.at("station")));
    const bool is_implied =
        unit.status == UnitStatus::kAtStation && !record.find("lat") && !record.find("lon");
    unit.position = is_implied ? system_.stations[unit.station].location : read_location(record);
  }

  // It only keeps a crew from being moved again too soon, so one that cannot be read is left
  // unknown.
  void read_arrival(const Field& record, Unit& unit) const {
    Findings().attempt([&] {
      const std::optional<Field> since = record.find("since");
      if (since && time_)
        unit.since = state_.now - std::max(time_->since(read_timestamp(*since)), Seconds{});
    });
  }

  // Unless the record says, a unit that is still beside a station has yet to move off.
  void read_turnout(const Field& record, Unit& unit) {
    constexpr double kBesideKm = 0.1;
    if (state_.now >= unit.since + system_.travel.turnout) return;
    unit.turns_out = std::ranges::any_of(system_.stations, [&](const Station& station) {
      return distance_km(station.location, unit.position) <= kBesideKm;
    });
    doubt([&] {
      if (const std::optional<Field> field = record.find("turns_out"))
        unit.turns_out = field->flag();
    });
  }

  // Runs a step whose faults are only warnings, since the record can do without it.
  template <typename Step>
  void doubt(const Step& step) {
    Findings doubts;
    doubts.attempt(step);
    record_.warnings.insert(record_.warnings.end(), doubts.errors.begin(), doubts.errors.end());
  }

  // An old position is still the best there is, so the unit stays. A parked unit's does not age.
  void check_position_age(const Field& record, UnitStatus status) {
    const bool is_parked = status == UnitStatus::kAtStation || status == UnitStatus::kOnScene ||
                           status == UnitStatus::kAtHospital;
    if (is_parked || !time_) return;
    doubt([&] {
      const std::optional<Field> field = record.find("position_time");
      const Seconds age = field ? time_->since(read_timestamp(*field)) : Seconds{};
      if (age <= codes_.stale_position) return;
      field->fail(fmt::format("the position is stale, {:.1f} min old. Check where the unit is",
                              age / kMinute));
    });
  }

  [[nodiscard]] CallTypeIndex read_call_type(const Field& record) const {
    return CallTypeIndex(codes_.call_type.resolve(record.at("type"), call_types_));
  }

  void read_job(const Field& job, Unit& unit) {
    job.warn_of_typos({"type", "lat", "lon", "hospital"}, record_);
    unit.job.type = read_call_type(job);
    unit.job.scene = read_location(job);
    if (const std::optional<Field> hospital = job.find("hospital")) {
      unit.job.hospital = HospitalIndex(hospitals_.resolve(*hospital));
    }
  }

  void read_calls(const std::vector<Field>& records) {
    read_records(records, "call", event_call_,
                 [&](const Field& record, const std::string& id, bool is_subject) {
                   read_call(record, id, is_subject);
                 });
  }

  void read_call(const Field& record, const std::string& id, bool is_subject) {
    record.warn_of_typos({"id", "type", "lat", "lon", "received"}, record_);
    Call call{.id = id, .received = state_.now};
    record_.attempt([&] { call.type = read_call_type(record); });
    record_.attempt([&] { call.location = read_location(record); });
    if (!is_subject || record.find("received")) call.received = read_moment(record, "received");
    if (!record_.errors.empty()) return;
    const CallIndex index = state_.calls.add(std::move(call));
    if (is_subject) state_.event = CallEvent{index};
  }

  [[nodiscard]] Location read_location(const Field& record) const {
    const Coordinates position = read_coordinates(record);
    const Location location = position.location();
    if (!region_.contains(location)) record.fail(region_.complaint(position));
    return location;
  }

  Seconds read_moment(const Field& record, std::string_view name) {
    const std::optional<Field> field = record.find(name);
    if (!field) {
      record_.warnings.push_back(
          record.error(fmt::format("\"{}\" is missing, and is taken to be now", name)));
      return state_.now;
    }
    const Timestamp moment = read_timestamp(*field);
    const Seconds age = time_.value_or(moment).since(moment);
    if (age + kClockSkew < Seconds{}) {
      field->fail(fmt::format("{:.0f} min after the state's time. Check the clocks and UTC offsets",
                              -(age / kMinute)));
    }
    if (age > kWeek) field->fail("over a week before the state's time. Check the date");
    return state_.now - std::max(age, Seconds{});
  }

  const System& system_;
  const SiteCodes& codes_;
  Findings& findings_;
  Findings record_;  // Of the record being read.
  Region region_;
  IdTable unit_types_{"unit type", system_.unit_types};
  IdTable call_types_{"call type", system_.call_types};
  IdTable stations_{"station", system_.stations};
  IdTable hospitals_{"hospital", system_.hospitals};
  IdTable fleet_{"unit", system_.fleet};
  std::optional<Timestamp> time_;
  std::optional<Subject> event_call_;
  std::optional<Subject> event_unit_;
  State state_;
};

}  // namespace

std::optional<LoadedState> read_state(const System& system, std::string_view text,
                                      std::string_view source_name, Findings& findings,
                                      const SiteCodes& codes) {
  const std::size_t earlier_errors = findings.errors.size();
  std::optional<LoadedState> loaded;
  findings.attempt([&] {
    check_size(text.size(), limits::kStateBytes, source_name);
    const Json document = parse_json(text, source_name, &findings);
    const Field root(document, source_name);
    root.expect_format("sortie-state/1");
    loaded = StateReader(system, codes, findings).read(root);
  });
  if (findings.errors.size() > earlier_errors) loaded.reset();
  return loaded;
}

std::optional<LoadedState> read_state(const System& system, const StateRecords& records,
                                      Findings& findings, const SiteCodes& codes) {
  const std::size_t earlier_errors = findings.errors.size();
  LoadedState loaded = StateReader(system, codes, findings).read(records);
  if (findings.errors.size() > earlier_errors) return std::nullopt;
  return loaded;
}

const std::vector<std::string>& status_names() {
  static const std::vector<std::string> kNames{"at_station",  "to_station",    "free",
                                               "to_scene",    "on_scene",      "to_hospital",
                                               "at_hospital", "out_of_service"};
  return kNames;
}

}  // namespace sortie::formats
