#pragma once

#include <memory>

#include "policy/agenda.hpp"
#include "policy/ranking.hpp"

namespace sortie {

// Decides by looking ahead with a second stage. When time runs out or the solver fails, the
// fallback rule gives the orders that are still missing.
class LookaheadPolicy final : public Policy {
 public:
  struct Parts {
    std::unique_ptr<SecondStage> stage;
    std::unique_ptr<Policy> fallback;
    Sampling sampling;
    std::size_t threads = 1;
    bool score_forced_choice = true;
    std::optional<Cost> move_up_cost;
  };

  LookaheadPolicy(const System& system, Parts parts);

  Decision decide(const State& state, const Deadline& deadline) override;

 private:
  // Returns false if a question was left unanswered.
  bool work_through(Agenda& agenda, Decision& decision, const Deadline& deadline);

  const System& system_;
  Parts parts_;
  ThreadPool pool_;
};

}  // namespace sortie
