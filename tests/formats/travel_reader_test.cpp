#include <gmock/gmock.h>

#include "formats/matrix_survey.hpp"
#include "samples.hpp"
#include "support/town.hpp"

namespace sortie::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr std::string_view kWideMatrix =
    "id,Z1,Harbour,Hill,North,South\n"
    "Z1,0,600.5,610,1500,1510\n"
    "Harbour,700,0,1200,2000,1000\n"
    "Hill,620,1210,0,1250,2100\n"
    "North,1520,2010,1260,0,3000\n"
    "South,1530,1010,2110,3010,0\n";

constexpr std::string_view kOsrmMatrix = R"({"code": "Ok", "distances": [[0, 1]],
  "sources": [{"name": "", "location": [10.05, 45.05], "distance": 4.2}, {"location": [10, 45.0003]},
              {"location": [10.1, 45.1]}, {"location": [10, 45.2]}, {"location": [10, 44.9]}],
  "durations": [[0, 600.5, 610, 1500, 1510], [700, 0, 1200, 2000, 1000], [620, 1210, 0, 1250, 2100],
                [1520, 2010, 1260, 0, 3000], [1530, 1010, 2110, 3010, 0]]})";

std::string with_travel(std::string_view members, std::string_view system = kSystemText) {
  return replaced(system, R"("speed_kmh": 50)", R"("speed_kmh": 50, )" + std::string(members));
}

class MatrixFiles : public SystemFiles {
 public:
  explicit MatrixFiles(std::string_view matrix, std::string_view system = kSystemText)
      : SystemFiles(with_travel(R"("matrix": "roads")", system)) {
    write_file(path().parent_path() / "roads", matrix);
  }
};

// Row by row, with -1 for no route.
std::vector<double> entries_of(std::string_view matrix, std::string_view text = kSystemText) {
  const System system = MatrixFiles(matrix, text).load();
  const Roads& roads = *system.travel.matrix();
  std::vector<double> entries;
  for (const PointIndex from : roads.points().indices()) {
    for (const PointIndex to : roads.points().indices()) {
      entries.push_back(roads.entry(from, to).value_or(Seconds(-1)).value());
    }
  }
  return entries;
}

std::string long_matrix(std::string_view header = "from,to,seconds\n") {
  const std::vector<std::string> names{"Z1", "Harbour", "Hill", "North", "South"};
  const std::vector<double> entries = entries_of(kWideMatrix);
  std::string text(header);
  for (std::size_t i = entries.size(); i-- > 0;) {
    if (i % 6 != 0)
      text += names[i / 5] + "," + names[i % 5] + "," + std::to_string(entries[i]) + "\n";
  }
  return text;
}

std::string matrix_error(std::string_view matrix) {
  return error_of([&] { return MatrixFiles(matrix).load(); }).what();
}

std::vector<std::string> matrix_warnings(std::string_view matrix) {
  return MatrixFiles(matrix).findings().warning_messages();
}

TEST(TravelMatrix, RowsAreOrigins) {
  const System system = MatrixFiles(kWideMatrix).load();
  const Location& zone = system.zones.front().centre;
  EXPECT_EQ(system.travel.free_flow(zone, system.stations.front().location), Seconds(600.5));
  EXPECT_EQ(system.travel.free_flow(system.stations.front().location, zone), Seconds(700));
}

TEST(TravelMatrix, EveryFormGivesTheSameTimesWithoutAWarning) {
  const std::string shuffled =
      "Drive times\r\n;south;Z1;station:Harbour;Hill;North\r\n"
      "Hill;2100;620;1210;;1250\r\nZ1;1510;77;600,5;610;1500\r\nHarbour;1000;700;0;1200;2000\r\n"
      "North;3000;1520;2010;1260\r\nSouth;0;1530;1010;2110;3010\r\n";
  for (const std::string& form :
       {long_matrix(), long_matrix("Origin,Destination,Duration\n"), shuffled,
        replaced(kWideMatrix, "id,", ""), "\xEF\xBB\xBF" + std::string(kOsrmMatrix)}) {
    EXPECT_EQ(entries_of(form), entries_of(kWideMatrix)) << form;
    EXPECT_THAT(matrix_warnings(form), IsEmpty()) << form;
  }
}

