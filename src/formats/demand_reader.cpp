#include "formats/demand_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>
#include <vector>

#include "formats/limits.hpp"
#include "text/csv_reader.hpp"
#include "text/text.hpp"
#include "text/timestamp.hpp"

namespace sortie::formats {
namespace {

// CsvWriter puts an apostrophe before an id that a spreadsheet would take for a formula.
std::optional<std::size_t> match_cell(const IdTable& table, std::string_view cell) {
  const std::optional<std::size_t> position = table.match(cell);
  return position || !cell.starts_with('\'') ? position : table.match(cell.substr(1));
}

class DemandReader {
 public:
  DemandReader(std::istream& input, const std::string& source_name, const IdTable& zones,
               const IdTable& call_types)
      : csv_(input, source_name, names_, limits::kDemandBytes),
        zones_(zones),
        call_types_(call_types) {
    // Growing the list a step at a time would take longer than reading the rows.
    constexpr std::size_t kTypicalRowBytes = 24;
    const auto bytes =
        static_cast<std::size_t>(std::max<std::streamsize>(input.rdbuf()->in_avail(), 0));
    rows_.reserve(std::min(bytes / kTypicalRowBytes, limits::kDemandRows));
    for (std::size_t i = 0; i < names_.size(); ++i) columns_[i] = locate(names_[i]);
  }

  std::vector<DemandRow> read(Findings& findings) {
    while (csv_.next_row()) {
      if (csv_.cell(0).starts_with('#') && cell(kRate).empty()) continue;
      findings.attempt([&] { read_row(); });
      if (findings.errors.size() >= limits::kErrors) {
        csv_.fail("too many errors to go on. Mend those above and check again");
      }
      if (is_over_limit_) {
        csv_.fail(
            fmt::format("more than the limit of {} rows, counting a * row as seven. Use "
                        "longer periods or fewer zones",
                        limits::kDemandRows));
      }
    }
    return std::move(rows_);
  }

 private:
  enum Column : std::uint8_t { kZone, kType, kWeekday, kFrom, kTo, kRate, kColumnCount };

  // The last cell read from a column and its meaning, since neighbouring rows mostly agree.
  template <typename T>
  struct Recent {
    std::string text;
    std::optional<T> value;

    template <typename Parse>
    const std::optional<T>& get(std::string_view cell, const Parse& parse) {
      if (cell != text) {
        text = cell;
        value = parse(cell);
      }
      return value;
    }
  };

  [[nodiscard]] std::size_t locate(const std::string& name) const {
    const std::vector<std::string>& header = csv_.header();
    const std::optional<std::size_t> column = csv_.find_column(name);
    if (!column) {
      const std::optional<std::string> slip = nearest_name(name, header);
      csv_.fail(fmt::format("no column \"{}\"{}. The header must name {}", name,
                            slip ? ", though there is " + in_quotes(*slip) : "",
                            fmt::join(names_, ",")));
    }
    for (std::size_t other = *column + 1; other < header.size(); ++other) {
      if (same_keyword(header[other], name)) {
        csv_.fail(fmt::format("two columns are named \"{}\". Keep one", name));
      }
    }
    return *column;
  }

  [[nodiscard]] std::string_view cell(Column column) const { return csv_.cell(columns_[column]); }

  [[noreturn]] void reject(Column column, std::string_view expected) const {
    csv_.fail(fmt::format("{} is {}. Give {}", names_[column], in_quotes(cell(column)), expected));
  }

  // An unknown id is an error the first time only, since it tends to fill hundreds of rows.
  void report_unknown(Column column, const IdTable& table) {
    if (unknown_.emplace(column, cell(column).substr(0, limits::kIdBytes)).second)
      csv_.fail(table.unknown(cell(column)));
  }

  Seconds time_of_day(Column column, Recent<Seconds>& recent) const {
    const std::optional<Seconds>& time = recent.get(cell(column), parse_time_of_day);
    if (!time) reject(column, "a time from 00:00 to 24:00");
    return *time;
  }

