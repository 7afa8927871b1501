#include "text/time_zone.hpp"

#include <gmock/gmock.h>

#include "text/timestamp.hpp"
#include "text/zone_table.hpp"

namespace sortie {
namespace {

double hours_east(std::string_view rule, std::string_view utc) {
  const auto moment = std::chrono::floor<std::chrono::seconds>(parse_timestamp(utc)->wall_clock);
  return static_cast<double>(find_time_zone(rule).value().offset_at(moment).count()) / 3600;
}

std::vector<std::string> readings_in(std::string_view zone, std::string_view time) {
  std::vector<std::string> texts;
  for (const Timestamp& reading : find_time_zone(zone)->readings(*parse_timestamp(time))) {
    texts.push_back(format_timestamp(reading).substr(11));
  }
  return texts;
}

TEST(TimeZone, FollowsAnOffsetOrARule) {
  EXPECT_EQ(hours_east("-03:30", "2026-07-01 00:00"), -3.5);
  EXPECT_EQ(hours_east("CST6CDT,M3.2.0,M11.1.0", "2026-03-08 07:59"), -6);
  EXPECT_EQ(hours_east("CST6CDT,M3.2.0,M11.1.0", "2026-03-08 08:00"), -5);
  EXPECT_EQ(hours_east("CET-1CEST,M3.5.0,M10.5.0/3", "2026-10-25 00:59"), 2);
  EXPECT_EQ(hours_east("CET-1CEST,M3.5.0,M10.5.0/3", "2026-10-25 01:00"), 1);
  EXPECT_EQ(hours_east("AEST-10AEDT,M10.1.0,M4.1.0/3", "2026-01-01 00:00"), 11);
  for (const char* name : {"", "Nowhere/Town", "UTC-8", "A1B,M13.1.0,M1.1.0", "00Z"}) {
    EXPECT_FALSE(find_time_zone(name)) << name;
  }
}

TEST(TimeZone, KnowsAZonesHistory) {
  EXPECT_EQ(hours_east("America/Sao_Paulo", "2017-01-01 00:00"), -2);
  EXPECT_EQ(hours_east("America/Sao_Paulo", "2026-01-01 00:00"), -3);
  EXPECT_EQ(hours_east("America/Chicago", "2005-04-03 07:59"), -6);
  EXPECT_EQ(hours_east("America/Chicago", "2005-04-03 08:00"), -5);
  EXPECT_EQ(hours_east("America/Chicago", "2050-07-01 00:00"), -5);
  EXPECT_EQ(hours_east("Europe/Dublin", "2026-01-01 00:00"), 0);
  EXPECT_EQ(hours_east("Europe/Dublin", "2026-07-01 00:00"), 1);
}

TEST(TimeZone, KnowsEveryListedNameInAnyLetterCase) {
  for (const std::string& name : listed_zone_names()) EXPECT_TRUE(find_time_zone(name)) << name;
  EXPECT_EQ(find_time_zone("america/new york")->name, "America/New_York");
}

TEST(TimeZone, SuggestsTheNameThatWasMeant) {
  EXPECT_THAT(unknown_time_zone("Lisbon"), testing::HasSubstr("mean \"Europe/Lisbon\""));
  EXPECT_THAT(unknown_time_zone("Europe/Lisbn"), testing::HasSubstr("mean \"Europe/Lisbon\""));
  EXPECT_THAT(unknown_time_zone("GMT+3"), testing::HasSubstr("an offset such as"));
}

TEST(TimeZone, ReadsARepeatedOrSkippedTimeBothWays) {
  using testing::ElementsAre;
  EXPECT_THAT(readings_in("Europe/Rome", "2026-10-25 01:59"), ElementsAre("01:59:00+02:00"));
  EXPECT_THAT(readings_in("Europe/Rome", "2026-10-25 02:30"),
              ElementsAre("02:30:00+02:00", "02:30:00+01:00"));
  EXPECT_THAT(readings_in("Europe/Rome", "2026-10-25 03:00"), ElementsAre("03:00:00+01:00"));
  EXPECT_THAT(readings_in("Europe/Rome", "2026-03-29 02:30"),
              ElementsAre("02:30:00+01:00", "02:30:00+02:00"));
}

TEST(TimeZone, RealOffsetsFitTheirLongitudes) {
  using std::chrono::hours;
  // Kashgar, Vigo in summer, Nome in summer, Kiritimati, Apia and Reykjavik.
  for (const auto& [offset, longitude] :
       {std::pair(8, 76.0), {2, -8.7}, {-8, -165.4}, {14, -157.4}, {13, -171.8}, {0, -21.9}}) {
    EXPECT_TRUE(fits_longitude(hours(offset), longitude)) << longitude;
  }
  for (const auto& [offset, longitude] : {std::pair(0, 13.4), {0, -43.2}, {8, -122.4}, {-5, 2.3}}) {
    EXPECT_FALSE(fits_longitude(hours(offset), longitude)) << longitude;
  }
}

TEST(PosixRule, NeedsNoSummerTime) {
  EXPECT_EQ(hours_east("JST-9", "2026-07-01 00:00"), 9);
  EXPECT_EQ(hours_east("<+0545>-5:45", "2026-01-01 00:00"), 5.75);
  EXPECT_EQ(hours_east("UTC0", "2026-01-01 00:00"), 0);
}

TEST(PosixRule, MayChangeTheClocksOnTheDayBeforeOrAfter) {
  const char* const nuuk = "<-02>2<-01>,M3.5.0/-1,M10.5.0/0";
  EXPECT_EQ(hours_east(nuuk, "2026-03-29 00:59"), -2);
  EXPECT_EQ(hours_east(nuuk, "2026-03-29 01:00"), -1);
  EXPECT_EQ(hours_east(nuuk, "2026-10-25 00:59"), -1);
  EXPECT_EQ(hours_east(nuuk, "2026-10-25 01:00"), -2);
  EXPECT_EQ(hours_east("IST-2IDT,M3.4.4/26,M10.5.0", "2026-03-26 23:59"), 2);
  EXPECT_EQ(hours_east("IST-2IDT,M3.4.4/26,M10.5.0", "2026-03-27 00:00"), 3);
}

TEST(PosixRule, MayHaveShortNames) {
  EXPECT_EQ(hours_east("S5D,M3.2.0,M11.1.0", "2026-07-01 00:00"), -4);
}

TEST(PosixRule, IsRefusedIfItCouldMislead) {
  for (const char* rule : {"GMT+3", "utc-8", "AAA6BBB", "AAA6BBB5", "AAA6BBB,M3.2.0"}) {
    EXPECT_FALSE(find_time_zone(rule)) << rule;
  }
}

TEST(PosixRule, IsRefusedWithAnImpossibleNumberOrStrayText) {
  for (const char* rule :
       {"JST-99", "JST-9 ", "J\xC3\x89T-9", "<JST", ",", ",,", "AAA6BBB99,M3.2.0,M11.1.0",
        "AAA6BBB,M13.2.0,M11.1.0", "AAA6BBB,M3.0.0,M11.1.0", "AAA6BBB,M3.2.0,M11.1.7",
        "AAA6BBB,M3.2.0/,M11.1.0", "AAA6BBB,M3.2.0/2BBB,M11.1.0",
        "AAA6BBB,M3.2.0,M4.1.0,M11.1.0"}) {
    EXPECT_FALSE(find_time_zone(rule)) << rule;
  }
}

}  // namespace
}  // namespace sortie
