#pragma once

#include <memory>
#include <string>

#include "model/decision.hpp"
#include "model/guards.hpp"

namespace sortie {

// Lets no faulty order out. If the policy throws, or its orders fail the check, a rule answers and
// the decision says why. Throws std::logic_error only if no rule's orders pass either.
class CheckedPolicy final : public Policy {
 public:
  CheckedPolicy(const System& system, std::unique_ptr<Policy> policy, Guards guards = {});

  Decision decide(const State& state, const Deadline& deadline) override;
  Decision repeat(const State& state, const Progress& progress) override;

 private:
  template <class Attempt>
  Decision checked(const State& state, const Attempt& attempt) const;
  [[nodiscard]] Decision fall_back(const State& state, const std::string& fault) const;

  const System& system_;
  std::unique_ptr<Policy> policy_;
  Guards guards_;
};

}  // namespace sortie
