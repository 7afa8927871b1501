#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "lp/problem.hpp"
#include "model/decision.hpp"
#include "model/guards.hpp"
#include "policy/options.hpp"

namespace sortie {

// What precedes a rule's name in the name of its roll-out.
inline constexpr std::string_view kRolloutPrefix = "rollout:";

// Every name that PolicyOptions::policy accepts.
std::vector<std::string> policy_names();

// The name of the policy that the options select, which for the default is not empty.
std::string policy_name(const PolicyOptions& options);

// The usual guards for a policy that looks ahead. The published methods, which are the paper's
// preset and the rules, get only those that the system states.
Guards guards_for(const System& system, const PolicyOptions& options);

// The system must outlive the policy. Throws InputError for an unknown name or unusable options.
std::unique_ptr<Policy> make_policy(const System& system, const PolicyOptions& options);

// The complete second stage of one alternative in one scenario.
struct ExportedProgram {
  Order alternative;
  std::size_t alternative_number = 0;
  std::size_t scenario = 0;
  lp::Problem program;
  Cost objective;  // The optimum that column generation reached.
};

// Passes `write` each program of the choice for the state's event. Throws InputError, before the
// first call, if the policy has no programs or they are too large.
void export_programs(const System& system, const State& state, const PolicyOptions& options,
                     const std::function<void(const ExportedProgram&)>& write);

}  // namespace sortie
