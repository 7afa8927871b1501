#pragma once

#include <span>
#include <string>

#include "explain/waiting_calls.hpp"

namespace sortie::explain {

// When the unit arrives. With effort left: what forced the order, and why not another call, a
// nearer unit or a nearer hospital.
std::string dispatch_reason(const Situation& facts, const DispatchOrder& order,
                            std::span<const WaitingCall> waiting, Effort& effort);

}  // namespace sortie::explain
