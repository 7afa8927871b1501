#include "calibrate/log/unit_activity.hpp"

#include <algorithm>
#include <tuple>

#include "formats/limits.hpp"
#include "text/column_name.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {

void UnitActivity::add(std::string_view id, LoggedUnitTypeIndex type, Seconds received,
                       const ObservedVisit& visit) {
  constexpr float kUsualJobS = 1800;
  constexpr float kLongest = ObservedVisit::kLongestStatusS;
  if (is_missing(id) || has_too_many_units) return;
  const auto [entry, is_new] =
      by_id.try_emplace(code_form(without_zero_fraction(id)), unit_types.size());
  if (is_new) has_too_many_units = unit_types.add(type).value() == limits::kUnits;
  // A call may have waited for the unit, even from before its shift.
  const float wait_s = visit.arrived_s > kLongest
                           ? 0
                           : std::max(0.0F, visit.arrived_s - ObservedVisit::kUsualArrivalS);
  const float length_s = visit.cleared_s - wait_s;
  jobs.push_back({received + Seconds(wait_s), entry->second,
                  length_s > 0 && length_s <= kLongest ? length_s : kUsualJobS});
}

void UnitActivity::drop_repeats() {
  std::ranges::sort(
      jobs, {}, [](const UnitJob& job) { return std::tuple(job.began, job.unit, -job.length_s); });
  const auto is_same = [](const UnitJob& a, const UnitJob& b) {
    return a.began == b.began && a.unit == b.unit;
  };
  jobs.erase(std::unique(jobs.begin(), jobs.end(), is_same), jobs.end());
}

}  // namespace sortie::calibrate