TEST(TravelMatrix, TheOriginsMayFollowADataFramesIndex) {
  std::string matrix = "," + std::string(kWideMatrix);
  for (const std::string name : {"Z1", "Harbour", "Hill", "North", "South"}) {
    matrix.insert(matrix.find('\n' + name) + 1, "7,");
  }
  EXPECT_EQ(entries_of(matrix), entries_of(kWideMatrix));
}

TEST(TravelMatrix, AColumnNamedMinutesIsConverted) {
  std::string small = "from,to,minutes\n";
  for (const char* from : {"Z1", "Harbour", "Hill", "North", "South"}) {
    for (const char* to : {"Z1", "Harbour", "Hill", "North", "South"}) {
      small += std::string(from) + "," + to + ",12.5\n";
    }
  }
  EXPECT_EQ(entries_of(small)[1], 750);
}

TEST(TravelMatrix, NullIsNoRouteAndIsWarnedOf) {
  for (const std::string_view form : {kWideMatrix, kOsrmMatrix}) {
    const std::string matrix = replaced(form, "600.5", "null");
    EXPECT_EQ(entries_of(matrix)[1], -1);
    EXPECT_THAT(matrix_warnings(matrix),
                ElementsAre(HasSubstr(
                    R"(no route for 1 of the trips, such as that from "Z1" to "Harbour")")));
  }
}

TEST(TravelMatrix, AnIdThatTwoKindsShareNeedsItsKind) {
  const std::string system = replaced(kSystemText, R"("id": "North")", R"("id": "Hill")");
  std::string matrix(kWideMatrix);
  for (int twice = 0; twice < 2; ++twice) matrix = replaced(matrix, "North", "hospital:Hill");
  EXPECT_THAT(error_of([&] { return entries_of(matrix, system); }).what(),
              HasSubstr("station:Hill"));
  matrix = replaced(replaced(matrix, ",Hill", ",station:Hill"), "\nHill", "\nstation:Hill");
  EXPECT_EQ(entries_of(matrix, system), entries_of(kWideMatrix));
}

TEST(TravelMatrix, PointsThatTheSystemLacksAreIgnoredWithAWarning) {
  const std::string matrix = long_matrix() + "Closed,Z1,5\n";
  EXPECT_EQ(entries_of(matrix), entries_of(kWideMatrix));
  EXPECT_THAT(matrix_warnings(matrix), ElementsAre(HasSubstr(R"(ignored "Closed")")));
}

TEST(TravelMatrix, FaultsAreNamed) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {replaced(kWideMatrix, "600.5", ""), R"(line 2: the time from "Z1" to "Harbour" is blank)"},
      {replaced(kWideMatrix, "600.5", "-1"), "or null for no route"},
      {replaced(kWideMatrix, "600.5", "600,5"), "more cells than the header"},
      {replaced(kWideMatrix, "Harbour", "Harbor"), R"("Harbour", though there is "Harbor")"},
      {replaced(kWideMatrix, "South,1530,1010,2110,3010,0\n", ""),
       "no times from 1 of the 5 points"},
      {"0,1\n1,0\n", "no header is found"},
      {"", "no header is found"},
      {long_matrix("from,to,km\n"), "no column of times"},
      {long_matrix() + "Z1,Hill,5\n", "a second, different time"},
      {replaced(long_matrix(), "Z1,Hill", "Z1,Z1"), R"(such as that from "Z1" to "Hill")"},
      {replaced(kOsrmMatrix, ", [1530, 1010, 2110, 3010, 0]", ""), "4 by 5, but the system has 5"},
      {replaced(kOsrmMatrix, "600.5, ", ""), "5 by 4"},
      {replaced(kOsrmMatrix, "700", R"("700")"), R"(durations[1][0], from )"},
      {std::string(kOsrmMatrix.substr(0, 300)), "not valid JSON"},
      {R"({"durations": [1, 2]})", "A row must be"},
      {R"({"code": "Ok", "distances": [[0]]})", R"(no "durations")"},
      {R"({"message": "Too many table coordinates", "code": "TooBig"})", "--max-table-size 5"}};
  for (const auto& [matrix, fault] : cases) EXPECT_THAT(matrix_error(matrix), HasSubstr(fault));
}

