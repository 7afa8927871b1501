#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <vector>

#include "policy/ranking.hpp"

namespace sortie {

using AlternativeIndex = Index<struct AlternativeTag>;

// How much more one alternative costs than another.
struct Difference {
  Cost mean;
  Cost standard_error;
};

// The cost of each alternative in each scenario: a bound at first, and exact on request. A `size`
// is a number of scenarios, counted from the first.
class ScoreTable {
 public:
  ScoreTable(const Inquiry& inquiry, ThreadPool& pool);

  [[nodiscard]] std::size_t scenario_count() const { return rows_.size(); }

  // Grows to `size` scenarios by solving a root for each, with only these alternatives in it. If
  // time runs out, it keeps the scenarios before the first unfinished one and returns false.
  bool grow(std::size_t size, std::vector<AlternativeIndex> alternatives, const Deadline& deadline);

  // Takes up to `most` of the alternative's bounds a step towards their exact costs.
  void refine(AlternativeIndex alternative, std::size_t size, std::size_t most,
              const Deadline& deadline);

  [[nodiscard]] bool is_exact(AlternativeIndex alternative, std::size_t size) const;
  // These include the first stage.
  [[nodiscard]] Cost mean(AlternativeIndex alternative, std::size_t size) const;
  [[nodiscard]] Difference difference(AlternativeIndex alternative, AlternativeIndex reference,
                                      std::size_t size) const;

  [[nodiscard]] Work work(std::size_t size) const;
  std::vector<Lesson> take_lessons(std::size_t size);

 private:
  // The question as it stood for some of the scenarios.
  struct Batch {
    Question question;
    IndexedVector<AlternativeIndex, std::size_t> positions;
  };
  struct Row {
    const Batch* batch = nullptr;
    std::unique_ptr<ScenarioProblem> problem;
    std::vector<Score> scores;

    [[nodiscard]] const Score& sampled(AlternativeIndex alternative) const {
      return scores[batch->positions[alternative]];
    }
    [[nodiscard]] Step next_step(AlternativeIndex alternative) const {
      return problem->next_step(batch->positions[alternative]);
    }
    void tighten(AlternativeIndex alternative, const Deadline& deadline);
  };

  [[nodiscard]] Scenario draw(std::size_t number) const;
  // The second opinion's favourite, if the alternative's score rests on that one's as well.
  [[nodiscard]] std::optional<AlternativeIndex> anchor_of(AlternativeIndex alternative) const;
  [[nodiscard]] Score score(AlternativeIndex alternative, std::size_t scenario) const;
  // Whose sampled score to tighten next, for this alternative's sake. None if its score is exact.
  [[nodiscard]] std::optional<AlternativeIndex> loose_part(AlternativeIndex alternative,
                                                           std::size_t scenario) const;
  void rest(std::size_t scenario);

  const Inquiry& inquiry_;
  ThreadPool& pool_;
  Sampling sampling_;
  IndexedVector<AlternativeIndex, Cost> first_stage_;
  std::deque<Batch> batches_;
  std::vector<Row> rows_;
  std::vector<Lesson> lessons_;
};

}  // namespace sortie
