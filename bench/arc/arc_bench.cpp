// Whole decisions of the arc policy on one thread, with the paper's scenarios and horizon.
#include <benchmark/benchmark.h>

#include <cstdint>
#include <string>

#include "formats/state_reader.hpp"
#include "formats/system_reader.hpp"
#include "policy/factory.hpp"
#include "support/paths.hpp"
#include "support/states.hpp"

namespace sortie {
namespace {

void report_work(benchmark::State& run, const Decision& decision) {
  const auto per_scenario = [&](std::uint64_t count) {
    return static_cast<double>(count) / static_cast<double>(decision.scenarios);
  };
  run.counters["programs"] = per_scenario(decision.work.programs);
  run.counters["pivots"] = per_scenario(decision.work.pivots);
  run.counters["rounds"] = per_scenario(decision.work.pricing_rounds);
  run.counters["columns"] = per_scenario(decision.work.columns);
}

void arc_decision(benchmark::State& run, const std::string& city, const std::string& state_file) {
  const auto folder = test::data_path("cases/" + city);
  if (!folder) {
    run.SkipWithError("SORTIE_DATA does not hold the case");
    return;
  }
  const System system = formats::load_system(*folder / "system.json");
  const State state = formats::load_state(system, *folder / state_file).state;
  const auto policy = make_policy(system, {.policy = "arc",
                                           .paper_preset = true,
                                           .step = Seconds(static_cast<double>(run.range(0))),
                                           .exhaustive = run.range(1) != 0,
                                           .threads = 1});
  Decision decision;
  while (run.KeepRunning()) decision = policy->decide(state, {});
  report_work(run, decision);
}

void each_step(benchmark::internal::Benchmark* family) {
  family->ArgNames({"step", "exhaustive"})
      ->ArgsProduct({{1800, 600, 300}, {0, 1}})
      ->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(arc_decision, rio_call, "rio", "state-call.json")->Apply(each_step);
BENCHMARK_CAPTURE(arc_decision, rio_unit_free, "rio", "state-unit-free.json")->Apply(each_step);
BENCHMARK_CAPTURE(arc_decision, rio_overload, "rio", "state-overload.json")->Apply(each_step);
BENCHMARK_CAPTURE(arc_decision, edmonton_call, "edmonton", "state-call.json")->Apply(each_step);
BENCHMARK_CAPTURE(arc_decision, edmonton_unit_free, "edmonton", "state-unit-free.json")
    ->Apply(each_step);

}  // namespace
}  // namespace sortie
