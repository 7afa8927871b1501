#include <fmt/format.h>

#include "cli/decision_flags.hpp"
#include "policy/factory.hpp"
#include "sim/world.hpp"
#include "study/latency.hpp"
#include "text/json.hpp"

namespace sortie::cli {
namespace {

struct BenchResult {
  std::string policy;
  std::size_t fleet = 0;
  Latencies latencies;
  std::optional<double> budget_ms;

  [[nodiscard]] bool is_over_budget() const {
    return budget_ms && latencies.quantile(0.99) > *budget_ms;
  }
};

std::string bench_json(const BenchResult& result) {
  const Latencies& latencies = result.latencies;
  const auto at = [&](double share) { return Json::rounded(latencies.quantile(share), 3); };
  Json root = Json::object({{"format", "sortie-bench/1"},
                            {"policy", result.policy},
                            {"fleet", result.fleet},
                            {"decisions", latencies.milliseconds.size()},
                            {"incomplete", latencies.incomplete},
                            {"mean_ms", Json::rounded(latencies.mean(), 3)},
                            {"p10_ms", at(0.1)},
                            {"p50_ms", at(0.5)},
                            {"p90_ms", at(0.9)},
                            {"p99_ms", at(0.99)},
                            {"max_ms", at(1)}});
  if (result.budget_ms) {
    root.add("budget_ms", *result.budget_ms);
    root.add("within_budget", !result.is_over_budget());
  }
  return root.pretty() + "\n";
}

std::string bench_text(const BenchResult& result) {
  const Latencies& latencies = result.latencies;
  std::string text = fmt::format(
      "{} decisions by {} for {} units, in the busiest two hours of the week\n\n"
      "      mean      p10   median      p90      p99  longest\n"
      "  {:8.1f} {:8.1f} {:8.1f} {:8.1f} {:8.1f} {:8.1f} ms\n",
      latencies.milliseconds.size(), result.policy, result.fleet, latencies.mean(),
      latencies.quantile(0.1), latencies.quantile(0.5), latencies.quantile(0.9),
      latencies.quantile(0.99), latencies.quantile(1));
  if (latencies.incomplete > 0) {
    text += fmt::format("\nThe deadline cut {} of them short.\n", latencies.incomplete);
  }
  if (result.budget_ms) {
    text += fmt::format("\np99 is {} the budget of {} ms.\n",
                        result.is_over_budget() ? "OVER" : "within", *result.budget_ms);
  }
  return text;
}

ExitCode run_bench(const Arguments& arguments) {
  const Format format = arguments.format();
  const engine::Options options = read_decision_options(arguments);
  BenchResult result{.policy = policy_name(options),
                     .budget_ms = arguments.number("budget-ms", 0, 1e9)};
  LatencyPlan plan{.seed = options.seed};
  plan.decisions = arguments.integer("decisions", 1, 1'000'000).value_or(plan.decisions);
  const auto loaded = read_system_flag(arguments);
  const System& whole = loaded->model;
  const auto fleet = arguments.integer("fleet", 1, whole.fleet.size());
  // Without the site's codes, since simulated states use the system's own ids.
  engine::Engine engine(std::make_shared<engine::LoadedSystem>(
                            engine::LoadedSystem{fleet ? with_fleet(whole, *fleet) : whole}),
                        options);
  const System& system = engine.system().model;
  plan.start = busiest_start(system, plan.span);
  result.fleet = system.fleet.size();
  result.latencies = measure_latencies(engine, plan);
  print_result(format == Format::kJson ? bench_json(result) : bench_text(result));
  return result.is_over_budget() ? ExitCode::kOverBudget : ExitCode::kDone;
}

}  // namespace

Command bench_command() {
  return {.name = "bench",
          .summary = "Measure how long decisions take on this computer",
          .usage = "--system FILE",
          .example = "sortie bench --system fixtures/demo/system.json --budget-ms 500",
          .flags = with_decision_flags(
              {{"budget-ms", "N", "Exit with 3 if the 99th percentile is over this"},
               {"decisions", "N", "How many decisions to time (default 200)"},
               {"fleet", "N", "Keep only the first so many units and stations"}}),
          .run = run_bench};
}

}  // namespace sortie::cli
