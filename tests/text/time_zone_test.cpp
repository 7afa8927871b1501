#include "text/time_zone.hpp"

#include <gtest/gtest.h>

#include "text/timestamp.hpp"

namespace sortie {
namespace {

double hours_east(std::string_view rule, std::string_view utc) {
  const auto moment = std::chrono::floor<std::chrono::seconds>(parse_timestamp(utc)->wall_clock);
  return static_cast<double>(find_time_zone(rule).value()(moment).count()) / 3600;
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
