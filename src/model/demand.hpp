#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "model/types.hpp"

namespace sortie {

// Calls of one type in one zone during [from, to), with 0 <= from < to <= kWeek.
struct DemandRow {
  ZoneIndex zone;
  CallTypeIndex type;
  Seconds from;
  Seconds to;
  double calls_per_hour = 0;
};

// Poisson call rates that repeat weekly and are constant within each period of the week. Moments
// may lie in any week.
class Demand {
 public:
  struct Source {
    ZoneIndex zone;
    CallTypeIndex type;
  };

  // The most periods × zones × types that a table may hold.
  static constexpr std::size_t kMaxCells = 32'000'000;
  // The most periods that its rows may span in all, which is more only where they overlap.
  static constexpr std::size_t kMaxAdditions = 4 * kMaxCells;

  // No calls, ever.
  Demand() : Demand(0, 0, {}) {}

  // Rows add up. Throws InputError if the table would pass those limits.
  Demand(std::size_t zone_count, std::size_t type_count, std::span<const DemandRow> rows);

  [[nodiscard]] double calls_per_week() const { return calls_before_.back(); }
  [[nodiscard]] double expected_calls(Seconds from, Seconds to) const;

  // Expected calls during [from, to) in each zone, of one type or of all.
  [[nodiscard]] IndexedVector<ZoneIndex, double> expected_calls_by_zone(
      Seconds from, Seconds to, std::optional<CallTypeIndex> type = {}) const;

  // The moment by which `calls` more calls are expected after `from`; infinite without demand.
  [[nodiscard]] Seconds time_after(Seconds from, double calls) const;

  // The zone and type of a call at `time`, for a uniform draw. The rate then must not be zero.
  [[nodiscard]] Source source(Seconds time, double uniform) const;

 private:
  [[nodiscard]] std::size_t period_at(double second_of_week) const;
  [[nodiscard]] double calls_until(Seconds time) const;
  [[nodiscard]] std::span<const double> cells(std::size_t period) const;
  [[nodiscard]] double total_rate(std::size_t period) const;

  std::size_t zone_count_;
  std::size_t type_count_;
  std::vector<double> period_starts_;  // Ends with the length of the week.
  std::vector<double> calls_before_;   // Expected since the start of the week, at each of those.
  // For each period, the running sum of calls a second over its (type, zone) cells.
  std::vector<double> cumulative_rates_;
};

}  // namespace sortie
