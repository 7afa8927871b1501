#include "model/demand.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <string>

#include "sortie/error.hpp"

namespace sortie {
namespace {

std::vector<double> period_boundaries(std::span<const DemandRow> rows) {
  std::set<double> boundaries{0, kWeek.value()};
  const DemandRow* previous = nullptr;
  for (const DemandRow& row : rows) {
    // Most files list a period's rows together.
    if (previous == nullptr || row.from != previous->from) boundaries.insert(row.from.value());
    if (previous == nullptr || row.to != previous->to) boundaries.insert(row.to.value());
    previous = &row;
  }
  return {boundaries.begin(), boundaries.end()};
}

double weeks_before(Seconds time) { return std::floor(time / kWeek); }

double second_of_week(Seconds time) { return (time - kWeek * weeks_before(time)).value(); }

}  // namespace

Demand::Demand(std::size_t zone_count, std::size_t type_count, std::span<const DemandRow> rows)
    : zone_count_(zone_count), type_count_(type_count), period_starts_(period_boundaries(rows)) {
  const std::size_t periods = period_starts_.size() - 1;
  const std::size_t width = zone_count * type_count;
  if (periods * width > kMaxCells) {
    throw InputError("the demand cuts the week into " + std::to_string(periods) + " periods for " +
                     std::to_string(width) + " pairs of zone and call type, and the limit is " +
                     std::to_string(kMaxCells) + " in all. Use longer periods or fewer zones");
  }
  cumulative_rates_.assign(periods * width, 0);
  std::size_t additions = 0;
  for (const DemandRow& row : rows) {
    const std::size_t cell = row.type.value() * zone_count + row.zone.value();
    for (std::size_t p = period_at(row.from.value()); period_starts_[p] < row.to.value(); ++p) {
      cumulative_rates_[p * width + cell] += row.calls_per_hour / kHour.value();
      ++additions;
    }
    if (additions > kMaxAdditions) {
      throw InputError("the rows span more than the limit of " + std::to_string(kMaxAdditions) +
                       " periods in all. Round their times, or add up those that overlap");
    }
  }
  calls_before_.push_back(0);
  for (std::size_t p = 0; p < periods; ++p) {
    const std::span<double> rates = std::span(cumulative_rates_).subspan(p * width, width);
    std::partial_sum(rates.begin(), rates.end(), rates.begin());
    const double length = period_starts_[p + 1] - period_starts_[p];
    calls_before_.push_back(calls_before_.back() + total_rate(p) * length);
  }
}

double Demand::expected_calls(Seconds from, Seconds to) const {
  return calls_until(to) - calls_until(from);
}

IndexedVector<ZoneIndex, double> Demand::expected_calls_by_zone(
    Seconds from, Seconds to, std::optional<CallTypeIndex> type) const {
  IndexedVector<ZoneIndex, double> calls(zone_count_, 0.0);
  const std::size_t first_type = type ? type->value() : 0;
  const std::size_t end_type = type ? first_type + 1 : type_count_;
  double second = second_of_week(from);
  std::size_t period = period_at(second);
  for (double left = (to - from).value(); left > 0;) {
    const double length = std::min(left, period_starts_[period + 1] - second);
    const std::span<const double> sums = cells(period);
    for (std::size_t t = first_type; t < end_type; ++t) {
      for (const ZoneIndex zone : calls.indices()) {
        const std::size_t cell = t * zone_count_ + zone.value();
        calls[zone] += length * (sums[cell] - (cell == 0 ? 0 : sums[cell - 1]));
      }
    }
    left -= length;
    period = (period + 1) % (period_starts_.size() - 1);
    second = period_starts_[period];
  }
  return calls;
}

Seconds Demand::time_after(Seconds from, double calls) const {
  if (calls_per_week() <= 0) return Seconds::infinite();
  const double target = calls_until(from) + calls;
  const double weeks = std::floor(target / calls_per_week());
  const double within =
      std::clamp(target - weeks * calls_per_week(), 0.0, std::nextafter(calls_per_week(), 0.0));
  const auto after = std::upper_bound(calls_before_.begin(), calls_before_.end(), within);
  const auto period = static_cast<std::size_t>(after - calls_before_.begin()) - 1;
  // Rounding must not carry the moment into a neighbouring period, whose rate may be zero.
  constexpr double kMargin = 1e-4;
  const double second =
      std::clamp(period_starts_[period] + (within - calls_before_[period]) / total_rate(period),
                 period_starts_[period] + kMargin, period_starts_[period + 1] - kMargin);
  return std::max(from, kWeek * weeks + Seconds(second));
}

Demand::Source Demand::source(Seconds time, double uniform) const {
  const std::span<const double> sums = cells(period_at(second_of_week(time)));
  const auto found = std::upper_bound(sums.begin(), sums.end() - 1, uniform * sums.back());
  const auto cell = static_cast<std::size_t>(found - sums.begin());
  return {ZoneIndex(cell % zone_count_), CallTypeIndex(cell / zone_count_)};
}

std::size_t Demand::period_at(double second) const {
  const auto after = std::upper_bound(period_starts_.begin() + 1, period_starts_.end() - 1, second);
  return static_cast<std::size_t>(after - period_starts_.begin()) - 1;
}

double Demand::calls_until(Seconds time) const {
  const double second = second_of_week(time);
  const std::size_t period = period_at(second);
  return weeks_before(time) * calls_per_week() + calls_before_[period] +
         total_rate(period) * (second - period_starts_[period]);
}

std::span<const double> Demand::cells(std::size_t period) const {
  const std::size_t width = zone_count_ * type_count_;
  return std::span(cumulative_rates_).subspan(period * width, width);
}

double Demand::total_rate(std::size_t period) const {
  return cumulative_rates_.empty() ? 0 : cells(period).back();
}

}  // namespace sortie
