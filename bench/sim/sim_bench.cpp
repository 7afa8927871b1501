// The processor time of the simulator and the rules, on Rio de Janeiro if SORTIE_DATA has it and on
// the demo city otherwise. Each figure is the least of three tries.
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <functional>

#include "formats/system_reader.hpp"
#include "rules/rule.hpp"
#include "sim/world.hpp"
#include "study/study.hpp"
#include "support/paths.hpp"

namespace sortie {
namespace {

double cpu_seconds(const std::function<void()>& work) {
  double least = std::numeric_limits<double>::infinity();
  for (int attempt = 0; attempt < 3; ++attempt) {
    const std::clock_t start = std::clock();
    work();
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least;
}

// Drawing the calls and scoring the run count too. Returns the microseconds for each call.
double time_run(const System& system, const std::string& rule, double days) {
  StudyPlan plan{.setting = {.span = kDay * days}, .replications = 1, .threads = 1};
  plan.contenders.add({rule, [&](const System& each) { return make_rule(each, rule, {}); }});
  std::size_t calls = 0;
  const double time =
      cpu_seconds([&] { calls = run_study(system, plan).results.runs[0].all.calls; });
  const double per_call = 1e6 * time / static_cast<double>(calls);
  std::printf("%-12s %6.0f %8zu %8.3f %10.2f\n", rule.c_str(), days, calls, time, per_call);
  return per_call;
}

// Calls that have waited up to an hour, and units scattered as the calls are.
State crowded_state(const System& system, std::size_t units, std::size_t busy, std::size_t calls) {
  const std::vector<FutureCall> sample = draw_world(system, {}, 4 * kWeek, 1, 1);
  RandomStream random(1, Purpose::kTest);
  State state{.now = kDay};
  for (std::size_t i = 0; i < units; ++i) {
    const FutureCall& job = sample.at(i);
    state.units.add({.type = system.fleet[i % system.fleet.size()].type,
                     .status = i < busy ? UnitStatus::kOnScene : UnitStatus::kToStation,
                     .position = job.location,
                     .station = StationIndex(i % system.stations.size()),
                     .since = state.now - 10 * kMinute * random.uniform(),
                     .job = {job.type, job.location, {}}});
  }
  for (std::size_t i = 0; i < calls; ++i) {
    const FutureCall& call = sample.at(units + i);
    state.calls.add({"", call.type, call.location, state.now - kHour * random.uniform()});
  }
  return state;
}

void time_matching(const System& system, std::size_t units, std::size_t busy, std::size_t calls) {
  const State state = crowded_state(system, units, busy, calls);
  const double time = cpu_seconds([&] { make_rule(system, "matching", {})->decide(state, {}); });
  std::printf("%6zu %6zu %6zu %8.2f\n", units, busy, calls, 1e3 * time);
}

void run_benchmarks() {
  const System system =
      formats::load_system(test::data_path("cases/rio/system.json")
                               .value_or(test::source_path("fixtures/demo/system.json")));
  std::printf("%s, %zu units\n\n", system.name.c_str(), system.fleet.size());
  std::printf("Rule           Days    Calls    CPU s  us a call\n");
  const double shortest = time_run(system, "closest", 91);
  time_run(system, "closest", 365);
  const double longest = time_run(system, "closest", 4 * 365);
  for (const std::string& rule : rule_names()) {
    if (rule != "closest") time_run(system, rule, 91);
  }
  std::printf("\nTime for each call, 4 years over 91 days: %.2f (1 is linear)\n",
              longest / shortest);

  std::printf("\nOne decision of matching, its construction included\n");
  std::printf(" Units   Busy  Calls   CPU ms\n");
  time_matching(system, 30, 29, 100);
  time_matching(system, 30, 29, 500);
  time_matching(system, 300, 0, 500);
  time_matching(system, 300, 290, 500);
  time_matching(system, 30, 29, 2000);
  time_matching(system, 2000, 1000, 2000);
}

}  // namespace
}  // namespace sortie

int main() { sortie::run_benchmarks(); }
