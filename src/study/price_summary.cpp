#include "study/price_summary.hpp"

#include <algorithm>
#include <vector>

namespace sortie {
namespace {

double per_crew_day(double total, const RunResult& run, const Setting& setting) {
  const double units = run.units_on_duty.value_or(static_cast<double>(run.key.fleet));
  return units > 0 ? total / (units * (setting.span / kDay)) : 0;
}

}  // namespace

double drive_per_crew_day(const RunResult& run, const Setting& setting) {
  return per_crew_day(run.price.value().station_drive.value(), run, setting);
}

std::optional<PriceSummary> summarise_price(std::span<const RunResult* const> runs,
                                            const Setting& setting) {
  PriceSummary summary;
  double urgent_calls = 0;
  std::vector<double> call_drives;
  std::vector<double> crew_drives;
  std::vector<double> move_ups;
  for (const RunResult* run : runs) {
    if (!run->price) continue;
    const RunPrice& price = *run->price;
    ++summary.runs;
    urgent_calls += static_cast<double>(run->urgent.calls);
    summary.urgent_held += price.urgent_held;
    summary.urgent_queued += price.urgent_queued;
    summary.most_move_ups = std::max(summary.most_move_ups, price.most_move_ups);
    if (run->all.calls > 0)
      call_drives.push_back(price.station_drive.value() / static_cast<double>(run->all.calls));
    crew_drives.push_back(drive_per_crew_day(*run, setting));
    move_ups.push_back(per_crew_day(static_cast<double>(price.move_ups), *run, setting));
  }
  if (summary.runs == 0) return std::nullopt;
  if (urgent_calls > 0) {
    summary.held_share = static_cast<double>(summary.urgent_held) / urgent_calls;
    summary.queued_share = static_cast<double>(summary.urgent_queued) / urgent_calls;
  }
  summary.drive_per_call = estimate_mean(call_drives);
  summary.drive_per_crew_day = estimate_mean(crew_drives);
  summary.move_ups_per_crew_day = estimate_mean(move_ups);
  return summary;
}

}  // namespace sortie
