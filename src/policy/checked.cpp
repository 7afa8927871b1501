#include "policy/checked.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "policy/order_check.hpp"
#include "rules/rule.hpp"

namespace sortie {
namespace {

// Costs that are not numbers cannot have been compared soundly.
bool has_sound_costs(const Decision& decision) {
  return std::ranges::all_of(decision.alternatives, [](const ScoredAlternative& scored) {
    return !std::isnan(scored.cost.value());
  });
}

}  // namespace

CheckedPolicy::CheckedPolicy(const System& system, std::unique_ptr<Policy> policy, Guards guards)
    : system_(system), policy_(std::move(policy)), guards_(std::move(guards)) {}

template <class Attempt>
Decision CheckedPolicy::checked(const State& state, const Attempt& attempt) const {
  std::string fault;
  try {
    Decision decision = attempt();
    std::optional<std::string> found = find_fault(system_, state, decision.orders, guards_);
    if (!has_sound_costs(decision)) found = "a cost is not a number";
    if (!found) return decision;
    fault = "The policy's orders failed the final check (" + *found + ")";
  } catch (const std::exception& error) {
    fault = std::string("The policy failed (") + error.what() + ")";
  }
  return fall_back(state, fault);
}

Decision CheckedPolicy::decide(const State& state, const Deadline& deadline) {
  return checked(state, [&] { return policy_->decide(state, deadline); });
}

Decision CheckedPolicy::repeat(const State& state, const Progress& progress) {
  if (progress.fault) return fall_back(state, *progress.fault);
  return checked(state, [&] { return policy_->repeat(state, progress); });
}

// The faulty policy may itself be `matching`, or may have fallen back on it.
Decision CheckedPolicy::fall_back(const State& state, const std::string& fault) const {
  for (const char* rule : {"matching", "closest"}) {
    Decision decision = make_rule(system_, rule, {}, guards_)->decide(state, {});
    if (find_fault(system_, state, decision.orders, guards_)) continue;
    decision.status = SolverStatus::kFallback;
    decision.progress.fault = fault;
    decision.warnings.push_back(fault + ", so the " + rule + " rule answered.");
    return decision;
  }
  throw std::logic_error(fault + ", and no rule found sound orders");
}

}  // namespace sortie
