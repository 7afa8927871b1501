#include "calibrate/demand_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "text/csv_writer.hpp"

namespace sortie::calibrate {
namespace {

double to_three_digits(double rate) {
  constexpr double kNegligible = 1e-9;
  if (rate < kNegligible) return 0;
  const double scale = std::pow(10.0, std::max(0.0, 2 - std::floor(std::log10(rate))));
  return std::round(rate * scale) / scale;
}

std::string clock_text(std::size_t period, std::size_t periods_per_day) {
  const std::size_t minutes = period * 1440 / periods_per_day;
  return fmt::format("{:02}:{:02}", minutes / 60, minutes % 60);
}

void write_week(CsvWriter& csv, std::string_view zone, std::string_view type,
                const std::vector<double>& rates) {
  constexpr std::array<std::string_view, 7> kDays{"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
  const std::size_t daily = rates.size() / kDays.size();
  const bool days_agree = std::ranges::equal(std::span(rates).subspan(daily),
                                             std::span(rates).first(rates.size() - daily));
  for (std::size_t day = 0; day < (days_agree ? 1 : kDays.size()); ++day) {
    const std::span<const double> today = std::span(rates).subspan(day * daily, daily);
    for (std::size_t from = 0, to = 0; from < daily; from = to) {
      while (to < daily && today[to] == today[from]) ++to;
      if (today[from] == 0) continue;
      csv.text(zone).text(type).text(days_agree ? "*" : kDays[day]);
      csv.text(clock_text(from, daily)).text(clock_text(to, daily)).number(today[from]).end_row();
    }
  }
}

}  // namespace

std::string demand_csv(const Calibration& calibration,
                       const IndexedVector<CallTypeIndex, std::string>& type_ids) {
  const Rates& rates = calibration.rates;
  CsvWriter csv;
  for (const char* name : {"zone", "type", "day", "from", "to", "calls_per_hour"}) csv.text(name);
  csv.end_row();
  std::vector<double> week(rates.shape.periods());
  for (const ZoneIndex zone : calibration.zones.indices()) {
    for (const CallTypeIndex type : type_ids.indices()) {
      for (std::size_t period = 0; period < week.size(); ++period) {
        week[period] = to_three_digits(rates.calls_per_hour[rates.shape.cell(zone, type, period)]);
      }
      write_week(csv, calibration.zones[zone].id, type_ids[type], week);
    }
  }
  return csv.content();
}

}  // namespace sortie::calibrate
