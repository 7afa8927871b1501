// The first choice of a decision at the paper's settings, made by us and by a peer in the same run,
// each on one thread. A benchmark fails if the two disagree on the cost of the best alternative.

#include <benchmark/benchmark.h>

#include <ClpSimplex.hpp>
#include <numeric>

#include "clp_master.hpp"
#include "oracle/coin.hpp"
#include "policy/agenda.hpp"
#include "policy/setup.hpp"
#include "solve/itinerary/stage.hpp"
#include "workload.hpp"

namespace sortie::bench {
namespace {

struct Timed {
  double seconds = 0;
  Cost best = Cost::infinite();
};

Question question_of(const System& system, const State& state) {
  return Agenda(system, {}, state).next_question().value();
}

Timed timed_ranking(const System& system, const State& state, const SecondStage& stage,
                    const Sampling& sampling) {
  ThreadPool pool(1);
  Timed timed;
  timed.seconds = seconds_for([&] {
    const Question question = question_of(system, state);
    timed.best = rank_alternatives({system, state, question, stage, sampling}, pool, {})
                     .alternatives[0]
                     .cost;
  });
  return timed;
}

// The paper's recipe. Only the time inside Clp's solver counts, not that of listing the columns.
Timed timed_recipe(const System& system, const State& state, const SecondStage& stage,
                   const Sampling& sampling) {
  const Question question = question_of(system, state);
  std::vector<Cost> costs;
  for (const Order& order : question.alternatives) {
    costs.push_back(first_stage_cost(system, state, order));
  }
  Timed timed;
  for (std::size_t scenario = 0; scenario < sampling.scenarios; ++scenario) {
    const auto problem =
        stage(state, question, sample_scenario(system, state, sampling, scenario), {});
    problem->bound({});
    for (std::size_t a = 0; a < costs.size(); ++a) {
      ClpSimplex model;
      test::load_into_clp(problem->full_program(a, 50'000'000).value(), model);
      timed.seconds += seconds_for([&] { model.initialSolve(); });
      costs[a] += Cost(model.objectiveValue() / static_cast<double>(sampling.scenarios));
    }
  }
  timed.best = std::ranges::min(costs);
  return timed;
}

template <typename Peer>
void compare(benchmark::State& run, const SecondStage& stage, const Sampling& sampling,
             std::size_t state_step, Peer peer) {
  const Workload& load = workload(static_cast<std::size_t>(run.range(0)));
  double ours = 0;
  double theirs = 0;
  while (run.KeepRunning()) {
    for (std::size_t i = state_step / 2; i < load.states.size(); i += state_step) {
      const Timed own = timed_ranking(load.system, load.states[i], stage, sampling);
      const Timed other = peer(load.states[i]);
      if (std::abs(own.best / other.best - 1) > 1e-6) return run.SkipWithError("the costs differ");
      ours += own.seconds;
      theirs += other.seconds;
    }
  }
  run.counters["times_faster"] = theirs / ours;
}

// The recipe is so slow that both sides get one scenario of one state. For itineraries the horizon
// is shortened too, which favours the recipe: its programs grow exponentially with the horizon.
void clp_recipe(benchmark::State& run, const std::string& name) {
  const System& system = workload(static_cast<std::size_t>(run.range(0))).system;
  const auto stage = make_second_stage(system, named_options(name));
  const Sampling sampling{.scenarios = 1, .horizon = Seconds(static_cast<double>(run.range(1)))};
  compare(run, stage, sampling, 16,
          [&](const State& state) { return timed_recipe(system, state, stage, sampling); });
}

void clp_master(benchmark::State& run) {
  const System& system = workload(static_cast<std::size_t>(run.range(0))).system;
  const auto peer = make_itinerary_stage(system, {.make_master = make_clp_master});
  compare(run, make_itinerary_stage(system), {}, 1,
          [&](const State& state) { return timed_ranking(system, state, peer, {}); });
}

// How often and how far the binary program lies above its relaxation, and whether that matters.
void integer_gap(benchmark::State& run) {
  const Workload& load = workload(static_cast<std::size_t>(run.range(0)));
  const auto relaxed = make_itinerary_stage(load.system);
  const auto integer = make_itinerary_stage(load.system, {.integer = true});
  std::vector<double> gaps;
  double changed = 0;
  ThreadPool pool(0);
  while (run.KeepRunning()) {
    for (const State& state : load.states) {
      const Question question = question_of(load.system, state);
      const auto best = [&](const SecondStage& stage) {
        return rank_alternatives({load.system, state, question, stage, {}}, pool, {})
            .alternatives[0];
      };
      changed += best(relaxed).order == best(integer).order ? 0 : 1;
      for (std::size_t scenario = 0; scenario < Sampling().scenarios; ++scenario) {
        const auto cost = [&](const SecondStage& stage) {
          const auto problem =
              stage(state, question, sample_scenario(load.system, state, {}, scenario), {});
          problem->bound({});
          return problem->solve(0, {});
        };
        gaps.push_back(100 * (cost(integer) / cost(relaxed) - 1));
      }
    }
  }
  const auto count = static_cast<double>(gaps.size());
  run.counters["share_with_gap"] =
      static_cast<double>(std::ranges::count_if(gaps, [](double gap) { return gap > 1e-5; })) /
      count;
  run.counters["mean_gap_%"] = std::accumulate(gaps.begin(), gaps.end(), 0.0) / count;
  run.counters["largest_gap_%"] = std::ranges::max(gaps);
  run.counters["choices_changed"] = changed;
}

void once(benchmark::internal::Benchmark* family) {
  family->Iterations(1)->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(clp_recipe, itinerary, "itinerary")->Args({30, 3600})->Apply(once);
BENCHMARK_CAPTURE(clp_recipe, arc, "arc")->Args({30, 7200})->Apply(once);
BENCHMARK(clp_master)->DenseRange(10, 30, 10)->Apply(once);
BENCHMARK(integer_gap)->DenseRange(10, 30, 10)->Apply(once);

}  // namespace
}  // namespace sortie::bench
