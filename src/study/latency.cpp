#include "study/latency.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/answer_json.hpp"
#include "formats/state_writer.hpp"
#include "sim/simulation.hpp"
#include "sim/world.hpp"
#include "sortie/error.hpp"

namespace sortie {

double Latencies::mean() const {
  return std::accumulate(milliseconds.begin(), milliseconds.end(), 0.0) /
         static_cast<double>(milliseconds.size());
}

double Latencies::quantile(double share) const {
  const double rank = std::ceil(share * static_cast<double>(milliseconds.size()) - 1e-9);
  return milliseconds[static_cast<std::size_t>(std::max(rank, 1.0)) - 1];
}

Seconds busiest_start(const System& system, Seconds span) {
  Seconds busiest;
  double most = 0;
  for (Seconds start; start < kWeek; start += kHour / 2) {
    const double calls = system.demand.expected_calls(start, start + span);
    if (calls > most * (1 + 1e-9)) {
      most = calls;
      busiest = start;
    }
  }
  return busiest;
}

Latencies measure_latencies(engine::Engine& engine, const LatencyPlan& plan) {
  constexpr std::size_t kMostEmptyRuns = 10'000;
  const System& system = engine.system().model;
  if (system.fleet.empty()) {
    throw InputError("the system has no units to simulate. List them under `fleet`", "fleet");
  }
  Latencies latencies;
  std::vector<double>& times = latencies.milliseconds;
  Simulation simulation(system);
  const Seconds end = plan.start + plan.span;
  for (std::size_t run = 0; times.size() < plan.decisions; ++run) {
    if (times.empty() && run == kMostEmptyRuns) {
      throw InputError("the demand gives no calls that the fleet may serve. Add some", "demand");
    }
    const Scenario world =
        scenario_of(system, draw_world(system, plan.start, end, plan.seed, run), end);
    simulation.start(fleet_at_home(system, plan.start), world);
    // Once calls stop coming the work gets lighter, which would flatter the figures.
    while (times.size() < plan.decisions && simulation.advance() && simulation.state().now < end) {
      const engine::Request request{
          {"simulated state", formats::state_json(system, simulation.state())}};
      const Deadline::Clock::time_point asked = Deadline::Clock::now();
      engine::Answer answer = engine.answer(request, asked);
      std::ignore = engine::decision_json(system, answer).one_line();
      times.push_back(
          std::chrono::duration<double, std::milli>(Deadline::Clock::now() - asked).count());
      Decision& decision = answer.decision;
      if (decision.status != SolverStatus::kComplete) ++latencies.incomplete;
      // As the JSON gives it, or the rounding of the state's times could cause a run of reviews.
      if (decision.review_in) decision.review_in = Seconds(std::ceil(decision.review_in->value()));
      simulation.apply(decision);
    }
  }
  std::ranges::sort(times);
  return latencies;
}

}  // namespace sortie
