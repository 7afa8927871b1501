// Whole decisions, on all cores unless a benchmark says otherwise.

#include <benchmark/benchmark.h>

#include "formats/state_reader.hpp"
#include "formats/system_reader.hpp"
#include "study/latency.hpp"
#include "support/states.hpp"
#include "workload.hpp"

namespace sortie::bench {
namespace {

void sample_state(benchmark::State& run, const std::string& city, const std::string& file) {
  const System system = formats::load_system(city_folder(city) / "system.json");
  const State state = formats::load_state(system, city_folder(city) / file).state;
  const auto policy =
      make_policy(system, named_options(run.range(0) != 0 ? "itinerary" : "default"));
  while (run.KeepRunning()) benchmark::DoNotOptimize(policy->decide(state, {}));
  run.SetLabel(system.name);
}

void paper_and_default(benchmark::internal::Benchmark* family) {
  family->ArgName("paper")->Arg(1)->Arg(0)->UseRealTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(sample_state, rio_call, "rio", "state-call.json")->Apply(paper_and_default);
BENCHMARK_CAPTURE(sample_state, rio_unit_free, "rio", "state-unit-free.json")
    ->Apply(paper_and_default);
BENCHMARK_CAPTURE(sample_state, rio_overload, "rio", "state-overload.json")
    ->Apply(paper_and_default);
BENCHMARK_CAPTURE(sample_state, edmonton_call, "edmonton", "state-call.json")
    ->Apply(paper_and_default);
BENCHMARK_CAPTURE(sample_state, edmonton_unit_free, "edmonton", "state-unit-free.json")
    ->Apply(paper_and_default);

// The paper's figure: quantiles of latency against fleet size, with the policy in charge.
void by_fleet(benchmark::State& run, const std::string& name) {
  const System& system = workload(static_cast<std::size_t>(run.range(0))).system;
  engine::Engine engine(std::make_shared<engine::LoadedSystem>(engine::LoadedSystem{system}),
                        {named_options(name)});
  Latencies latencies;
  while (run.KeepRunning()) latencies = measure_latencies(engine, {kFridayEvening});
  run.counters["p10_ms"] = latencies.quantile(0.1);
  run.counters["mean_ms"] = latencies.mean();
  run.counters["p90_ms"] = latencies.quantile(0.9);
  run.counters["p99_ms"] = latencies.quantile(0.99);
}

void each_fleet(benchmark::internal::Benchmark* family) {
  family->DenseRange(10, 30, 5)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(by_fleet, itinerary, "itinerary")->Apply(each_fleet);
BENCHMARK_CAPTURE(by_fleet, arc, "arc")->Apply(each_fleet);
BENCHMARK_CAPTURE(by_fleet, integer, "integer")->Apply(each_fleet);
BENCHMARK_CAPTURE(by_fleet, default, "default")->Apply(each_fleet);

// Every rule, and its roll-out at the paper's settings, on one thread.
void rule(benchmark::State& run) {
  const std::string name = policy_names()[static_cast<std::size_t>(run.range(0))];
  const Workload& load = workload(30);
  const auto policy =
      make_policy(load.system, {.policy = name, .paper_preset = true, .threads = 1});
  for (std::size_t i = 0; run.KeepRunning(); ++i) {
    benchmark::DoNotOptimize(policy->decide(load.states[i % load.states.size()], {}));
  }
  run.SetLabel(name);
}

BENCHMARK(rule)
    ->DenseRange(2, static_cast<std::int64_t>(policy_names().size()) - 1)
    ->Unit(benchmark::kMicrosecond);

void two_threads(benchmark::State& run, const std::string& name) {
  const Workload& load = workload(static_cast<std::size_t>(run.range(0)));
  PolicyOptions options = named_options(name);
  options.threads = 1;
  const auto one = make_policy(load.system, options);
  options.threads = 2;
  const auto two = make_policy(load.system, options);
  double alone = 0;
  double paired = 0;
  while (run.KeepRunning()) {
    for (const State& state : load.states) {
      alone += seconds_for([&] { one->decide(state, {}); });
      paired += seconds_for([&] { two->decide(state, {}); });
    }
  }
  run.counters["speed_up"] = alone / paired;
}

void light_and_heavy(benchmark::internal::Benchmark* family) {
  family->Arg(14)->Arg(30)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(two_threads, itinerary, "itinerary")->Apply(light_and_heavy);
BENCHMARK_CAPTURE(two_threads, arc, "arc")->Apply(light_and_heavy);
BENCHMARK_CAPTURE(two_threads, default, "default")->Apply(light_and_heavy);

}  // namespace
}  // namespace sortie::bench
