#pragma once

#include <span>
#include <string>

#include "explain/waiting_calls.hpp"

namespace sortie::explain {

// Why the call waits, for which unit, and how it stands with its target.
std::string waiting_reason(const Situation& facts, const WaitingCall& waiting, Effort& effort);

// Names the first of the urgent calls that wait, apart from `told`, and counts the rest. Empty if
// there are none.
std::string urgent_calls_left(const Situation& facts, std::span<const WaitingCall> calls,
                              std::optional<CallIndex> told);

// Empty unless the call is urgent, and a spare unit suits it.
std::string hold_warning(const Situation& facts, const WaitingCall& waiting);

}  // namespace sortie::explain
