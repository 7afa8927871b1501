#include "api/contender.hpp"

#include <utility>

#include "policy/factory.hpp"

namespace sortie::api {

Contender make_contender(std::string label, const PolicyOptions& options,
                         std::optional<std::chrono::milliseconds> deadline) {
  return {std::move(label),
          [options](const sortie::System& system) { return make_policy(system, options); },
          deadline};
}

}  // namespace sortie::api
