#include "policy/ranking.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sortie {
namespace {

constexpr double kRelativeTie = 1e-9;
// Roots are solved this many at once even for a smaller sample, to keep the threads busy.
constexpr std::size_t kFirstBatch = 16;
// The share of the time left that roots may use. The rest is for the exact costs.
constexpr double kRootShare = 0.7;
// Later scenarios give up their working memory between solves.
constexpr std::size_t kScenariosKeptWarm = 64;

std::size_t next_sample_size(std::size_t size) {
  if (size == 0) return 2;
  return size < kFirstBatch ? kFirstBatch : 2 * size;
}

class Ranker {
 public:
  Ranker(const System& system, const State& state, const Question& question,
         const SecondStage& stage, const Sampling& sampling, ThreadPool& pool)
      : system_(system),
        state_(state),
        question_(question),
        stage_(stage),
        sampling_(sampling),
        pool_(pool) {
    for (const Order& order : question.alternatives) {
      first_stage_.push_back(first_stage_cost(system, state, order));
    }
  }

  Ranking run(const Deadline& deadline) {
    Ranking ranking;
    std::size_t planned = sampling_.scenarios;
    try {
      while (ranking.scenarios < planned) {
        std::size_t size = std::min(next_sample_size(ranking.scenarios), planned);
        if (!solve_roots(std::min(std::max(size, kFirstBatch), planned), deadline)) {
          planned = samples_.size();
          size = std::min(size, planned);
          if (size <= ranking.scenarios) break;
        }
        ranking.alternatives = score(size, settle(size, deadline));
        ranking.scenarios = size;
      }
    } catch (const DeadlineExpired&) {
      // The ranking from the last whole sample stands.
    }
    ranking.cut_short = ranking.scenarios < sampling_.scenarios;
    for (const Sample& sample : samples_) {
      if (sample.problem) ranking.work += sample.problem->work();
    }
    return ranking;
  }

 private:
  struct Sample {
    std::unique_ptr<ScenarioProblem> problem;
    std::vector<Score> scores;
  };

  [[nodiscard]] std::size_t alternative_count() const { return first_stage_.size(); }

  // Returns false if time ran out, and then keeps the scenarios before the first unfinished one.
  bool solve_roots(std::size_t count, const Deadline& deadline) {
    const std::size_t first = samples_.size();
    if (count <= first) return true;
    samples_.resize(count);
    const Deadline root_deadline = deadline.portion(kRootShare);
    try {
      pool_.for_each(count - first, [&](std::size_t offset) {
        root_deadline.check();
        const std::size_t number = first + offset;
        Sample& sample = samples_[number];
        sample.problem = stage_.pose(
            state_, question_, sample_scenario(system_, state_, sampling_, number), root_deadline);
        sample.scores = sample.problem->bound(root_deadline);
        rest(number);
      });
    } catch (const DeadlineExpired&) {
      samples_.erase(std::ranges::find_if(samples_, [](auto& s) { return s.scores.empty(); }),
                     samples_.end());
      return false;
    }
    return true;
  }

  void rest(std::size_t number) {
    if (number >= kScenariosKeptWarm) samples_[number].problem->shrink();
  }

  void solve(std::size_t number, std::size_t alternative, const Deadline& deadline) {
    Sample& sample = samples_[number];
    if (sample.scores[alternative].exact) return;
    deadline.check();
    sample.scores[alternative] = {sample.problem->solve(alternative, deadline), true};
  }

  [[nodiscard]] Cost mean_cost(std::size_t alternative, std::size_t size) const {
    Cost total;
    for (std::size_t n = 0; n < size; ++n) total += samples_[n].scores[alternative].cost;
    return first_stage_[alternative] + total / static_cast<double>(size);
  }

  [[nodiscard]] std::vector<std::size_t> inexact(std::size_t alternative, std::size_t size) const {
    std::vector<std::size_t> numbers;
    for (std::size_t n = 0; n < size; ++n) {
      if (!samples_[n].scores[alternative].exact) numbers.push_back(n);
    }
    return numbers;
  }

