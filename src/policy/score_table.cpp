#include "policy/score_table.hpp"

#include <algorithm>
#include <cmath>

namespace sortie {

ScoreTable::ScoreTable(const System& system, const State& state, const Question& question,
                       const SecondStage& stage, const Sampling& sampling, ThreadPool& pool)
    : system_(system),
      state_(state),
      question_(question),
      stage_(stage),
      sampling_(sampling),
      pool_(pool) {
  for (const Order& order : question.alternatives) {
    const Cost change = first_stage_.empty() ? Cost{} : question.cost_of_change;
    first_stage_.add(first_stage_cost(system, state, order) + change);
  }
}

bool ScoreTable::grow(std::size_t size, const std::vector<AlternativeIndex>& alternatives,
                      const Deadline& deadline) {
  const std::size_t first = rows_.size();
  if (size <= first) return true;
  Batch& batch = batches_.emplace_back();
  batch.question.open_calls = question_.open_calls;
  batch.positions.resize(first_stage_.size());
  for (const AlternativeIndex alternative : alternatives) {
    batch.positions[alternative] = batch.question.alternatives.size();
    batch.question.alternatives.push_back(question_.alternatives[alternative.value()]);
  }
  rows_.resize(size);
  try {
    pool_.for_each(size - first, [&](std::size_t offset) {
      deadline.check();
      const std::size_t scenario = first + offset;
      Row& row = rows_[scenario];
      row.batch = &batch;
      row.problem = stage_.pose(state_, batch.question,
                                sample_scenario(system_, state_, sampling_, scenario), deadline);
      row.scores = row.problem->bound(deadline);
      rest(scenario);
    });
  } catch (const DeadlineExpired&) {
    rows_.erase(std::ranges::find_if(rows_, [](const Row& row) { return row.scores.empty(); }),
                rows_.end());
    return false;
  }
  return true;
}

void ScoreTable::refine(AlternativeIndex alternative, std::size_t size, std::size_t most,
                        const Deadline& deadline) {
  std::vector<std::size_t> scenarios;
  for (std::size_t scenario = 0; scenario < size && scenarios.size() < most; ++scenario) {
    if (!score(alternative, scenario).exact) scenarios.push_back(scenario);
  }
  pool_.for_each(scenarios.size(), [&](std::size_t k) {
    deadline.check();
    Row& row = rows_[scenarios[k]];
    const std::size_t position = row.batch->positions[alternative];
    row.scores[position] = {row.problem->solve(position, deadline), true};
    rest(scenarios[k]);
  });
}

// Only the first scenarios keep their working memory between solves, and fewer in a large state.
void ScoreTable::rest(std::size_t scenario) {
  constexpr std::size_t kWarmUnitsAndCalls = 2000;
  if (scenario * (state_.units.size() + state_.calls.size()) >= kWarmUnitsAndCalls) {
    rows_[scenario].problem->shrink();
  }
}

bool ScoreTable::is_exact(AlternativeIndex alternative, std::size_t size) const {
  for (std::size_t scenario = size; scenario-- > 0;) {
    if (!score(alternative, scenario).exact) return false;
  }
  return true;
}

Cost ScoreTable::mean(AlternativeIndex alternative, std::size_t size) const {
  Cost total;
  for (std::size_t scenario = 0; scenario < size; ++scenario) {
    total += score(alternative, scenario).cost;
  }
  return first_stage_[alternative] + total / static_cast<double>(size);
}

Difference ScoreTable::difference(AlternativeIndex alternative, AlternativeIndex reference,
                                  std::size_t size) const {
  const auto count = static_cast<double>(size);
  double sum = 0;
  double squares = 0;
  for (std::size_t scenario = 0; scenario < size; ++scenario) {
    const double gap =
        (score(alternative, scenario).cost - score(reference, scenario).cost).value();
    sum += gap;
    squares += gap * gap;
  }
  const double variance = size > 1 ? std::max(0.0, squares - sum * sum / count) / (count - 1) : 0;
  return {first_stage_[alternative] - first_stage_[reference] + Cost(sum / count),
          Cost(std::sqrt(variance / count))};
}

Work ScoreTable::work() const {
  Work total;
  for (const Row& row : rows_) total += row.problem->work();
  return total;
}

}  // namespace sortie
