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
    SecondStage stage;
    std::unique_ptr<Policy> fallback;
    Sampling sampling;
    std::size_t threads = 1;
    bool score_forced_choice = true;
    std::optional<Cost> move_up_cost;
    std::optional<CoverModel> cover;  // For a second opinion.
    Guards guards;
    std::shared_ptr<const System> estimated{};  // What the stage and the cover model refer to.
  };

  LookaheadPolicy(const System& system, Parts parts);

  Decision decide(const State& state, const Deadline& deadline) override;
  Decision repeat(const State& state, const Progress& progress) override;

 private:
  // What ends the work: the clock, or the progress of an earlier decision.
  struct Limit {
    Deadline deadline;
    const Progress* earlier = nullptr;
  };

  Decision decide_within(const State& state, const Limit& limit);
  std::optional<Progress::Interruption> work_through(Agenda& agenda, Decision& decision,
                                                     const Limit& limit);
  // `number` counts the rankings before it.
  Ranking rank(const Question& question, const Agenda& agenda, std::size_t number,
               const Limit& limit);
  // Returns false if there was no time for an answer.
  bool settle(const Question& question, Agenda& agenda, Decision& decision, const Limit& limit);

  const System& system_;
  Parts parts_;
  ThreadPool pool_;
  // Of the decision in hand.
  Work useful_work_;
  std::vector<Lesson> lessons_;
};

}  // namespace sortie
