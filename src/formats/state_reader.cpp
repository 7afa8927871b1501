#include "formats/state_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/call_needs.hpp"
#include "formats/crew_fields.hpp"
#include "formats/hospital_reports.hpp"
#include "formats/limits.hpp"
#include "formats/old_position.hpp"
#include "formats/region.hpp"
#include "formats/state_clock.hpp"
#include "model/id_order.hpp"
#include "text/file.hpp"
#include "text/id_table.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

// The text of a member, or nothing if the record is too broken to have one.
std::string label_of(const Field& record, std::string_view name) {
  std::string label;
  Findings().attempt([&] { label = record.at(name).id(); });
  return label;
}

// Every time in the records that can be read.
std::vector<Timestamp> times_in(const StateRecords& records) {
  std::vector<Timestamp> times;
  const auto collect = [&](const Field& record, std::string_view name) {
    if (!record.is_object()) return;
    Findings().attempt([&] {
      if (const std::optional<Field> field = record.find(name))
        times.push_back(read_timestamp(*field));
    });
  };
  for (const Field& unit : records.units) {
    collect(unit, "since");
    collect(unit, "position_time");
  }
  for (const Field& call : records.calls) collect(call, "received");
  return times;
}

class StateReader {
 public:
  StateReader(const System& system, const SiteCodes& codes, Findings& findings)
      : system_(system), codes_(codes), findings_(findings), region_(Region::served_by(system)) {}

  LoadedState read(const Field& root) {
    root.warn_of_typos({"format", "time", "event", "units", "calls", "hospitals"}, findings_);
    StateRecords records{root, {}, {}};
    // Faults of the lists are told after those of the head.
    Findings lists;
    const bool has_units =
        lists.attempt([&] { records.units = root.at("units").items(limits::kUnits); });
    const bool has_calls = lists.attempt([&] {
      if (const std::optional<Field> calls = root.find("calls"))
        records.calls = calls->items(limits::kCalls);
    });
    read_head(records);
    std::ranges::copy(lists.errors, std::back_inserter(findings_.errors));
    if (has_units) findings_.attempt([&] { read_units(records.units); });
    if (has_calls) findings_.attempt([&] { read_calls(records.calls); });
    Findings reports;
    reports.attempt([&] {
      if (const std::optional<Field> hospitals = root.find("hospitals"))
        records.hospitals = hospitals->items(limits::kHospitals);
    });
    std::ranges::copy(reports.errors, std::back_inserter(findings_.warnings));
    read_hospital_reports(system_, records.hospitals, state_, findings_);
    return result();
  }

  LoadedState read(const StateRecords& records) {
    read_head(records);
    findings_.attempt([&] { read_units(records.units); });
    findings_.attempt([&] { read_calls(records.calls); });
    read_hospital_reports(system_, records.hospitals, state_, findings_);
    return result();
  }

 private:
  // The unit or call that the event is about.
  struct Subject {
    Field reference;
    std::string id;
  };

  LoadedState result() {
    needs_.link(state_, findings_);
    sort_by_id(state_);
    return {std::move(state_), time_, clock_ ? clock_->local_time() : time_,
            findings_.warning_messages()};
  }

  void read_head(const StateRecords& records) {
    findings_.attempt([&] { read_time(records); });
    findings_.attempt([&] { read_event(records.head.at("event")); });
  }

