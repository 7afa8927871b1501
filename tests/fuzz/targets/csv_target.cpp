#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>

#include "calibrate/log/call_log.hpp"
#include "formats/demand_reader.hpp"
#include "formats/matrix_csv.hpp"
#include "formats/site_lists.hpp"
#include "formats/state_tables.hpp"
#include "fuzz/targets/harness.hpp"
#include "fuzz/targets/targets.hpp"
#include "support/town.hpp"
#include "text/csv_reader.hpp"
#include "text/csv_writer.hpp"
#include "text/text.hpp"

namespace sortie::fuzz {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

TextRows read_rows(const std::string& text, const CsvReader::HeaderScore& likeness) {
  std::istringstream input(text);
  CsvReader csv(input, "table", likeness);
  TextRows rows;
  for (std::size_t line = csv.line(); csv.next_row(); line = csv.line()) {
    require(csv.line() > line, "lines count up");
    std::vector<std::string>& row = rows.emplace_back();
    for (std::size_t column = 0; column < csv.width(); ++column) {
      require(std::isfinite(csv.number(column).value_or(0)), "a number is finite");
      row.emplace_back(csv.cell(column));
    }
  }
  return rows;
}

bool try_rows(std::string_view bytes) {
  TextRows rows;
  if (!accepts([&] { rows = read_rows(std::string(bytes), [](auto) { return 0U; }); }))
    return false;
  // A header that no row can be or outscore.
  const std::string title(bytes.size() * 3 + 20, '#');
  CsvWriter writer;
  writer.text(title).text("#").end_row();
  for (std::vector<std::string>& row : rows) {
    for (std::string& cell : row) {
      writer.text(cell);
      // The one change that the writer makes, so that a spreadsheet runs no formula.
      if (cell.find_first_of("=+-@") == 0) cell.insert(0, 1, '\'');
    }
    writer.end_row();
  }
  const auto is_title = [&](auto cells) { return !cells.empty() && cells[0] == title ? 1U : 0U; };
  require(read_rows(writer.content(), is_title) == rows, "rows read back as they are written");
  return true;
}

bool try_demand(std::string_view bytes) {
  const IdTable zones("zone", demo_city().system.zones);
  const IdTable types("call type", demo_city().system.call_types);
  std::istringstream input{std::string(bytes)};
  Findings findings;
  Demand demand;
  if (!accepts([&] { demand = formats::read_demand(input, "demand", zones, types, findings); })) {
    return false;
  }
  const auto by_zone = demand.expected_calls_by_zone({}, kWeek);
  const double total = std::accumulate(by_zone.begin(), by_zone.end(), 0.0);
  require(std::abs(total - demand.calls_per_week()) <= 1e-6 * (1 + total), "zones add up");
  require(demand.time_after(kDay, 1) >= kDay, "the next call is to come");
  return findings.errors.empty();
}

bool try_state_tables(std::string_view bytes) {
  std::string_view calls = bytes;
  formats::StateTables tables{.units = scratch_file("units.csv", take_part(calls)),
                              .event = Json::object({{"kind", "review"}})};
  if (!calls.empty()) tables.calls = scratch_file("calls.csv", calls);
  if (bytes.size() % 2 == 0) tables.time = "2026-03-06T19:30";
  Findings findings;
  const City& city = city_for(bytes);
  const auto loaded = formats::read_state(city.system, tables, findings, city.codes);
  require(loaded.has_value() == findings.errors.empty(), "there is a state or else an error");
  if (loaded) require_sound_state(city.system, loaded->state, bytes);
  return loaded.has_value();
}

bool try_site_lists(std::string_view bytes) {
  formats::SiteLists lists{.stations =
                               formats::ListFile{scratch_file("places.csv", take_part(bytes))}};
  lists.zones = lists.stations;
  if (!bytes.empty()) lists.units = formats::ListFile{scratch_file("units.csv", bytes)};
  std::vector<std::string> assumptions;
  System system;
  if (!accepts([&] { system = formats::read_site_lists(lists, assumptions).system; })) return false;
  for (const FleetUnit& unit : system.fleet) {
    require(unit.home.value() < system.stations.size(), "a unit's home is listed");
  }
  return true;
}

bool try_call_log(std::string_view bytes) {
  std::istringstream input{std::string(bytes)};
  calibrate::LogOptions options{.keeps_units = true, .keeps_trips = true};
  if (bytes.size() % 2 == 0) options.date_order = DateOrder::kMonthFirst;
  if (bytes.size() % 3 == 0) options.time_zone = find_time_zone("CST6CDT,M3.2.0,M11.1.0");
  calibrate::CallLog log;
  if (!accepts([&] { log = calibrate::read_call_log(input, "log", options); })) return false;
  std::size_t rows = log.calls.size();
  for (const calibrate::SkippedRows& skipped : log.account.skipped) rows += skipped.count;
  require(!log.calls.empty() && rows == log.account.rows, "each row is a call or is skipped");
  require(std::ranges::is_sorted(log.calls, {}, &calibrate::ObservedCall::received),
          "calls are in order");
  for (const calibrate::ObservedCall& call : log.calls) {
    require(std::isfinite(call.location.latitude()), "a call has a place");
    require(log.types.empty() || call.type.value() < log.types.size(), "a call has a type");
    require(call.job.scene_s >= 0 && call.job.handover_s >= 0, "no span is negative");
    if (log.units.types.empty()) continue;
    for (const calibrate::SentUnit& unit : log.units.of(call)) {
      require(unit.type.value() < log.units.types.size(), "a unit has a type");
    }
  }
  for (const calibrate::Trip& trip : log.trips.all)
    require(trip.call < log.calls.size(), "a trip has a call");
  return true;
}

bool try_matrix(std::string_view bytes) {
  System system;
  system.zones.add({"Z1", test::at(0)});
  system.stations.add({"S1", test::at(1), {}});
  system.hospitals.add({"S1", test::at(2)});
  std::istringstream input{std::string(bytes)};
  Findings findings;
  std::vector<Seconds> times;
  const formats::MatrixPoints points(system);
  if (!accepts([&] { times = formats::read_matrix_csv(input, "matrix", points, findings); })) {
    return false;
  }
  require(times.size() == 9 && std::ranges::min(times) >= Seconds{}, "each trip has a time");
  return true;
}

}  // namespace

// A table goes to the readers whose word it has. Trying every one on each would be several times
// slower, so that is done for one table in eight.
bool try_csv(std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, bool (*)(std::string_view)>, 5> kReaders{
      {{"calls_per", try_demand},
       {"status", try_state_tables},
       {"capacity", try_site_lists},
       {"incident", try_call_log},
       {"hospital:", try_matrix}}};
  if (!try_rows(bytes)) return false;
  const std::string words = keyword_form(bytes);
  bool is_accepted = true;
  for (const auto& [word, reader] : kReaders) {
    if (words.find(word) != std::string::npos) {
      is_accepted = reader(bytes) && is_accepted;
    } else if (pick(bytes, 8) == 0) {
      reader(bytes);
    }
  }
  return is_accepted;
}

}  // namespace sortie::fuzz
