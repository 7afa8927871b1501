#include "api/contender.hpp"

#include <utility>

#include "policy/factory.hpp"

namespace sortie::api {

Contender make_contender(std::string label, const PolicyOptions& options,
                         std::optional<std::chrono::milliseconds> deadline) {
  PolicyOptions simulated = options;
  simulated.score_forced_choice = false;
  return {std::move(label),
          [simulated](const sortie::System& system) { return make_policy(system, simulated); },
          deadline};
}

}  // namespace sortie::api
