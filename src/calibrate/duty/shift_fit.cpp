#include "calibrate/duty/shift_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sortie::calibrate {
namespace {

struct Turn {
  std::size_t start = 0;  // An hour of the week.
  std::size_t length = 0;

  [[nodiscard]] double sum_of(const WeekProfile& profile) const {
    double sum = 0;
    for (std::size_t hour = start; hour < start + length; ++hour) sum += profile[hour % kWeekHours];
    return sum;
  }
  void add_to(WeekProfile& profile, double units) const {
    for (std::size_t hour = start; hour < start + length; ++hour)
      profile[hour % kWeekHours] += units;
  }
  [[nodiscard]] Shift shift() const {
    return {kHour * static_cast<double>(start), kHour * static_cast<double>(start + length)};
  }
};

// The turn that most lowers the sum of the squared shortfalls, and half of what it lowers it by.
std::pair<Turn, double> best_turn(const WeekProfile& shortfall) {
  std::pair<Turn, double> best{{}, -HUGE_VAL};
  for (std::size_t start = 0; start < kWeekHours; ++start) {
    double gain = 0;
    for (std::size_t length = 1; length <= kLongestShiftHours; ++length) {
      gain += shortfall[(start + length - 1) % kWeekHours] - 0.5;
      if (length >= kShortestShiftHours && gain > best.second) best = {{start, length}, gain};
    }
  }
  return best;
}

struct Cover {
  std::size_t always = 0;   // Units that never go off duty.
  std::vector<Turn> turns;  // By start.
};

// Least squares by local search: turns are added while they help, and each is then placed afresh.
Cover fit_cover(WeekProfile shortfall) {
  constexpr int kPasses = 10;
  Cover cover{static_cast<std::size_t>(std::lround(std::ranges::min(shortfall))), {}};
  for (double& units : shortfall) units -= static_cast<double>(cover.always);
  const auto place_best = [&](Turn& turn) {
    const auto [best, gain] = best_turn(shortfall);
    turn = gain > 0 ? best : Turn{};
    turn.add_to(shortfall, -1);
    return gain > 0;
  };
  for (int pass = 0; pass < kPasses; ++pass) {
    for (Turn added; place_best(added);) cover.turns.push_back(added);
    for (Turn& turn : cover.turns) {
      turn.add_to(shortfall, 1);
      place_best(turn);
    }
    std::erase_if(cover.turns, [](const Turn& turn) { return turn.length == 0; });
  }
  std::ranges::sort(cover.turns, {},
                    [](const Turn& turn) { return std::pair(turn.start, turn.length); });
  return cover;
}

void give(const Turn& turn, std::vector<Shift>& shifts, WeekProfile& taken) {
  turn.add_to(taken, 1);
  const Shift shift = turn.shift();
  shifts.insert(std::ranges::upper_bound(shifts, shift.start, {}, &Shift::start), shift);
}

}  // namespace

Rota rota_for(const WeekProfile& profile) {
  const Cover cover = fit_cover(profile);
  Rota rota(cover.always);
  std::vector<WeekProfile> taken;
  for (const Turn& turn : cover.turns) {
    std::size_t unit = 0;
    while (unit < taken.size() && turn.sum_of(taken[unit]) > 0) ++unit;
    if (unit == taken.size()) {
      taken.emplace_back();
      rota.emplace_back();
    }
    give(turn, rota[cover.always + unit], taken[unit]);
  }
  return rota;
}

Rota rota_for_units(std::span<const WeekProfile> units) {
  WeekProfile profile{};
  std::vector<std::pair<double, std::size_t>> by_hours;
  for (const WeekProfile& own : units) {
    add_to(profile, own);
    by_hours.emplace_back(std::accumulate(own.begin(), own.end(), 0.0), by_hours.size());
  }
  Cover cover = fit_cover(profile);
  std::ranges::sort(by_hours);
  by_hours.resize(units.size() - std::min(units.size(), cover.always));
  Rota rota(units.size());
  std::vector<WeekProfile> taken(units.size());
  // A unit without a shift would never go off duty, so each has one before any has two.
  for (const auto& [hours, unit] : by_hours) {
    const auto own = std::ranges::max_element(
        cover.turns, {}, [&, &unit = unit](const Turn& turn) { return turn.sum_of(units[unit]); });
    give(own == cover.turns.end() ? best_turn(units[unit]).first : *own, rota[unit], taken[unit]);
    if (own != cover.turns.end()) cover.turns.erase(own);
  }
  for (const Turn& turn : cover.turns) {
    std::optional<std::pair<double, std::size_t>> best;
    for (const auto& [hours, unit] : by_hours) {
      const std::pair fit(turn.sum_of(units[unit]), unit);
      if (turn.sum_of(taken[unit]) == 0 && (!best || fit > *best)) best = fit;
    }
    if (best) give(turn, rota[best->second], taken[best->second]);
  }
  return rota;
}

WeekProfile hours_of(std::span<const Shift> shifts) {
  WeekProfile hours{};
  if (shifts.empty()) hours.fill(1);
  for (const Shift& shift : shifts) {
    Turn{static_cast<std::size_t>(shift.start / kHour),
         static_cast<std::size_t>((shift.end - shift.start) / kHour)}
        .add_to(hours, 1);
  }
  return hours;
}

}  // namespace sortie::calibrate
