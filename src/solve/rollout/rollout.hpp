#pragma once

#include <memory>
#include <string_view>

#include "model/guards.hpp"
#include "rules/options.hpp"
#include "solve/stage/second_stage.hpp"

namespace sortie {

// The second stage that carries out an alternative, lets a guarded rule make every later decision
// of the scenario, and sums the penalised response times of all the other calls. Every score is
// exact. The system must outlive the stage. Throws InputError for an unknown rule.
SecondStage make_rollout_stage(const System& system, std::string_view rule_name,
                               const RuleOptions& options, const Guards& guards = {});

}  // namespace sortie
