#pragma once

#include "model/system.hpp"
#include "rules/options.hpp"

namespace sortie {

// The option if set, or else the system's smallest target, or else the published value.
Seconds coverage_threshold(const System& system, const RuleOptions& options, Seconds published);

// Whether each call type is urgent: by the option if set, or else as the system has it.
IndexedVector<CallTypeIndex, bool> urgent_types(const System& system, const RuleOptions& options);

}  // namespace sortie