TEST(TravelMatrix, ARoutersOwnSignsOfTroubleAreWarnedOf) {
  EXPECT_THAT(matrix_warnings(replaced(kOsrmMatrix, "[10.1, 45.1]", "[10, 45.2]")),
              ElementsAre(HasSubstr(R"(km from "Hill", at "North")")));
  EXPECT_THAT(matrix_warnings(replaced(kOsrmMatrix, "distances", "fallback_speed_cells")),
              ElementsAre(HasSubstr("no route for 1 of the trips")));
}

TEST(TravelMatrix, WrongUnitsAndWrongOrderAreDoubted) {
  Town town;
  for (int i = 0; i < 16; ++i) town.add_station(at(3 * (i % 4), 3 * std::floor(i / 4.0)));
  const auto doubts = [&](double per_km, const auto& moved) {
    town.set_roads([&](const Location& from, const Location& to) {
      return Seconds(per_km * distance_km(moved(from), moved(to)));
    });
    return formats::matrix_doubts(*town.system.travel.matrix(), formats::MatrixPoints(town.system))
        .times;
  };
  const auto shuffled = [&](const Location& place) {
    const std::size_t i = town.system.nearest_station(place).value();
    return town.system.stations[StationIndex((i * (i + 1) / 2) % 16)].location;
  };
  EXPECT_THAT(doubts(90, std::identity()), testing::Eq(std::nullopt));
  EXPECT_THAT(doubts(1.5, std::identity()), testing::Optional(HasSubstr("minutes")));
  EXPECT_THAT(doubts(1300, std::identity()), testing::Optional(HasSubstr("metres")));
  town.system.travel.set_matrix(nullptr);
  EXPECT_THAT(doubts(90, shuffled), testing::Optional(HasSubstr("wrong order")));
  EXPECT_THAT(matrix_warnings(replaced(kWideMatrix, "600.5", "0")),
              ElementsAre(HasSubstr("write null, not 0")));
}

TEST(TravelFields, GiveTurnoutAndSpeedFactors) {
  const std::string text = with_travel(R"("turnout_s": 45, "speed_factors": [
      {"from": "7:00", "to": "9:30", "factor": 0.8},
      {"days": ["sun"], "from": "22:00", "to": "05:00", "factor": 1.25}])");
  const System system = SystemFiles(replaced(text, R"("weight": 4)",
                                             R"("speed_factor": 2, "transport_speed_factor": 1.6)"))
                            .load();
  EXPECT_EQ(system.travel.turnout, Seconds(45));
  EXPECT_DOUBLE_EQ(system.response_slowness(CallTypeIndex(0), 3 * kDay + 9 * kHour), 1.25);
  EXPECT_DOUBLE_EQ(system.response_slowness(CallTypeIndex(1), 4 * kHour), 0.4);
  EXPECT_DOUBLE_EQ(system.transport_slowness(CallTypeIndex(1), kDay + 4 * kHour), 0.625);
}

TEST(TravelFields, EachMistakeIsListedWithItsPath) {
  const SystemFiles files(with_travel(R"("turnout_s": -1, "speed_factors": [
      {"from": "7", "to": "9:30", "factor": 0.8}, {"from": "7:00", "to": "9:30", "factor": 80},
      {"days": ["weekday"], "from": "7:00", "to": "9:30", "factor": 1}])"));
  std::vector<std::string> paths;
  for (const InputError& error : files.findings().errors) paths.push_back(error.path());
  EXPECT_THAT(paths,
              ElementsAre("travel.turnout_s", "travel.speed_factors[0].from",
                          "travel.speed_factors[1].factor", "travel.speed_factors[2].days[0]"));
}

}  // namespace
}  // namespace sortie::test
