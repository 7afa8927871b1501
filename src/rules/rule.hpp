#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "model/decision.hpp"
#include "rules/options.hpp"

namespace sortie {

// Every name that make_rule accepts.
std::vector<std::string> rule_names();

// A policy that looks at no scenarios and ignores the deadline. The system must outlive it.
std::unique_ptr<Policy> make_rule(const System& system, std::string_view name,
                                  const RuleOptions& options);

}  // namespace sortie
