#include "formats/crew_fields.hpp"

#include <fmt/format.h>

#include "formats/lenient.hpp"
#include "model/crews.hpp"

namespace sortie::formats {
namespace {

constexpr Seconds kUsualBreak{1800};
// A shift that ended longer ago is more likely yesterday's record than a crew that is still out.
constexpr Seconds kLongestOvertime = 8 * kHour;

}  // namespace

Seconds CrewReader::read_moment(const Field& field) const {
  const Seconds ahead = clock_.time_until(read_timestamp(field));
  if (ahead > 2 * kWeek)
    field.fail(fmt::format("{} after the state's time. Check the date", span_text(ahead)));
  if (ahead + kLongestOvertime < Seconds{})
    field.fail(
        fmt::format("{} before the state's time. Check the date", span_text(Seconds{} - ahead)));
  return now_ + ahead;
}

Break CrewReader::read_break(const Field& record, bool is_under_way) const {
  if (!record.is_object()) record.fail(R"(give an object with "from", "until" and "duration_s")");
  record.warn_of_typos({"from", "until", "duration_s"}, findings_);
  Break meal{now_, now_, kUsualBreak};
  if (!record.find("duration_s"))
    findings_.warnings.push_back(
        record.error(R"("duration_s" is missing, and is taken to be 1800)"));
  read_or_warn(record, "duration_s", "It is taken to be 1800", findings_, [&](const Field& field) {
    meal.duration = Seconds(field.number(60, kDay.value()));
  });
  if (is_under_way && !(record.find("from") && record.find("until"))) return meal;
  // A window may well have opened long ago.
  meal.from = now_ + clock_.time_until(read_timestamp(record.at("from")));
  meal.until = read_moment(record.at("until"));
  if (meal.until < meal.from)
    record.at("until").fail("the window closes before it opens. Check both times");
  return meal;
}

void CrewReader::read_shift(const Field& record, std::span<const Shift> roster, Unit& unit) const {
  Duty& duty = unit.duty;
  if (unit.status == UnitStatus::kOffDuty) {
    if (!record.find("shift_start")) {
      findings_.warnings.push_back(record.error(
          R"("shift_start" is missing, so the crew is not counted on. Give it, or the status "out_of_service")"));
    }
    read_or_warn(record, "shift_start", "The crew is not counted on", findings_,
                 [&](const Field& field) { duty.shift_start = read_moment(field); });
  }
  const bool is_to_come = duty.shift_start < Seconds::infinite();
  if (unit.status == UnitStatus::kOffDuty && !is_to_come) return;
  read_or_warn(
      record, "shift_end", "The shift is taken to go on", findings_, [&](const Field& field) {
        const Seconds end = read_moment(field);
        if (is_to_come && end <= duty.shift_start)
          field.fail("the shift ends before it starts. Check both times");
        duty.shift_end = end;
        // A roster goes by the clock on the wall, which may be changed meanwhile.
        duty.is_relieved =
            is_relieved_at(roster, clock_.on_wall(read_timestamp(field)).time_of_week());
        if (!unit.home) {
          findings_.warnings.push_back(
              field.error(R"(the unit has no "home", so its crew is not sent there. Give one)"));
        }
      });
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
               [&](const Field& field) { unit.duty.meal = read_break(field, is_on_break); });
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
