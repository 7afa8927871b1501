#include "policy/ranking.hpp"

#include <algorithm>
#include <cmath>

#include "base/elementary.hpp"
#include "base/stable_sort.hpp"
#include "lp/status.hpp"
#include "model/sight.hpp"
#include "policy/options.hpp"
#include "policy/score_table.hpp"

namespace sortie {
namespace {

constexpr double kRelativeTie = 1e-9;
// The first sample. An adaptive one is smaller if that still holds enough calls.
constexpr std::size_t kFirstBatch = 16;
constexpr std::size_t kLeastBatch = 8;
constexpr double kCallsInFirstBatch = 200;
// If its roots take more pivots than this, two scenarios are ranked first, to have an answer
// sooner.
constexpr std::uint64_t kSlowFirstBatch = 10'000;
// The share of the time left that roots may use. The rest is for the exact costs.
constexpr double kRootShare = 0.7;
// Calls in a scenario × (units + 100). More would only fill the memory until the deadline.
constexpr double kLargestScenario = 5e6;

// Adaptive sampling drops an alternative that is this many standard errors behind,
constexpr double kConfidence = 1.65;
// once the sample holds this many calls. With fewer, rare and costly calls may all be missing.
constexpr double kLeastCalls = 300;
// It stops once choosing now should lose less than this share of what one call costs.
constexpr double kNegligibleLoss = 0.003;
// It keeps scenarios × calls × (calls + units) under this, for stages that solve no program,
constexpr double kEffort = 600'000;
// and a whole decision's pivots and columns near this.
constexpr double kMostSteps = 32'000;
// Each question may take this share of them, whatever the earlier ones have.
constexpr double kLeastShare = 0.2;

double steps_of(const Work& work) { return static_cast<double>(work.pivots + work.columns); }

// What can be expected to be lost by passing over an alternative that seems so far behind. It is
// within a tenth of a standard error of the normal distribution's figure.
Cost expected_loss(const Difference& behind) {
  const Cost scale = 0.576 * behind.standard_error;
  if (scale <= Cost{}) return {};
  return scale * elementary::log(1 + elementary::exp(-(std::max(behind.mean, Cost{}) / scale)));
}

double calls_within_horizon(const Inquiry& inquiry) {
  const Seconds now = inquiry.state.now;
  const Seconds end = now + horizon_for(inquiry.system, inquiry.state, inquiry.sampling);
  return inquiry.sampling.demand_scale * inquiry.sampling.needs_per_call *
         inquiry.system.demand.expected_calls(now, end) *
         (inquiry.district != nullptr ? inquiry.district->share_of_demand() : 1);
}

class Ranker {
 public:
  Ranker(const Inquiry& inquiry, ThreadPool& pool)
      : question_(inquiry.question),
        sampling_(inquiry.sampling),
        table_(inquiry, pool),
        future_calls_(calls_within_horizon(inquiry)),
        unit_count_(inquiry.state.units.size()),
        calls_(future_calls_ + static_cast<double>(inquiry.state.calls.size()) + 1),
        steps_allowed_(std::max(kMostSteps - steps_of(inquiry.earlier), kLeastShare * kMostSteps)),
        planned_(sampling_.scenarios) {
    for (std::size_t a = 0; a < question_.alternatives.size(); ++a) contenders_.emplace_back(a);
    if (!sampling_.adaptive) return;
    if (kLeastBatch * calls_ >= kCallsInFirstBatch) first_batch_ = kLeastBatch;
    const double affordable = kEffort / (calls_ * (calls_ + static_cast<double>(unit_count_)));
    while (planned_ > kFirstBatch && static_cast<double>(planned_) > affordable) planned_ /= 2;
  }

