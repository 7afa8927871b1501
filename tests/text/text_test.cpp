#include "text/text.hpp"

#include <gmock/gmock.h>

#include "formats/samples.hpp"
#include "text/encoding.hpp"
#include "text/json.hpp"
#include "text/timestamp.hpp"

namespace sortie {
namespace {

using test::error_of;
using testing::HasSubstr;

constexpr std::string_view kAccented = "S\xC3\xA3o \xE2\x82\xAC\n\xF0\x9F\x9A\x91\n";

std::string utf16_bytes(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
  }
  return bytes;
}

std::vector<std::string> spellings_of_accented() {
  const std::u16string wide = u"\uFEFFS\u00E3o \u20AC\r\n\U0001F691\r";
  return {std::string(kAccented),
          "\xEF\xBB\xBF" + std::string(kAccented),
          utf16_bytes(wide, false),
          utf16_bytes(wide, true),
          utf16_bytes(wide.substr(1), false),
          utf16_bytes(wide.substr(1), true),
          "S\xE3o \x80\r\n\xF0\x9F\x9A\x91\r\n"};
}

TEST(Encoding, EverySpellingGivesTheSameTextWhereverItIsCut) {
  for (const std::string& bytes : spellings_of_accented()) {
    EXPECT_EQ(decode_text(bytes), kAccented);
    for (std::size_t piece = 1; piece < bytes.size(); ++piece) {
      TextDecoder decoder;
      std::string text;
      for (std::size_t at = 0; at < bytes.size(); at += piece) {
        decoder.decode(bytes.substr(at, piece), at + piece >= bytes.size(), text);
      }
      EXPECT_EQ(text, kAccented) << "in pieces of " << piece;
    }
  }
}

TEST(Encoding, ALoneSurrogateBecomesTheReplacementCharacter) {
  EXPECT_EQ(decode_text(std::string("\xFF\xFE\x00\xD8!\x00", 6)), "\xEF\xBF\xBD!");
}

TEST(Text, ControlCharactersAreNotPrinted) {
  EXPECT_EQ(printable("U\x1b[2J\n\xC2\x9B\xC3\xA9"), "U?[2J??\xC3\xA9");
}

TEST(Text, ANumberIsFiniteAndStandsAlone) {
  EXPECT_EQ(parse_number("+1.5e2"), 150);
  EXPECT_EQ(parse_number("0.0e-999"), 0);
  EXPECT_EQ(parse_number("5e-324"), 5e-324);
  for (const char* text : {"", "nan", "inf", "1e999", "1e-999", "12 km", "1,5", "+-1"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
}

TEST(Text, TheHintIsTheNearestNameOrElseTheList) {
  const std::vector<std::string> names{"closest", "matching", "arc"};
  EXPECT_EQ(name_hint("mathcing", names), "Did you mean \"matching\"?");
  EXPECT_EQ(name_hint("best", names), "Use one of closest, matching, arc");
}

TEST(Timestamp, TheWallClockGivesTheTimeOfWeek) {
  for (const char* text : {"2026-03-06T18:30:00-03:00", "2026-03-06 18:30", "20260306T183000Z",
                           "2026-03-06T18:30:00.0000000+0530", "1969-12-26 6:30 PM"}) {
    EXPECT_EQ(parse_timestamp(text).value().time_of_week(), 4 * kDay + 18.5 * kHour) << text;
  }
}

TEST(Timestamp, DifferencesAreTrueAcrossAChangeOfOffset) {
  const Timestamp after = parse_timestamp("2026-03-29T03:05:00+02:00").value();
  EXPECT_EQ(after.since(parse_timestamp("2026-03-29T01:55:00+01:00").value()), 10 * kMinute);
  EXPECT_EQ(after.since(parse_timestamp("2026-03-29T03:04:30").value()), Seconds(30));
}

TEST(Timestamp, ImpossibleAndAmbiguousDatesAreRefused) {
  for (const char* text : {"2026-02-29T10:00", "2026-03-06", "03/06/2026 10:00", "2026-03-06T25:00",
                           "2026-03-06T10:61", "2026-03-06T10:00 EST", "1772831052", ""}) {
    EXPECT_FALSE(parse_timestamp(text)) << text;
  }
}

TEST(Timestamp, IsWrittenAsItWasRead) {
  for (const char* text : {"2024-02-29T23:59:59.250-03:30", "2026-01-05T00:00:00"}) {
    EXPECT_EQ(format_timestamp(parse_timestamp(text).value()), text);
  }
}

TEST(Json, KeepsOrderAndSpellingAndEscapesText) {
  const std::string text =
      R"({"z": 1.50, "a": ["\" NaN\n", true, null, {}], "id": 9007199254740993})";
  EXPECT_EQ(parse_json("// A comment\n" + text, "in").one_line(), text);
  EXPECT_EQ(parse_json(R"(/* 5" */ ["NaN", NaN])", "in").one_line(), R"(["NaN", "NaN"])");
}

TEST(Json, ASyntaxErrorNamesItsLine) {
  EXPECT_THAT(error_of([] { parse_json("{\n\"a\": 1,\n}", "in.json"); }).what(),
              HasSubstr("in.json: line 3, column 1"));
  EXPECT_THAT(error_of([] { parse_json("{\"a\": [1,", "in.json"); }).what(),
              HasSubstr("stops before its end"));
}

TEST(Json, DeepNestingIsRefused) {
  EXPECT_THAT(error_of([] { parse_json(std::string(100'000, '['), "in"); }).what(),
              HasSubstr("limit of 64 levels"));
}

}  // namespace
}  // namespace sortie
