#include "policy/score_table.hpp"

#include <algorithm>
#include <cmath>

namespace sortie {

ScoreTable::ScoreTable(const Inquiry& inquiry, ThreadPool& pool)
    : inquiry_(inquiry),
      pool_(pool),
      sampling_(with_set_horizon(inquiry.system, inquiry.state, inquiry.sampling)) {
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
  // Where more are sampled, they are easy ones.
  constexpr std::size_t kMostLessons = 16;
  if (inquiry_.is_followed) lessons_.resize(std::min(size, kMostLessons));
  try {
    pool_.for_each(size - first, [&](std::size_t offset) {
      deadline.check();
      const std::size_t scenario = first + offset;
      Row& row = rows_[scenario];
      row.batch = &batch;
      row.problem = inquiry_.stage(inquiry_.state, batch.question, draw(scenario), deadline);

      if (scenario < inquiry_.lessons.size()) row.problem->learn(inquiry_.lessons[scenario]);
      row.scores = row.problem->bound(deadline);
      if (scenario < lessons_.size()) lessons_[scenario] = row.problem->teach();
      rest(scenario);
    });
  } catch (const DeadlineExpired&) {
    rows_.erase(std::ranges::find_if(rows_, [](const Row& row) { return row.scores.empty(); }),
                rows_.end());
    return false;
  }
  return true;
}

Scenario ScoreTable::draw(std::size_t number) const {
  Scenario scenario = sample_scenario(inquiry_.system, inquiry_.state, sampling_, number);
  if (const District* district = inquiry_.district)
    std::erase_if(scenario.arrivals,
                  [&](const FutureCall& call) { return !district->contains(call.location); });
  return scenario;
}

void ScoreTable::refine(AlternativeIndex alternative, std::size_t size, std::size_t most,
                        const Deadline& deadline) {
  // The cheapest kind of step comes first, and the dearer the kind, the fewer are taken at a time.
  std::vector<std::size_t> scenarios;
  Step cheapest = Step::kBinary;
  for (std::size_t scenario = 0; scenario < size; ++scenario) {
    const std::optional<AlternativeIndex> loose = loose_part(alternative, scenario);
    if (!loose) continue;
    const Step step = rows_[scenario].next_step(*loose);
    if (step < cheapest) scenarios.clear();
    cheapest = std::min(cheapest, step);
    if (step == cheapest) scenarios.push_back(scenario);
  }
  if (cheapest != Step::kBorrow)
    scenarios.resize(std::min(scenarios.size(), cheapest == Step::kBinary ? (most + 1) / 2 : most));
  pool_.for_each(scenarios.size(), [&](std::size_t k) {
    deadline.check();
    rows_[scenarios[k]].tighten(loose_part(alternative, scenarios[k]).value(), deadline);
    rest(scenarios[k]);
  });
}

void ScoreTable::Row::tighten(AlternativeIndex alternative, const Deadline& deadline) {
  const std::size_t position = batch->positions[alternative];

  scores[position] = problem->tighten(position, deadline);
}

std::optional<AlternativeIndex> ScoreTable::loose_part(AlternativeIndex alternative,
                                                       std::size_t scenario) const {
  const Row& row = rows_[scenario];
  const std::optional<AlternativeIndex> anchor = anchor_of(alternative);
  if (anchor && !row.sampled(*anchor).exact) return anchor;
  if (row.sampled(alternative).exact) return std::nullopt;
  return alternative;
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

std::vector<Lesson> ScoreTable::take_lessons(std::size_t size) {
  lessons_.resize(std::min(lessons_.size(), size));
  return std::move(lessons_);
}

Work ScoreTable::work(std::size_t size) const {
  Work total;
  for (const Row& row : std::span(rows_).first(size)) total += row.problem->work();
  return total;
}

}  // namespace sortie