  // Solves what it takes to know the best alternative over the first `size` scenarios.
  std::size_t settle(std::size_t size, const Deadline& deadline) {
    if (sampling_.exhaustive) {
      pool_.for_each(size, [&](std::size_t number) {
        for (std::size_t a = 0; a < alternative_count(); ++a) solve(number, a, deadline);
        rest(number);
      });
    }
    std::vector<Cost> means;
    for (std::size_t a = 0; a < alternative_count(); ++a) means.push_back(mean_cost(a, size));
    while (true) {
      const Cost least = std::ranges::min(means);
      const Cost tie = least + Cost(kRelativeTie * (1 + std::abs(least.value())));
      const auto leader = static_cast<std::size_t>(
          std::ranges::find_if(means, [&](Cost mean) { return mean <= tie; }) - means.begin());
      const std::vector<std::size_t> numbers = inexact(leader, size);
      if (numbers.empty()) return leader;
      pool_.for_each(std::min(numbers.size(), std::max<std::size_t>(8, size / 8)),
                     [&](std::size_t k) {
                       solve(numbers[k], leader, deadline);
                       rest(numbers[k]);
                     });
      means[leader] = mean_cost(leader, size);
    }
  }

  [[nodiscard]] Cost standard_error(std::size_t alternative, std::size_t best,
                                    std::size_t size) const {
    if (size < 2) return {};
    const auto difference = [&](std::size_t n) {
      return (samples_[n].scores[alternative].cost - samples_[n].scores[best].cost).value();
    };
    const auto count = static_cast<double>(size);
    double mean = 0;
    for (std::size_t n = 0; n < size; ++n) mean += difference(n) / count;
    double squares = 0;
    for (std::size_t n = 0; n < size; ++n) {
      squares += (difference(n) - mean) * (difference(n) - mean);
    }
    return Cost(std::sqrt(squares / (count * (count - 1))));
  }

  [[nodiscard]] std::vector<ScoredAlternative> score(std::size_t size, std::size_t best) const {
    std::vector<ScoredAlternative> scored;
    const Cost least = mean_cost(best, size);
    for (std::size_t a = 0; a < alternative_count(); ++a) {
      // A tie may be lower by a rounding error, which must not upset the order.
      scored.push_back({question_.alternatives[a], std::max(mean_cost(a, size), least),
                        inexact(a, size).empty(), standard_error(a, best, size)});
    }
    const auto chosen = scored.begin() + static_cast<std::ptrdiff_t>(best);
    std::rotate(scored.begin(), chosen, chosen + 1);
    std::ranges::stable_sort(scored, {}, &ScoredAlternative::cost);
    return scored;
  }

  const System& system_;
  const State& state_;
  const Question& question_;
  const SecondStage& stage_;
  const Sampling& sampling_;
  ThreadPool& pool_;
  std::vector<Cost> first_stage_;
  std::vector<Sample> samples_;
};

}  // namespace

// The time of day is part of the key. Otherwise every decision would meet the same sample, and its
// errors would add up instead of cancelling.
Scenario sample_scenario(const System& system, const State& state, const Sampling& sampling,
                         std::size_t number) {
  const double second = state.now.value() - kDay.value() * std::floor(state.now / kDay);
  const RandomStream stream =
      RandomStream(sampling.seed, Purpose::kScenario).branch(static_cast<std::uint64_t>(second));
  return draw_scenario(system, state, sampling.horizon, stream.branch(number));
}

Ranking rank_alternatives(const System& system, const State& state, const Question& question,
                          const SecondStage& stage, const Sampling& sampling, ThreadPool& pool,
                          const Deadline& deadline) {
  return Ranker(system, state, question, stage, sampling, pool).run(deadline);
}

}  // namespace sortie