  void read_time(const StateRecords& records) {
    const Field field = records.head.at("time");
    time_ = read_timestamp(field);
    const bool is_settled = records.is_time_given_apart && time_.utc_offset;
    const std::vector<Timestamp> other_times =
        is_settled ? std::vector<Timestamp>() : times_in(records);
    const StateClock& clock = clock_.emplace(time_, other_times, codes_.time_zone);
    state_.now = clock.local_time().time_of_week();
    for (const std::string& doubt : clock.doubts(region_.centre().longitude())) {
      findings_.warnings.push_back(field.error(doubt));
    }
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
      if (kept.find(id) ||
          (status != "at_station" && status != "to_station" && status != "on_break"))
        continue;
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
    record.warn_of_typos(
        {"id", "type", "status", "lat", "lon", "station", "since", "job", "position_time",
         "turns_out", "home", "shift_start", "shift_end", "relieved", "break"},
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
    read_crew(record, unit);
    // Such a crew could never be counted on.
    if (unit.status == UnitStatus::kOffDuty && !(unit.duty.shift_start < Seconds::infinite()))
      return;
    record_.attempt([&] { read_whereabouts(record, unit); });
    if (unit.has_job() || unit.status == UnitStatus::kOnBreak)
      unit.since = read_status_start(record);
    if (unit.has_job()) record_.attempt([&] { read_job(record.at("job"), unit); });
    if (!record_.errors.empty()) return;
    if (unit.status == UnitStatus::kAtStation) read_arrival(record, unit);
    if (unit.status == UnitStatus::kToScene) read_turnout(record, unit);
    if (unit.status == UnitStatus::kOnBreak) end_break_if_over(unit);
    check_position_age(record, unit);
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

  void read_crew(const Field& record, Unit& unit) {
    if (!clock_) return;
    const std::optional<std::size_t> listed = fleet_.find(unit.id);
    const auto roster =
        listed ? std::span(system_.fleet[*listed].shifts) : std::span<const Shift>();
    CrewReader(stations_, *clock_, state_.now, record_).read(record, roster, unit);
  }

  // A crew is available once its time is up, whether or not it has said so yet.
  void end_break_if_over(Unit& unit) const {
    if (!unit.duty.meal || unit.since + unit.duty.meal->duration > state_.now) return;
    unit.status = UnitStatus::kAtStation;
    unit.since += unit.duty.meal->duration;
    unit.duty.meal.reset();
  }

  // A crew that rests needs no more than a station, a position or a home.
  void read_resting_place(const Field& record, Unit& unit) {
    std::optional<StationIndex> station =
        unit.status == UnitStatus::kOffDuty ? unit.home : std::nullopt;
    if (!station && record.find("station"))
      doubt([&] { station = StationIndex(stations_.resolve(record.at("station"))); });
    if (!station && record.find("lat"))
      doubt([&] { station = system_.nearest_station(read_location(record)); });
    if (!station) station = unit.home;
    if (!station) record.fail(R"(nothing says where the crew is. Give its "home" or "station")");
    unit.station = *station;
    unit.position = system_.stations[*station].location;
  }

  void read_whereabouts(const Field& record, Unit& unit) {
    if (unit.is_resting()) return read_resting_place(record, unit);
    if (unit.has_station()) unit.station = StationIndex(stations_.resolve(record.at("station")));
    const bool is_implied =
        unit.status == UnitStatus::kAtStation && !record.find("lat") && !record.find("lon");
    unit.position = is_implied ? system_.stations[unit.station].location : read_location(record);
  }

  // It only keeps a crew from being moved again too soon, so one that cannot be read is left
  // unknown.
  void read_arrival(const Field& record, Unit& unit) {
    if (const std::optional<Seconds> age = read_age(record, "since", "It is ignored")) {
      unit.since = state_.now - *age;
    }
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

  // A parked unit sends no positions, so its own is in doubt only if it is old and elsewhere.
  void check_position_age(const Field& record, Unit& unit) {
    const bool was_parked = is_parked(unit);
    const std::size_t earlier_warnings = record_.warnings.size();
    const std::optional<Seconds> age = read_age(record, "position_time", "The position is used");
    while (was_parked && record_.warnings.size() > earlier_warnings) record_.warnings.pop_back();
    if (!age || *age <= codes_.stale_position) return;
    const std::optional<std::string> place = reckon_position(system_, unit, *age, state_.now);
    if (was_parked && !place) return;
    record_.warnings.push_back(
        record.at("position_time")
            .error(fmt::format("the position is stale, {} old{}. Check where the unit is",
                               span_text(*age),
                               place ? ", so the unit is taken to be " + *place : "")));
  }

  [[nodiscard]] CallTypeIndex read_call_type(const Field& record) const {
    return CallTypeIndex(codes_.call_type.resolve(record.at("type"), call_types_));
  }

  void read_job(const Field& job, Unit& unit) {
    job.warn_of_typos(
        {"type", "lat", "lon", "hospital", "call", "received", "reassigned", "attended_by"},
        record_);
    unit.job.type = read_call_type(job);
    unit.job.scene = read_location(job);
    if (const std::optional<Field> hospital = job.find("hospital")) {
      unit.job.hospital = HospitalIndex(hospitals_.resolve(*hospital));
    }
    const bool may_be_recalled = system_.diversion && unit.status == UnitStatus::kToScene;
    needs_.read_job_call(job, may_be_recalled ? read_job_receipt(job) : std::nullopt, unit,
                         record_);
  }

  // A call whose age is in doubt keeps its unit.
  std::optional<Seconds> read_job_receipt(const Field& job) {
    if (!job.find("call")) return std::nullopt;
    constexpr std::string_view kOutcome = "The unit is not diverted";
    const std::optional<Seconds> age = read_age(job, "received", kOutcome);
    if (age && *age <= kWeek) return state_.now - *age;
    if (age || !job.find("received")) {
      record_.warnings.push_back(job.error(
          fmt::format("\"received\" is {}. {}", age ? "over a week ago" : "missing", kOutcome)));
    }
    return std::nullopt;
  }

  void read_calls(const std::vector<Field>& records) {
    read_records(records, "call", event_call_,
                 [&](const Field& record, const std::string& id, bool is_subject) {
                   read_call(record, id, is_subject);
                 });
    if (state_.calls.size() <= limits::kCalls) return;
    records.back().fail(
        fmt::format("the calls have {} needs, more than the limit of {}. List fewer",
                    state_.calls.size(), limits::kCalls));
  }

  void read_call(const Field& record, const std::string& id, bool is_subject) {
    record.warn_of_typos(
        {"id", "type", "lat", "lon", "received", "needs", "reassigned", "attended_by"}, record_);
    Call call{.id = id, .received = state_.now};
    record_.attempt([&] { call.type = read_call_type(record); });
    record_.attempt([&] { call.location = read_location(record); });
    call.received = read_received(record, is_subject);
    if (!record_.errors.empty()) return;
    std::vector<Call> needs = needs_.waiting_needs(record, std::move(call), record_);
    if (is_subject && !needs.empty())
      state_.event = CallEvent{CallIndex(state_.calls.size()), needs.size()};
    for (Call& need : needs) state_.calls.add(std::move(need));
  }

  [[nodiscard]] Location read_location(const Field& record) const {
    const Coordinates position = read_coordinates(record);
    const Location location = position.location();
    if (!region_.contains(location)) record.fail(region_.complaint(position));
    return location;
  }

  // Empty if the time is absent or unreadable. No fault in a time is more than a warning, since a
  // call still waits and a unit is still busy, whatever a clock says.
  std::optional<Seconds> read_age(const Field& record, std::string_view name,
                                  std::string_view if_unreadable) {
    try {
      const std::optional<Field> field = record.find(name);
      if (!field || !clock_) return std::nullopt;
      const StateClock::Age age = clock_->age_of(read_timestamp(*field));
      if (age.doubt) record_.warnings.push_back(field->error(*age.doubt));
      return age.span;
    } catch (const InputError& error) {
      record_.warnings.emplace_back(fmt::format("{} {}", as_sentence(error.what()), if_unreadable),
                                    error.path());
      return std::nullopt;
    }
  }

  // The age of a time that the record should have, for which one over a week is `if_ancient`.
  Seconds read_needed_age(const Field& record, std::string_view name, Seconds if_ancient) {
    if (!record.find(name)) {
      record_.warnings.push_back(
          record.error(fmt::format("\"{}\" is missing, and is taken to be now", name)));
    }
    const Seconds age = read_age(record, name, "It is taken to be now").value_or(Seconds{});
    if (age <= kWeek) return age;
    record_.warnings.push_back(record.at(name).error(fmt::format(
        "{} before the state's time, which is over a week, and is taken to be {}. Check the date",
        span_text(age), if_ancient > Seconds{} ? span_text(if_ancient) + " ago" : "now")));
    return if_ancient;
  }

  // A unit that seems to have been busy for days counts as stuck, so that no call waits for it.
  Seconds read_status_start(const Field& record) {
    return state_.now - read_needed_age(record, "since", kWeek);
  }

  // A call that seems to have waited for days must not go ahead of those that truly have waited.
  Seconds read_received(const Field& record, bool is_subject) {
    if (is_subject && !record.find("received")) return state_.now;
    return state_.now - read_needed_age(record, "received", Seconds{});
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
  NeedsReader needs_{system_, codes_, call_types_};
  Timestamp time_;
  std::optional<StateClock> clock_;  // Empty if the state's time is at fault.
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
  static const std::vector<std::string> kNames{
      "at_station",  "to_station",  "free",     "to_scene", "on_scene",
      "to_hospital", "at_hospital", "on_break", "off_duty", "out_of_service"};
  return kNames;
}

}  // namespace sortie::formats