  Ranking run(const Deadline& deadline) {
    if (future_calls_ * static_cast<double>(unit_count_ + 100) > kLargestScenario) {
      throw TooLarge("a scenario would have about " + std::to_string(std::lround(future_calls_)) +
                     " calls, which is too many. Give a shorter --horizon");
    }
    Ranking ranking;
    try {
      for (std::size_t wanted = first_batch_; wanted > ranking.scenarios;) {
        if (!ranking.cut_short) {
          ranking.cut_short =
              !table_.grow(std::min(wanted, planned_), contenders_, deadline.portion(kRootShare));
        }
        std::size_t size = table_.scenario_count();
        if (ranking.scenarios == 0 &&
            (sampling_.has_slow_solves || table_.work(size).pivots > kSlowFirstBatch)) {
          size = std::min<std::size_t>(size, 2);
        }
        if (size <= ranking.scenarios) break;
        const AlternativeIndex best = settle(size, deadline);
        ranking.alternatives = score(best, size);
        ranking.scenarios = size;
        ranking.useful = table_.work(size);
        if (size >= wanted) wanted = size < planned_ ? next_size(best, size) : size;
      }
    } catch (const DeadlineExpired&) {
      ranking.cut_short = true;  // The ranking from the last whole sample stands.
    } catch (const TooLarge&) {
      if (ranking.alternatives.empty() || !deadline.is_set()) throw;
      ranking.cut_short = true;
    }
    ranking.work = table_.work(table_.scenario_count());
    ranking.lessons = table_.take_lessons(ranking.scenarios);
    return ranking;
  }

  Ranking repeat(const Progress::Sample& reached) {
    planned_ = std::min(planned_, reached.scenarios);
    Ranking ranking = run({});
    ranking.cut_short = reached.cut_short;
    return ranking;
  }

 private:
  struct Dropped {
    AlternativeIndex alternative;
    Difference behind;
  };

  [[nodiscard]] const Order& order(AlternativeIndex alternative) const {
    return question_.alternatives[alternative.value()];
  }

  // Solves what it takes to know the best contender over the first `size` scenarios.
  AlternativeIndex settle(std::size_t size, const Deadline& deadline) {
    for (const AlternativeIndex contender : contenders_) {
      // The root's bound on holding a call is too weak for it ever to be dropped.
      const bool holds = std::holds_alternative<QueueOrder>(order(contender));
      if (sampling_.exhaustive || (sampling_.adaptive && holds)) {
        while (!table_.is_exact(contender, size)) table_.refine(contender, size, size, deadline);
      }
    }
    std::vector<Cost> means(contenders_.size());
    while (true) {
      // Solving the cover model's favourite raises the bounds of others too.
      std::ranges::transform(contenders_, means.begin(),
                             [&](AlternativeIndex one) { return table_.mean(one, size); });
      if (std::ranges::any_of(means, [](Cost mean) { return !std::isfinite(mean.value()); }))
        throw lp::NumericalError("a cost is not a number");
      const Cost least = std::ranges::min(means);
      const Cost tie = least + Cost(kRelativeTie * (1 + std::abs(least.value())));
      const auto first = std::ranges::find_if(means, [&](Cost mean) { return mean <= tie; });
      const AlternativeIndex leader = contenders_[static_cast<std::size_t>(first - means.begin())];
      if (table_.is_exact(leader, size)) return leader;
      table_.refine(leader, size, std::max<std::size_t>(4, size / 8), deadline);
    }
  }

  // The sample to go on to. It is no larger if more scenarios are not worthwhile.
  std::size_t next_size(AlternativeIndex best, std::size_t size) {
    if (!sampling_.adaptive) return 2 * size;
    if (contenders_.size() == 1) return size;
    const bool is_telling = static_cast<double>(size) * future_calls_ >= kLeastCalls || size >= 256;
    if (is_telling && !sampling_.exhaustive && !narrow(best, size)) return size;
    // A sample grows by a quarter at least, or it would hardly be worth settling again.
    const double spent = std::max(steps_of(table_.work(size)), 1.0);
    const double quarters = std::clamp(4 * (steps_allowed_ / spent - 1), 0.0, 4.0);
    return size + size * static_cast<std::size_t>(quarters) / 4;
  }

