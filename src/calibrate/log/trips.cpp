#include "calibrate/log/trips.hpp"

#include <algorithm>
#include <cmath>

namespace sortie::calibrate {

void Trip::set(Milestone milestone, double after_call_s) {
  const bool fits = after_call_s >= 0 && after_call_s <= INT16_MAX;
  seconds[static_cast<std::size_t>(milestone)] =
      static_cast<std::int16_t>(fits ? std::lround(after_call_s) : -1);
}

void Trip::join(std::uint32_t other_call, Seconds earlier) {
  call = other_call;
  for (std::size_t i = 0; i < kMilestones; ++i) {
    if (seconds[i] >= 0) set(static_cast<Milestone>(i), seconds[i] + earlier.value());
  }
}

void LoggedTrips::follow(std::span<ObservedCall> calls) {
  constexpr std::uint32_t kGone = UINT32_MAX;
  if (all.empty()) return;
  std::vector<std::uint32_t> places(std::ranges::max(all, {}, &Trip::call).call + 1, kGone);
  for (std::uint32_t place = 0; place < calls.size(); ++place) {
    if (calls[place].number < places.size()) places[calls[place].number] = place;
    calls[place].number = place;
  }
  for (Trip& trip : all) trip.call = places[trip.call];
  std::erase_if(all, [](const Trip& trip) { return trip.call == kGone; });
  if (!std::is_sorted(all.begin(), all.end())) std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
}

}  // namespace sortie::calibrate
