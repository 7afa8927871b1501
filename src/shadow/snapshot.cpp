#include "shadow/snapshot.hpp"

#include <fmt/format.h>

namespace sortie::shadow {

const Unit* Snapshot::unit(std::string_view id) const {
  const auto found = std::ranges::find(state.units, id, &Unit::id);
  return found == state.units.end() ? nullptr : &*found;
}

bool Snapshot::has_cleared_since(const Snapshot& earlier, const Unit& unit) const {
  const auto* event = std::get_if<UnitFreeEvent>(&state.event);
  if (event == nullptr || &state.units[event->unit] != &unit) return false;
  const Unit* before = earlier.unit(unit.id);
  // Any sooner, and this is the same event sent again, or a job that was called off.
  constexpr Seconds kShortestJob{300};
  return before != nullptr && !before->has_job() && time.since(earlier.time) >= kShortestJob;
}

bool works_at(const Unit* unit, const Location& scene) {
  // An address is often corrected once a unit is on its way.
  constexpr double kSamePlaceKm = 0.25;
  return unit != nullptr && unit->has_job() && distance_km(unit->job.scene, scene) <= kSamePlaceKm;
}

std::string_view Advice::field(std::string_view name) const {
  if (order == nullptr) return {};
  return order->member(name).text();
}

std::string Advice::text() const {
  const std::string_view unit = field("unit");
  const std::string_view call = field("call");
  if (!field("from_call").empty())
    return fmt::format("Divert {} from {} to {}", unit, field("from_call"), call);
  if (!field("replaces").empty())
    return fmt::format("Send {} in place of {} to {}", unit, field("replaces"), call);
  if (dispatches()) return fmt::format("Send {} to {}", unit, call);
  if (field("action") == "break") return fmt::format("Give {} its break", unit);
  return fmt::format("Send {} to station {}", unit, field("station"));
}

std::string Advice::reason() const {
  const std::vector<Json>& reasons = given->decision.member("reasons").items();
  if (order != nullptr && reasons.size() == given->orders().size())
    return reasons[static_cast<std::size_t>(order - given->orders().data())].text();
  return given->decision.member("reason").text();
}

void RecentAdvice::add(Advice advice, Seconds grace) {
  // Each was replaced when the next was given. A flood of states must not fill the memory.
  constexpr std::size_t kMostKept = 32;
  while (all_.size() > kMostKept || (all_.size() > 1 && all_[1].age_at(*advice.given) > grace))
    all_.erase(all_.begin());
  all_.push_back(std::move(advice));
}

const Advice* RecentAdvice::naming(std::string_view field, std::string_view id) const {
  const Advice* found = nullptr;
  for (const Advice& advice : all_) {
    if (advice.field(field) == id) found = &advice;
  }
  return found;
}

}  // namespace sortie::shadow
