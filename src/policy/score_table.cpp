#include "policy/score_table.hpp"

#include <algorithm>
#include <cmath>

namespace sortie {

ScoreTable::ScoreTable(const Inquiry& inquiry, ThreadPool& pool) : inquiry_(inquiry), pool_(pool) {
  const Question& question = inquiry.question;
  for (const Order& order : question.alternatives) {
    const Cost surcharge = question.surcharge(first_stage_.size());
    first_stage_.add(first_stage_cost(inquiry.system, inquiry.state, order) + surcharge);
  }
}

bool ScoreTable::grow(std::size_t size, std::vector<AlternativeIndex> alternatives,
                      const Deadline& deadline) {
  const std::size_t first = rows_.size();
  if (size <= first) return true;
  for (std::size_t i = 0; i < alternatives.size(); ++i) {
    const std::optional<AlternativeIndex> anchor = anchor_of(alternatives[i]);
    if (anchor && std::ranges::count(alternatives, *anchor) == 0) alternatives.push_back(*anchor);
  }
  Batch& batch = batches_.emplace_back();
  batch.question.open_calls = inquiry_.question.open_calls;
  batch.positions.resize(first_stage_.size());
  for (const AlternativeIndex alternative : alternatives) {
    batch.positions[alternative] = batch.question.alternatives.size();
    batch.question.alternatives.push_back(inquiry_.question.alternatives[alternative.value()]);
  }
  rows_.resize(size);
  try {
    pool_.for_each(size - first, [&](std::size_t offset) {
      deadline.check();
      const std::size_t scenario = first + offset;
      Row& row = rows_[scenario];
      row.batch = &batch;
      row.problem = inquiry_.stage(
          inquiry_.state, batch.question,
          sample_scenario(inquiry_.system, inquiry_.state, inquiry_.sampling, scenario), deadline);
      row.was_tightened.resize(batch.question.alternatives.size());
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
  // A second step is dear. So all first ones come before it, and fewer are taken at a time.
  std::vector<std::size_t> scenarios;
  std::vector<std::size_t> second_steps;
  for (std::size_t scenario = 0; scenario < size && scenarios.size() < most; ++scenario) {
    if (score(alternative, scenario).exact) continue;
    const Row& row = rows_[scenario];
    const bool is_first = !row.was_tightened[row.batch->positions[alternative]];
    (is_first ? scenarios : second_steps).push_back(scenario);
  }
  if (scenarios.empty()) {
    second_steps.resize(std::min(second_steps.size(), (most + 1) / 2));
    scenarios = std::move(second_steps);
  }
  pool_.for_each(scenarios.size(), [&](std::size_t k) {
    deadline.check();
    Row& row = rows_[scenarios[k]];
    row.tighten(alternative, deadline);
    if (const auto anchor = anchor_of(alternative)) row.tighten(*anchor, deadline);
    rest(scenarios[k]);
  });
}

void ScoreTable::Row::tighten(AlternativeIndex alternative, const Deadline& deadline) {
  const std::size_t position = batch->positions[alternative];
  if (scores[position].exact) return;
  scores[position] = problem->tighten(position, deadline);
  was_tightened[position] = true;
}

std::optional<AlternativeIndex> ScoreTable::anchor_of(AlternativeIndex alternative) const {
  const std::optional<SecondOpinion>& opinion = inquiry_.opinion;
  if (!opinion || !opinion->excess[alternative.value()]) return std::nullopt;
  return AlternativeIndex(opinion->favourite);
}

Score ScoreTable::score(AlternativeIndex alternative, std::size_t scenario) const {
  const Row& row = rows_[scenario];
  const std::optional<AlternativeIndex> anchor = anchor_of(alternative);
  if (!anchor || !inquiry_.opinion) return row.sampled(alternative);
  return inquiry_.opinion->blend(alternative.value(), row.sampled(alternative),
                                 row.sampled(*anchor));
}

// Only the first scenarios keep their working memory between solves, and fewer in a large state.
void ScoreTable::rest(std::size_t scenario) {
  constexpr std::size_t kWarmUnitsAndCalls = 2000;
  if (scenario * (inquiry_.state.units.size() + inquiry_.state.calls.size()) >=
      kWarmUnitsAndCalls) {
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
