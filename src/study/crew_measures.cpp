#include "study/crew_measures.hpp"

#include <algorithm>
#include <cmath>

#include "sim/simulation.hpp"
#include "study/results.hpp"

namespace sortie {
namespace {

// Something that ends as the scored hours begin belongs to the time before.
bool ends_within(const Setting& setting, Seconds end) {
  return end > setting.start && end <= setting.end();
}

bool has_scored_end(const Setting& setting, const ShiftOutcome& shift) {
  return ends_within(setting, shift.planned.end);
}

bool has_scored_break(const Setting& setting, const ShiftOutcome& shift) {
  return shift.planned.meal && ends_within(setting, shift.planned.meal->until);
}

Seconds scored_time(const Setting& setting, const ShiftOutcome& shift) {
  return setting.overlap(shift.began, shift.ended.value_or(Seconds::infinite()));
}

using Selects = bool (*)(const Setting&, const ShiftOutcome&);

double count_of(const Measured& run, Selects selects) {
  return static_cast<double>(std::ranges::count_if(
      run.simulation.shifts().outcomes(),
      [&](const ShiftOutcome& shift) { return selects(run.setting, shift); }));
}

double mean_of(const Measured& run, Selects selects, double (*value)(const ShiftOutcome&)) {
  double total = 0;
  for (const ShiftOutcome& shift : run.simulation.shifts().outcomes())
    total += selects(run.setting, shift) ? value(shift) : 0;
  const double count = count_of(run, selects);
  return count > 0 ? total / count : kNoFigure;
}

}  // namespace

double mean_units_on_duty(const Measured& run) {
  Seconds rostered;
  for (const ShiftOutcome& shift : run.simulation.shifts().outcomes())
    rostered += scored_time(run.setting, shift);
  const auto always = std::ranges::count_if(
      run.system.fleet, [](const FleetUnit& unit) { return unit.shifts.empty(); });
  return static_cast<double>(always) + rostered / run.setting.span;
}

double count_shifts(const Measured& run) { return count_of(run, has_scored_end); }

double mean_overtime(const Measured& run) {
  return mean_of(run, has_scored_end,
                 [](const ShiftOutcome& shift) { return shift.overtime().value(); });
}

double share_of_shifts_with_overtime(const Measured& run) {
  return mean_of(run, has_scored_end,
                 [](const ShiftOutcome& shift) { return shift.overtime() >= kMinute ? 1.0 : 0.0; });
}

double count_breaks(const Measured& run) { return count_of(run, has_scored_break); }

double share_of_breaks_in_time(const Measured& run) {
  return mean_of(run, has_scored_break,
                 [](const ShiftOutcome& shift) { return shift.is_break_in_time() ? 1.0 : 0.0; });
}

double share_of_breaks_interrupted(const Measured& run) {
  return mean_of(run, has_scored_break,
                 [](const ShiftOutcome& shift) { return shift.was_break_interrupted ? 1.0 : 0.0; });
}

double workload_spread(const Measured& run) {
  const std::vector<ShiftOutcome>& shifts = run.simulation.shifts().outcomes();
  IndexedVector<UnitIndex, std::vector<std::size_t>> by_unit(run.simulation.state().units.size());
  for (std::size_t i = 0; i < shifts.size(); ++i) by_unit[shifts[i].unit].push_back(i);
  std::vector<Seconds> busy(shifts.size());
  const auto add = [&](UnitIndex unit, Seconds from, Seconds to) {
    const auto later = std::ranges::upper_bound(by_unit[unit], from, {},
                                                [&](std::size_t i) { return shifts[i].began; });
    if (later != by_unit[unit].begin()) busy[*std::prev(later)] += run.setting.overlap(from, to);
  };
  for (const Outcome& call : run.simulation.outcomes()) {
    if (call.unit) add(*call.unit, call.dispatched, call.released);
    if (call.lost_unit)
      add(call.lost_unit->unit, call.lost_unit->dispatched, call.lost_unit->recalled);
  }
  // A crew counts by its scored time, since the share of a few minutes says little.
  double time = 0;
  double sum = 0;
  double squares = 0;
  for (std::size_t i = 0; i < shifts.size(); ++i) {
    const double own = scored_time(run.setting, shifts[i]).value();
    if (own <= 0) continue;
    time += own;
    sum += busy[i].value();
    squares += busy[i].value() * busy[i].value() / own;
  }
  return time > 0 ? std::sqrt(std::max(0.0, squares / time - (sum / time) * (sum / time)))
                  : kNoFigure;
}

}  // namespace sortie
