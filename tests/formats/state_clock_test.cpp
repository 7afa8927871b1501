#include "formats/state_clock.hpp"

#include <gmock/gmock.h>

#include "formats/samples.hpp"
#include "formats/state_writer.hpp"
#include "support/states.hpp"

namespace sortie::formats {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::string_view kRome = "Europe/Rome";
constexpr std::string_view kNoZone;

const System& po_valley() {
  static const System kSystem = test::SystemFiles().load();
  return kSystem;
}

// The event's call came, and a unit reached its scene, at `moment`.
LoadedState read_at(std::string_view zone, const std::string& time, const std::string& moment) {
  const std::string text = R"({"time": ")" + time + R"(", "event": {"kind": "call", "call": "C"},
    "units": [{"id": "U1", "status": "on_scene", "lat": 45, "lon": 10, "since": ")" +
                           moment + R"(",
               "job": {"type": "low", "lat": 45, "lon": 10}}],
    "calls": [{"id": "C", "type": "low", "lat": 45, "lon": 10, "received": ")" +
                           moment + R"("}]})";
  return parse_state(po_valley(), text, "state", {.time_zone = find_time_zone(zone)});
}

double minutes_waited(const LoadedState& loaded) {
  return (loaded.state.now - loaded.state.calls.front().received) / kMinute;
}

TEST(StateClock, OneMomentIsOneTimeOfWeekInAnyOffset) {
  for (const char* time : {"2026-07-06T00:30", "2026-07-05T22:30Z", "2026-07-05T18:30-04:00"}) {
    const LoadedState loaded = read_at(kRome, time, "2026-07-05T22:27Z");
    EXPECT_EQ(loaded.state.now, 30 * kMinute) << time;
    EXPECT_EQ(minutes_waited(loaded), 3) << time;
    EXPECT_EQ(loaded.time.wall_clock, parse_timestamp(time)->wall_clock);
    EXPECT_THAT(loaded.warnings, ElementsAre());
  }
}

TEST(StateClock, WaitsAreTrueAcrossAChangeOfTheClocks) {
  const std::vector<std::tuple<std::string, std::string, double>> cases{
      {"2026-10-25T02:04", "2026-10-25T02:55", 9},   {"2026-10-25T02:58", "2026-10-25T02:01", 57},
      {"2026-10-25T02:04", "2026-10-25T01:55", 9},   {"2026-10-25T03:05", "2026-10-25T02:50", 15},
      {"2026-10-25T03:05", "2026-10-25T01:50", 135}, {"2026-10-25T02:20", "2026-10-25T01:15Z", 5},
      {"2026-10-25T01:04Z", "2026-10-25T02:55", 9},  {"2026-03-29T03:04", "2026-03-29T01:55", 9},
      {"2026-03-29T03:04", "2026-03-29T02:55", 9}};
  for (const auto& [time, moment, minutes] : cases) {
    const LoadedState loaded = read_at(kRome, time, moment);
    EXPECT_EQ(minutes_waited(loaded), minutes) << time << " " << moment;
    EXPECT_THAT(loaded.warnings, ElementsAre());
  }
}

TEST(StateClock, ASkippedTimeIsByTheClockThatWasNotPutForward) {
  const LoadedState loaded = read_at(kRome, "2026-03-29T02:10", "2026-03-29T02:04");
  EXPECT_EQ(minutes_waited(loaded), 6);
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("taken to be 2026-03-29T03:10:00+02:00")));
}

TEST(StateClock, WithoutAZoneTheClocksMayGoBackAtNight) {
  const LoadedState loaded = read_at(kNoZone, "2026-10-25T02:04", "2026-10-25T02:55");
  EXPECT_EQ(minutes_waited(loaded), 9);
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("gone back"), HasSubstr("9.0 min ago")));
  EXPECT_EQ(minutes_waited(read_at(kNoZone, "2026-10-25T14:04", "2026-10-25T14:55")), 0);
}

TEST(StateClock, WithoutAZoneOddOrMixedOffsetsGetAWarning) {
  EXPECT_THAT(read_at(kNoZone, "2026-07-06T10:00Z", "2026-07-06T09:58Z").warnings,
              ElementsAre(HasSubstr("+00:00 does not fit the longitude 10")));
  EXPECT_THAT(read_at(kNoZone, "2026-07-06T12:00", "2026-07-06T09:58Z").warnings,
              ElementsAre(HasSubstr("some have none")));
  EXPECT_THAT(read_at(kNoZone, "2026-07-06T12:00+02:00", "2026-07-06T09:58Z").warnings,
              ElementsAre());
}

TEST(StateClock, ADoubtfulTimeRemovesNeitherCallNorUnit) {
  const std::vector<std::tuple<std::string, std::string, Seconds>> cases{
      {"2026-07-06T15:00", "3.0 hours after", {}},
      {"1970-01-01T00:00", "57 years before", kWeek},
      {"teatime", "ISO 8601", {}}};
  for (const auto& [moment, doubt, busy_for] : cases) {
    const LoadedState loaded = read_at(kRome, "2026-07-06T12:00", moment);
    ASSERT_THAT(loaded.warnings,
                ElementsAre(AllOf(HasSubstr("U1 is kept"), HasSubstr(doubt)),
                            AllOf(HasSubstr("C is kept"), HasSubstr("taken to be now"))));
    EXPECT_EQ(minutes_waited(loaded), 0);
    EXPECT_EQ(loaded.state.now - loaded.state.units.front().since, busy_for);
  }
}

TEST(StateWriter, AStateReadsBackInAWeekWhenTheClocksChange) {
  const SiteCodes codes{.time_zone = find_time_zone(kRome)};
  const Seconds time_of_week = 6 * kDay + 2.5 * kHour;
  State state{.now = 11 * kWeek + time_of_week};
  state.calls.add({"C", {}, Location::from_degrees(45, 10), state.now - kHour});
  const LoadedState loaded =
      parse_state(po_valley(), state_json(po_valley(), state, codes), "state", codes);
  EXPECT_EQ(loaded.state.now, time_of_week);
  EXPECT_EQ(minutes_waited(loaded), 60);
}

}  // namespace
}  // namespace sortie::formats
