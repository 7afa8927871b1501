#pragma once

#include <string>
#include <vector>

#include "explain/waiting_calls.hpp"

namespace sortie::explain {

// What happens next and why it is not the obvious thing, in short sentences. They state facts of
// the state, and speak of expected effects only where the decision looked ahead.
struct Explanation {
  std::string reason;                // That of the main order, and any urgent call left waiting.
  std::vector<std::string> reasons;  // One for each order.
  std::vector<WaitingCall> waiting;  // By priority.
  std::vector<std::string> warnings;
  std::string
      review;  // "Ask again in 5.0 min.", with what for if crews have hours. It may be empty.
};

Explanation explain_decision(const System& system, const State& state, const Decision& decision,
                             const Method& method = {});

}  // namespace sortie::explain
