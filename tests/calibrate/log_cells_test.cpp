#include <gmock/gmock.h>

#include <filesystem>

#include "formats/position_cell.hpp"
#include "text/text.hpp"
#include "text/time_cell.hpp"

namespace sortie::calibrate {
namespace {

using Spellings = std::vector<std::pair<std::string_view, std::string_view>>;

std::string iso_or_nothing(const std::optional<Timestamp>& time) {
  return time ? format_timestamp(*time) : "";
}

TEST(TimeCell, ReadsWhatExportsWrite) {
  for (const auto& [cell, iso] :
       Spellings{{"04/07/2020 11:53:08 PM", "2020-04-07T23:53:08"},
                 {"04/07/2020 12:00:08 AM", "2020-04-07T00:00:08"},
                 {"5/3/2019 5:07", "2019-05-03T05:07:00"},
                 {"1/1/17 0:57", "2017-01-01T00:57:00"},
                 {"2017/01/03 00:00:00+00", "2017-01-03T00:00:00+00:00"},
                 {"11/09/2011 10:04:00 PM +0000", "2011-11-09T22:04:00+00:00"},
                 {"2011-10-24T24:22:00+0000", "2011-10-24T00:22:00+00:00"},
                 {"2011-10-24T24:00:00", "2011-10-25T00:00:00"},
                 {"2020 Apr 07 11:53:08 PM", "2020-04-07T23:53:08"},
                 {"07-APR-20 23:53", "2020-04-07T23:53:00"},
                 {"Tuesday, April 7, 2020 9:05 am", "2020-04-07T09:05:00"},
                 {"2020-04-07 23:53:08.250 UTC", "2020-04-07T23:53:08.250+00:00"},
                 {"20200407T235308Z", "2020-04-07T23:53:08+00:00"},
                 {"02/30/2020 10:00", ""},
                 {"01/01/1900 00:00", ""},
                 {"04/07/2020 25:00", ""},
                 {"37.7, -122.4", ""}}) {
    EXPECT_EQ(iso_or_nothing(parse_time_cell(cell, DateOrder::kMonthFirst)), iso) << cell;
  }
}

TEST(TimeCell, FollowsTheOrderItIsGiven) {
  EXPECT_EQ(iso_or_nothing(parse_time_cell("11.12.13", DateOrder::kDayFirst)),
            "2013-12-11T00:00:00");
  EXPECT_EQ(iso_or_nothing(parse_time_cell("11.12.13", DateOrder::kYearFirst)),
            "2011-12-13T00:00:00");
}

TEST(TimeCell, ReadsUnixTimesAndSpreadsheetDays) {
  for (const auto& [cell, iso] : Spellings{{"1586303588", "2020-04-07T23:53:08+00:00"},
                                           {"1586303588000", "2020-04-07T23:53:08+00:00"},
                                           {"43928,75", "2020-04-07T18:00:00"},
                                           {"412", ""}}) {
    EXPECT_EQ(iso_or_nothing(parse_time_number(cell)), iso) << cell;
  }
}

TEST(PositionCell, ReadsWhatExportsWrite) {
  for (const char* cell :
       {"(37.75, -122.5)", "37.75,-122.5", "POINT (-122.5 37.75)", "point(-122.5 37.75)",
        "1 MAIN ST (REAR)\nTOWN\n(37.75, -122.5)", "37,75; -122,5", "(37,75, -122,5)",
        "37.75 N, 122.5 W", "37°45'0\"N 122°30'0\"W", R"({"coordinates": [-122.5, 37.75]})"}) {
    const std::optional<formats::WrittenPoint> point = formats::parse_point(cell);
    ASSERT_TRUE(point) << cell;
    EXPECT_EQ(std::pair(point->north, point->east), std::pair(37.75, -122.5)) << cell;
  }
  for (const char* cell : {"", "37,75", "(, )", "12 MAIN ST", "(555) 0100", "40 W 42"}) {
    EXPECT_FALSE(formats::parse_point(cell)) << cell;
  }
}

TEST(PositionCell, InvertsWebMercator) {
  // 45° north is R ln(1 + √2), and 90° west is a quarter of the equator.
  const auto position =
      formats::to_degrees({5'621'521.486, -10'018'754.171}, formats::CoordinateSystem::kMercator);
  EXPECT_NEAR(position->lat, 45, 1e-7);
  EXPECT_NEAR(position->lon, -90, 1e-7);
}

TEST(Pattern, HasWildcardsAndIgnoresLetterCase) {
  EXPECT_TRUE(fits_pattern("EMS: FALL VICTIM", "ems*"));
  EXPECT_TRUE(fits_pattern("Aid Response Yellow", "*respon*low"));
  EXPECT_TRUE(fits_pattern("ＡＬＳ.", "als"));
  EXPECT_TRUE(fits_pattern("2.0", "2"));
  EXPECT_FALSE(fits_pattern("Fire: EMS ASSIST", "EMS*"));
  EXPECT_FALSE(fits_pattern("aba", "ab*ba"));
}

}  // namespace
}  // namespace sortie::calibrate