  void read_row() {
    if (csv_.width() > csv_.header().size()) {
      csv_.fail("more cells than the header has. Write decimals with a point, or quote them");
    }
    const auto zone = zone_.get(cell(kZone), [&](auto id) { return match_cell(zones_, id); });
    const std::optional<std::size_t> type = match_cell(call_types_, cell(kType));
    if (!zone) report_unknown(kZone, zones_);
    if (!type) report_unknown(kType, call_types_);
    const bool every_day = cell(kWeekday) == "*";
    const std::optional<int> day = day_.get(cell(kWeekday), parse_weekday);
    if (!day && !every_day) reject(kWeekday, "mon, tue, wed, thu, fri, sat, sun or *");
    const Seconds from = time_of_day(kFrom, from_);
    Seconds to = time_of_day(kTo, to_);
    if (to == from && to != Seconds{})
      reject(kTo, "a time other than from; a day is 00:00 to 24:00");
    if (to <= from) to += kDay;
    const std::optional<double> rate = csv_.number(columns_[kRate]);
    if (!rate || *rate < 0 || *rate > limits::kCallsPerHour) {
      reject(kRate, fmt::format("a number from 0 to {}, such as 0.25", limits::kCallsPerHour));
    }
    if (!zone || !type || *rate == 0 || to == from) return;

    const DemandRow row{ZoneIndex(*zone), CallTypeIndex(*type), from, to, *rate};
    if (every_day && to - from == kDay) return add({row.zone, row.type, {}, kWeek, *rate}, 0);
    for (int d = day.value_or(0); d <= day.value_or(6); ++d) add(row, d);
  }

  // What runs past Sunday midnight belongs to Monday morning.
  void add(DemandRow row, int day) {
    row.from += kDay * day;
    row.to += kDay * day;
    if (row.to > kWeek) {
      keep({row.zone, row.type, {}, row.to - kWeek, row.calls_per_hour});
      row.to = kWeek;
    }
    if (row.from < row.to) keep(row);
  }

  void keep(const DemandRow& row) {
    is_over_limit_ = rows_.size() == limits::kDemandRows;
    if (is_over_limit_) return;
    // Left to double, the list would come to take nearly twice what the limit needs.
    if (rows_.size() == rows_.capacity()) {
      rows_.reserve(std::min(2 * rows_.size() + 1, limits::kDemandRows));
    }
    rows_.push_back(row);
  }

  std::array<std::string, kColumnCount> names_{"zone", "type", "day",
                                               "from", "to",   "calls_per_hour"};
  CsvReader csv_;
  const IdTable& zones_;
  const IdTable& call_types_;
  std::array<std::size_t, kColumnCount> columns_{};
  Recent<std::size_t> zone_;
  Recent<int> day_;
  Recent<Seconds> from_;
  Recent<Seconds> to_;
  std::set<std::pair<Column, std::string>> unknown_;
  std::vector<DemandRow> rows_;
  bool is_over_limit_ = false;
};

}  // namespace

Demand read_demand(std::istream& input, const std::string& source_name, const IdTable& zones,
                   const IdTable& call_types, Findings& findings) {
  const std::vector<DemandRow> rows =
      DemandReader(input, source_name, zones, call_types).read(findings);
  try {
    Demand demand(zones.size(), call_types.size(), rows);
    const double peak_rate = busiest_hour_calls(demand);
    if (peak_rate > limits::kCallsPerHour) {
      throw InputError(
          fmt::format("the rows add up to {:.0f} calls in the busiest hour, and the "
                      "limit is {}. Check that the rates are per hour",
                      peak_rate, limits::kCallsPerHour));
    }
    return demand;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", source_name, error.what()), "demand");
  }
}

double busiest_hour_calls(const Demand& demand) {
  double most = 0;
  for (Seconds hour; hour < kWeek; hour += kHour) {
    most = std::max(most, demand.expected_calls(hour, hour + kHour));
  }
  return most;
}

}  // namespace sortie::formats
