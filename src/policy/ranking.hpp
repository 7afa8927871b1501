#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "base/thread_pool.hpp"
#include "policy/district.hpp"
#include "policy/second_opinion.hpp"

namespace sortie {

struct Sampling {
  std::size_t scenarios = 15;
  Seconds horizon = 2 * kHour;
  // If this is the mean time of a job, the horizon is instead chosen for each state.
  std::optional<Seconds> job_time;
  std::uint64_t seed = 1;
  bool exhaustive = false;
  double demand_scale = 1;
  double needs_per_call = 1;
  bool stratified = false;
  // Stop sampling for alternatives that are clearly worse, and altogether when little is left to
  // gain or the effort allowed is spent. Then `scenarios` is a ceiling.
  bool adaptive = false;
  // Exact costs may take far longer than the roots did, as those of a binary program do.
  bool has_slow_solves = false;
  // Look only at the district that a question is about, if the city is large.
  bool by_district = false;
  // Decisions within one such stretch of the day share their random numbers.
  Seconds key_span{1};
};

// How far the scenarios of this state look ahead.
Seconds horizon_for(const System& system, const State& state, const Sampling& sampling);

// The same sampling, with that horizon whatever the state.
Sampling with_set_horizon(const System& system, const State& state, Sampling sampling);

// Scenario `number` of the sample that all alternatives share.
Scenario sample_scenario(const System& system, const State& state, const Sampling& sampling,
                         std::size_t number);

struct Ranking {
  std::vector<ScoredAlternative> alternatives;  // Best first. Empty if no scenario was finished.
  std::size_t scenarios = 0;
  bool cut_short = false;  // By the deadline.
  Work work;
  Work useful;  // Without any that the deadline wasted, so that it is the same when repeated.
  std::vector<Lesson> lessons;  // Of the first scenarios, if the question is followed.
};

// One question, and the means to value its alternatives.
struct Inquiry {
  const System& system;
  const State& state;
  const Question& question;
  const SecondStage& stage;
  const Sampling& sampling;
  std::optional<SecondOpinion> opinion;
  const District* district = nullptr;  // If the state and the question are its own.
  Work earlier{};                      // The useful work of the decision's other questions.
  std::span<const Lesson> lessons{};   // From the question before, by scenario.
  bool is_followed = false;            // Whether another question may want this one's.
};

// The two-stage driver. It finds the alternative with the least first-stage plus mean second-stage
// cost, and among equals the one listed first.
//
// Each scenario's root bounds every alternative. Then the alternative that looks best has its
// bounds replaced by exact costs, some scenarios at a time, until the best one is exact throughout.
// This is done on a growing sample, so that there is an answer when the deadline comes, and so that
// alternatives can be dropped along the way. The result depends on the size of the sample reached,
// and never on the threads.
Ranking rank_alternatives(const Inquiry& inquiry, ThreadPool& pool, const Deadline& deadline);

// The ranking that ended with this sample, made again without a clock.
Ranking repeat_ranking(const Inquiry& inquiry, ThreadPool& pool, const Progress::Sample& reached);

}  // namespace sortie
