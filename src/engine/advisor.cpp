#include "engine/advisor.hpp"

#include <algorithm>

#include "explain/missing_routes.hpp"
#include "explain/reason.hpp"
#include "policy/checked.hpp"
#include "policy/factory.hpp"

namespace sortie::engine {
namespace {

// Leaves time for the threads to stop, and for the answer to be explained and written.
Deadline solver_deadline(Deadline::Clock::time_point asked, std::chrono::microseconds limit) {
  constexpr std::chrono::microseconds kLeastMargin{3000};
  constexpr std::chrono::microseconds kMostMargin{25'000};
  return Deadline(asked + limit - std::min(kLeastMargin + limit / 50, kMostMargin));
}

void warn_of_stranded_units(const State& state, sortie::Decision& decision) {
  IndexedVector<UnitIndex, bool> has_order(state.units.size(), false);
  for (const sortie::Order& order : decision.orders) {
    if (const auto* dispatch = std::get_if<DispatchOrder>(&order)) has_order[dispatch->unit] = true;
    if (const auto* station = std::get_if<StationOrder>(&order)) has_order[station->unit] = true;
  }
  for (const UnitIndex unit : state.units.indices()) {
    if (state.units[unit].status != UnitStatus::kFree || has_order[unit]) continue;
    decision.warnings.push_back(state.units[unit].id + " has no order: every station is full.");
  }
}

}  // namespace

Advisor::Advisor(const sortie::System& system, const PolicyOptions& options,
                 std::optional<std::chrono::milliseconds> time_limit, formats::SiteCodes codes)
    : system_(system),
      codes_(std::move(codes)),
      policy_(std::make_unique<CheckedPolicy>(system, make_policy(system, options))),
      policy_name_(policy_name(options)),
      seed_(options.seed),
      time_limit_(time_limit) {}

Answer Advisor::answer(std::string_view text, std::string_view source_name,
                       Deadline::Clock::time_point asked) {
  return answer(formats::parse_state(system_, text, source_name, codes_), asked);
}

Answer Advisor::answer(formats::LoadedState loaded, Deadline::Clock::time_point asked) {
  sortie::Decision decision = policy_->decide(
      loaded.state, time_limit_ ? solver_deadline(asked, *time_limit_) : Deadline());
  return explained(std::move(loaded), std::move(decision), asked);
}

Answer Advisor::repeat(formats::LoadedState loaded, const Progress& progress) {
  const Deadline::Clock::time_point asked = Deadline::Clock::now();
  sortie::Decision decision = policy_->repeat(loaded.state, progress);
  return explained(std::move(loaded), std::move(decision), asked);
}

Answer Advisor::explained(formats::LoadedState loaded, sortie::Decision decision,
                          Deadline::Clock::time_point asked) const {
  decision.warnings.insert(decision.warnings.begin(), loaded.warnings.begin(),
                           loaded.warnings.end());
  for (std::string& warning : explain::missing_routes(system_, loaded.state, decision)) {
    decision.warnings.push_back(std::move(warning));
  }
  warn_of_stranded_units(loaded.state, decision);
  std::string reason = explain::reason_for(system_, loaded.state, decision);
  return {.state = std::move(loaded.state),
          .time = loaded.time,
          .decision = std::move(decision),
          .reason = std::move(reason),
          .policy = policy_name_,
          .seed = seed_,
          .elapsed = Deadline::Clock::now() - asked};
}

}  // namespace sortie::engine
