#include "formats/roster_file.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <sstream>

#include "formats/roster_cells.hpp"
#include "formats/week_fields.hpp"

namespace sortie::formats {
namespace {

// Each unit's shifts as "M1 Mo 07:00-19:00 (11:00-14:00 30)", or else the errors.
std::string week_of(const std::string& table) {
  std::istringstream input(table);
  Findings findings;
  std::string text;
  findings.attempt([&] {
    for (const RosteredUnit& unit : read_roster(input, "rota.csv", findings).units) {
      text += (text.empty() ? "" : "; ") + unit.id;
      for (const Shift& shift : unit.shifts) {
        text.append(" ").append(weekday_name(static_cast<int>(shift.start / kDay)).substr(0, 2));
        text += " " + clock_text(shift.start) + "-" + clock_text(shift.end);
        if (!shift.meal) continue;
        text += " (" + clock_text(shift.meal->from) + "-" + clock_text(shift.meal->until) + " " +
                std::to_string(static_cast<int>(shift.meal->duration / kMinute)) + ")";
      }
    }
  });
  if (!findings.errors.empty()) text.clear();
  for (const InputError& error : findings.errors) text.append(error.what()).append("\n");
  return text;
}

void expect_roster_errors(const std::string& table, const std::vector<std::string>& parts) {
  const std::string errors = week_of(table);
  EXPECT_EQ(static_cast<std::size_t>(std::ranges::count(errors, '\n')), parts.size()) << errors;
  for (const std::string& part : parts) EXPECT_NE(errors.find(part), std::string::npos) << errors;
}

TEST(RosterCells, TimesAreReadAsSpreadsheetsWriteThem) {
  for (const char* cell : {"19:30", "19:30:00", "1930", "1930.0", "7:30 PM", "7.30pm", "7:30 p.m.",
                           "730p", "19.30", "19h30", "1930 hrs", "0.8125", "1899-12-30 19:30:00"})
    EXPECT_EQ(parse_rota_time(cell), kHour * 19.5) << cell;
  for (const char* cell : {"6", "600", "0600", "6am", "6.00", "0.25", "0,25"})
    EXPECT_EQ(parse_rota_time(cell), kHour * 6) << cell;
  EXPECT_EQ(parse_rota_time("12am"), Seconds{});
  EXPECT_EQ(parse_rota_time("Noon"), kHour * 12);
  for (const char* cell : {"", "25:00", "0760", "7.5", "13pm", "early", "-1"})
    EXPECT_EQ(parse_rota_time(cell), std::nullopt) << cell;
}

TEST(RosterCells, DaysAreListsOrSpans) {
  for (const char* cell : {"Mon-Fri", "weekdays", "M–F", "Monday to Friday", "Mo Tu We Th Fr"})
    EXPECT_EQ(parse_day_list(cell), (std::vector{0, 1, 2, 3, 4})) << cell;
  for (const char* cell : {"Sat, Sun", "Weekends", "sun & sat", "Saturdays/Sundays"})
    EXPECT_EQ(parse_day_list(cell), (std::vector{5, 6})) << cell;
  EXPECT_EQ(parse_day_list("Sat-Tues"), (std::vector{0, 1, 5, 6}));
  EXPECT_EQ(parse_day_list("Mon-Wed-Fri"), (std::vector{0, 2, 4}));
  EXPECT_EQ(parse_day_list("Daily"), parse_day_list("Mon-Sun"));
  for (const char* cell : {"", "T", "Mon-Fry", "-"})
    EXPECT_EQ(parse_day_list(cell), std::nullopt) << cell;
}

TEST(RosterFile, EveryShapeGivesTheSameWeek) {
  for (const char* table :
       {"unit,days,start,end\nM1,Mon-Tue,07:00,19:00\nM2,Tue,19:00,07:00\n",
        "March rota\n\nCall Sign;Day of week;Shift\nM1;Mon;7am - 7pm\n;Tue;7a-7p\nM2;Tue;19-07\n",
        "Vehicle,Mon,Tue,Wed\nM1,0700–1900,7 AM to 7 PM,OFF\nM2,,1900-0700,-\nTotal,12,24,0\n",
        ",Mon 2 Mar,Tue 3 Mar\nM1,07:00-19:00,07:00-19:00\nM2,off,19:00-07:00\n",
        "Unit,02/03/2026,03/03/2026\nM1,07:00-19:00,07:00-19:00\nM2,off,19:00-07:00\n",
        "Unit,On,Off,Mon,Tue\nM1,700,1900,x,x\nM2,1900,700,,x\n",
        "Unit,Date,From,To\nM1,3/2/2026,7:00,19:00\nM1,3/3/2026,7:00,19:00\n"
        "M2,3/3/2026,19:00,7:00\nM1,3/9/2026,7:00,19:00\n",
        "Unit,Shift Start,Shift End\nM1,2026-03-02 07:00,2026-03-02 19:00\n"
        "M1,2026-03-03T07:00,2026-03-03T19:00\nM2,3/3/2026 7:00 PM,3/4/2026 7:00 AM\n"}) {
    EXPECT_EQ(week_of(table), "M1 Mo 07:00-19:00 Tu 07:00-19:00; M2 Tu 19:00-07:00") << table;
  }
}

TEST(RosterFile, ACellMayHoldTwoShiftsAndTheBreakGoesToItsOwn) {
  EXPECT_EQ(week_of("unit,Sun,break,break min\nM1,\"07:00-19:00\n19:00-07:00\",01:00-03:00,30\n"),
            "M1 Su 07:00-19:00 Su 19:00-07:00 (01:00-03:00 30)");
}

TEST(RosterFile, ABreakIsFilledInFromWhatIsGiven) {
  EXPECT_EQ(week_of("unit,day,start,end,Meal from,Meal until,Meal minutes\n"
                    "A,Mon,06:00,18:00,11:00,14:00,45\nB,Mon,18:00,06:00,,,0:30\n"
                    "C,Mon,06:00,18:00,12:00,12:30,\nD,Mon,06:00,18:00,,,0\n"),
            "A Mo 06:00-18:00 (11:00-14:00 45); B Mo 18:00-06:00 (22:00-02:00 30); "
            "C Mo 06:00-18:00 (12:00-12:00 30); D Mo 06:00-18:00");
}

TEST(RosterFile, EachBadRowIsNamedOnce) {
  expect_roster_errors(
      "unit,days,start,end,break from,break until,break minutes\n"
      "A,daily,19:00,07:00\nA,daily,06:00,12:00\nB,daily,07:00,15:00,16:00,17:00,30\n"
      "C,Mon-Fry,07:00,15:00\nD,Mon,9,5\nE,Mon,07:00,late\nF,Mon,07:00,19:00,11:00,14:00\n",
      {"rota.csv: line 3: the shift on Monday overlaps", "line 4, break.from: the window opens",
       "line 5: found \"Mon-Fry\"", "line 6: found \"9 to 5\"", "line 7: found \"late\"",
       "line 8: the break has no length"});
}

TEST(RosterFile, WeeksMustAgree) {
  expect_roster_errors(
      "unit,date,hours\nA,2026-03-02,07-19\nB,2026-03-02,07-19\nA,2026-03-09,08-20\n",
      {"line 4: \"A\" does not work the same hours every Monday", "line 3: \"B\" does not"});
  expect_roster_errors("unit,Mon,Tue,Mon,Tue\nA,07-19,07-19,07-19,OFF\n", {"every Tuesday"});
}

TEST(RosterFile, WhatCannotBeSettledIsRefused) {
  expect_roster_errors("unit,date,hours\nA,02/03/2026,07-19\n", {"day or the month first"});
  expect_roster_errors("unit,home,Mon\nA,S1,07-12\nA,S2,13-19\n", {"line 3: \"A\" has \"S2\""});
  expect_roster_errors("start,end\n07:00,19:00\n", {"no column names the units"});
  expect_roster_errors("unit,days\nA,Mon\n", {"no columns give the hours"});
  expect_roster_errors("unit,Mon\nA,OFF\n", {"there are no shifts"});
}

}  // namespace
}  // namespace sortie::formats