  // Drops the contenders that are clearly worse. Returns whether any of the rest might yet matter.
  bool narrow(AlternativeIndex best, std::size_t size) {
    Cost loss;
    std::erase_if(contenders_, [&](AlternativeIndex contender) {
      if (contender == best) return false;
      const Difference behind = table_.difference(contender, best, size);
      // Twins, such as two like units at one station, are never behind and never in doubt.
      if (behind.mean + Cost(1e-3) >= kConfidence * behind.standard_error) {
        dropped_.push_back({contender, behind});
        return true;
      }
      loss = std::max(loss, expected_loss(behind));
      return false;
    });
    return loss > kNegligibleLoss * Cost(std::abs(table_.mean(best, size).value())) / calls_;
  }

  [[nodiscard]] std::vector<ScoredAlternative> score(AlternativeIndex best,
                                                     std::size_t size) const {
    const Cost least = table_.mean(best, size);
    std::vector<ScoredAlternative> scored{{order(best), least}};
    // A tie may be ahead by a rounding error, which must not upset the order.
    const auto add = [&](AlternativeIndex alternative, Cost behind, bool exact, Cost error) {
      scored.push_back({order(alternative), least + std::max(behind, Cost{}), exact, error});
    };
    for (const AlternativeIndex contender : contenders_) {
      if (contender == best) continue;
      const Difference behind = table_.difference(contender, best, size);
      add(contender, behind.mean, table_.is_exact(contender, size), behind.standard_error);
    }
    for (const auto& [alternative, behind] : dropped_) {
      add(alternative, behind.mean - kConfidence * behind.standard_error, false,
          behind.standard_error);
    }
    stably_sort(scored, std::less(), &ScoredAlternative::cost);
    return scored;
  }

  const Question& question_;
  const Sampling& sampling_;
  ScoreTable table_;
  double future_calls_;
  std::size_t unit_count_;
  double calls_;  // In a scenario.
  double steps_allowed_;
  std::size_t planned_;
  std::size_t first_batch_ = kFirstBatch;
  std::vector<AlternativeIndex> contenders_;
  std::vector<Dropped> dropped_;
};

}  // namespace

Seconds horizon_for(const System& system, const State& state, const Sampling& sampling) {
  if (!sampling.job_time) return sampling.horizon;
  const Seconds job = *sampling.job_time;
  const double busy = system.demand.expected_calls(state.now, state.now + job);
  const double calls = calls_in_sight(state, busy, sampling.needs_per_call);
  const Seconds horizon = system.demand.time_after(state.now, calls) - state.now;
  return std::min(std::clamp(horizon, 1.4 * job, 5 * job), PolicyOptions::kMaxHorizon);
}

Sampling with_set_horizon(const System& system, const State& state, Sampling sampling) {
  sampling.horizon = horizon_for(system, state, sampling);
  sampling.job_time.reset();
  return sampling;
}

// The time of day is part of the key. Otherwise every decision would meet the same sample, and its
// errors would add up instead of cancelling. But a fresh sample each second would make advice
// flicker.
Scenario sample_scenario(const System& system, const State& state, const Sampling& sampling,
                         std::size_t number) {
  const double stretch = (state.now - kDay * std::floor(state.now / kDay)) / sampling.key_span;
  const RandomStream family =
      RandomStream(sampling.seed, Purpose::kScenario).branch(static_cast<std::uint64_t>(stretch));
  const RandomStream stream = sampling.stratified
                                  ? family.stratum(static_cast<std::uint32_t>(number))
                                  : family.branch(number);
  return draw_scenario(system, state, horizon_for(system, state, sampling), stream,
                       sampling.demand_scale);
}

Ranking rank_alternatives(const Inquiry& inquiry, ThreadPool& pool, const Deadline& deadline) {
  return Ranker(inquiry, pool).run(deadline);
}

Ranking repeat_ranking(const Inquiry& inquiry, ThreadPool& pool, const Progress::Sample& reached) {
  return Ranker(inquiry, pool).repeat(reached);
}

}  // namespace sortie
