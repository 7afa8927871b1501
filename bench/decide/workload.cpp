#include "workload.hpp"

#include <map>

#include "formats/system_reader.hpp"
#include "rules/rule.hpp"
#include "sim/simulation.hpp"
#include "sim/world.hpp"
#include "support/paths.hpp"

namespace sortie::bench {
namespace {

// Every ninth state, but only while calls still arrive and only if there is a choice to make.
std::vector<State> record_states(const System& system) {
  constexpr std::size_t kStates = 16;
  const Seconds end = kFridayEvening + 2 * kHour;
  const auto rule = make_rule(system, "matching", {});
  std::vector<State> states;
  Simulation simulation(system);
  for (std::size_t run = 0, seen = 0; states.size() < kStates; ++run) {
    const Scenario world =
        scenario_of(system, draw_world(system, kFridayEvening, end, 1, run), end);
    simulation.start(fleet_at_home(system, kFridayEvening), world);
    while (states.size() < kStates && simulation.advance() && simulation.state().now < end) {
      const State& state = simulation.state();
      const bool has_choice = !std::holds_alternative<ReviewEvent>(state.event) &&
                              std::ranges::any_of(state.units, &Unit::is_available);
      if (has_choice && ++seen % 9 == 0) states.push_back(state);
      simulation.apply(rule->decide(state, {}));
    }
  }
  return states;
}

}  // namespace

std::filesystem::path city_folder(const std::string& name) {
  return test::data_path("cases/" + name).value_or(test::source_path("fixtures/demo"));
}

const Workload& workload(std::size_t fleet) {
  static const System kWhole = formats::load_system(city_folder() / "system.json");
  static std::map<std::size_t, Workload> workloads;
  const auto [entry, is_new] = workloads.try_emplace(fleet);
  if (is_new) {
    entry->second.system = with_fleet(kWhole, fleet);
    entry->second.states = record_states(entry->second.system);
  }
  return entry->second;
}

PolicyOptions named_options(const std::string& name) {
  return {.policy = name == "arc" ? "arc" : "",
          .paper_preset = name != "default",
          .integer = name == "integer"};
}

}  // namespace sortie::bench
