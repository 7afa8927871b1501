#include "formats/crew_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/lenient.hpp"
#include "model/crews.hpp"

namespace sortie::formats {
namespace {

constexpr Seconds kUsualBreak{1800};
// A shift that ended longer ago is more likely yesterday's record than a crew that is still out.
constexpr Seconds kLongestOvertime = 8 * kHour;

// A shift's bare time of day that is further past than this is tomorrow's.
constexpr Seconds kUsualOvertime = 3 * kHour;

}  // namespace

// A bare time of day is the first such moment that is later than `after`.
Timestamp CrewReader::read_time(const Field& field, Seconds after) const {
  const std::optional<Seconds> of_day = parse_time_of_day(field.text());
  if (!of_day) {
    const Timestamp time = read_timestamp(field);
    if (clock_.is_on_other_clock(time)) {
      findings_.warnings.push_back(
          field.error(R"(it has a UTC offset and the state's time has none, so it may be hours )"
                      R"(out. Set "timezone" in the system file)"));
    }
    return time;
  }
  // No clock is changed by so much that this day is not early enough.
  const Seconds day = kDay * (std::floor(after / kDay) - 2);
  Timestamp time = Timestamp{clock_.local_time().wall_clock}.plus(day + *of_day - now_);
  time.wall_clock = std::chrono::round<std::chrono::seconds>(time.wall_clock);
  constexpr Seconds kRounding{0.001};
  while (now_ + clock_.time_until(time) <= after + kRounding) time = time.plus(kDay);
  return time;
}

Seconds CrewReader::moment_of(const Field& field, const Timestamp& time) const {
  const Seconds ahead = clock_.time_until(time);
  if (ahead > 2 * kWeek)
    field.fail(fmt::format("{} after the state's time. Check the date", span_text(ahead)));
  if (ahead + kLongestOvertime < Seconds{})
    field.fail(
        fmt::format("{} before the state's time. Check the date", span_text(Seconds{} - ahead)));
  return now_ + ahead;
}

// Bare times of day are taken to lie in the day that ends with the shift.
void CrewReader::read_window(const Field& record, Seconds shift_end, Break& meal) const {
  const Field from = record.at("from");
  const Field until = record.at("until");
  const Seconds closes =
      moment_of(until, read_time(until, shift_end < Seconds::infinite() ? shift_end - kDay
                                                                        : now_ - kLongestOvertime));
  // A window may well have opened long ago.
  const Seconds opens =
      now_ + std::max(clock_.time_until_first(read_time(from, closes - kDay)), -2 * kWeek);
  if (closes < opens) until.fail("the window closes before it opens. Check both times");
  meal.from = opens;
  meal.until = closes;
}

Break CrewReader::read_break(const Field& record, const Unit& unit) const {
  if (!record.is_object()) record.fail(R"(give an object with "from", "until" and "duration_s")");
  record.warn_of_typos({"from", "until", "duration_s"}, findings_);
  Break meal{now_, now_, kUsualBreak};
  if (unit.status != UnitStatus::kOnBreak) {
    read_window(record, unit.duty.shift_end, meal);
  } else if (record.find("from")) {
    read_or_warn(record, "until", "The window is ignored", findings_,
                 [&](const Field& /*until*/) { read_window(record, unit.duty.shift_end, meal); });
  }
  if (!record.find("duration_s"))
    findings_.warnings.push_back(
        record.error(R"("duration_s" is missing, and is taken to be 1800)"));
  read_or_warn(record, "duration_s", "It is taken to be 1800", findings_, [&](const Field& field) {
    meal.duration = Seconds(field.number(60, kDay.value()));
  });
  return meal;
}

void CrewReader::read_shift_end(const Field& field, std::span<const Shift> roster,
                                Unit& unit) const {
  Duty& duty = unit.duty;
  const bool is_to_come = unit.status == UnitStatus::kOffDuty;
  const Timestamp time = read_time(field, is_to_come ? duty.shift_start : now_ - kUsualOvertime);
  const Seconds end = moment_of(field, time);
  if (is_to_come && end <= duty.shift_start)
    field.fail("the shift ends before it starts. Check both times");
  duty.shift_end = end;
  // A roster goes by the clock on the wall, which may be changed meanwhile.
  duty.is_relieved = is_relieved_at(roster, clock_.on_wall(time).time_of_week());
  // Early in a shift of 24 hours, this guess would keep the unit from every call.
  if (end <= now_ && parse_time_of_day(field.text())) {
    findings_.warnings.push_back(field.error(
        fmt::format("the shift is taken to have ended {} ago. Give the date if it ends tomorrow",
                    span_text(now_ - end))));
  }
  if (!unit.home) {
    findings_.warnings.push_back(
        field.error(R"(the unit has no "home", so its crew is not sent there. Give one)"));
  }
}

void CrewReader::read_shift(const Field& record, std::span<const Shift> roster, Unit& unit) const {
  Duty& duty = unit.duty;
  if (unit.status == UnitStatus::kOffDuty) {
    if (!record.find("shift_start")) {
      findings_.warnings.push_back(record.error(
          R"("shift_start" is missing, so the crew is not counted on. Give it, or the status "out_of_service")"));
    }
    read_or_warn(record, "shift_start", "The crew is not counted on", findings_,
                 [&](const Field& field) {
                   duty.shift_start = moment_of(field, read_time(field, now_ - kUsualOvertime));
                 });
    if (!(duty.shift_start < Seconds::infinite())) return;
  }
  read_or_warn(record, "shift_end", "The shift is taken to go on", findings_,
               [&](const Field& field) { read_shift_end(field, roster, unit); });
  if (duty.ends()) {
    read_or_warn(record, "relieved", "It is ignored", findings_,
                 [&](const Field& field) { duty.is_relieved = field.flag(); });
  }
}

void CrewReader::read(const Field& record, std::span<const Shift> roster, Unit& unit) const {
  read_or_warn(record, "home", "It is ignored", findings_,
               [&](const Field& field) { unit.home = StationIndex(stations_.resolve(field)); });
  read_shift(record, roster, unit);
  const bool is_on_break = unit.status == UnitStatus::kOnBreak;
  read_or_warn(record, "break",
               is_on_break ? "The break is taken to last 30 min" : "No break is planned", findings_,
               [&](const Field& field) { unit.duty.meal = read_break(field, unit); });
  if (!is_on_break || unit.duty.meal) return;
  if (!record.find("break"))
    findings_.warnings.push_back(
        record.error(R"("break" is missing, so it is taken to last 30 min)"));
  unit.duty.meal = {now_, now_, kUsualBreak};
}

void add_crew_json(const System& system, const Unit& unit,
                   const std::function<Json(Seconds)>& moment_json, Json& record) {
  if (!unit.has_hours()) return;
  const Duty& duty = unit.duty;
  if (unit.home) record.add("home", system.stations[*unit.home].id);
  if (unit.status == UnitStatus::kOffDuty && duty.shift_start < Seconds::infinite())
    record.add("shift_start", moment_json(duty.shift_start));
  if (duty.ends()) {
    record.add("shift_end", moment_json(duty.shift_end));
    record.add("relieved", duty.is_relieved);
  }
  if (!duty.meal) return;
  record.add("break",
             Json::object({{"from", moment_json(duty.meal->from)},
                           {"until", moment_json(duty.meal->until)},
                           {"duration_s", Json::rounded(duty.meal->duration.value(), 6)}}));
}

}  // namespace sortie::formats
