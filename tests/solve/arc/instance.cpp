#include "solve/arc/instance.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <variant>

#include "model/hospitals.hpp"
#include "solve/arc/stage.hpp"

namespace sortie::test {
namespace {

void add_dispatches(ArcInstance& instance, UnitIndex unit, CallIndex index) {
  const System& system = instance.town.system;
  const Call& call = instance.town.state.calls[index];
  if (!can_dispatch(system, instance.town.state.units[unit], call, instance.town.state.now)) return;
  const auto hospitals = hospital_options(system, instance.town.state, call.type, call.location);
  auto& alternatives = instance.question.alternatives;
  for (const HospitalIndex hospital : hospitals) {
    alternatives.emplace_back(DispatchOrder{unit, index, hospital});
  }
  if (hospitals.empty()) alternatives.emplace_back(DispatchOrder{unit, index, std::nullopt});
}

void ask_about_unit(ArcInstance& instance, UnitIndex unit) {
  for (const StationIndex station : instance.town.system.stations.indices()) {
    instance.question.alternatives.emplace_back(StationOrder{unit, station});
  }
  for (const CallIndex call : instance.town.state.calls.indices()) {
    add_dispatches(instance, unit, call);
  }
}

void ask_about_call(ArcInstance& instance, CallIndex call) {
  for (const UnitIndex unit : instance.town.state.units.indices()) {
    add_dispatches(instance, unit, call);
  }
  instance.question.alternatives.emplace_back(QueueOrder{call});
}

}  // namespace

std::unique_ptr<ScenarioProblem> ArcInstance::pose(const Deadline& deadline) const {
  return make_arc_stage(town.system, step)(town.state, question, scenario, deadline);
}

namespace {

ArcInstance arc_instance_of(Town given, std::uint64_t seed, double most_periods) {
  RandomStream random = RandomStream(seed, Purpose::kTest).branch(1);
  ArcInstance instance{.town = std::move(given)};
  Town& town = instance.town;
  constexpr std::array kSteps{300.0, 600.0, 700.0, 900.0, 1800.0, 1800.0, 2500.0, 9000.0};
  instance.step = Seconds(kSteps.at(random.below(kSteps.size())));
  if (seed % 2 == 0) {
    for (Station& station : town.system.stations) station.capacity = random.below(2);
  }

  std::optional<CallIndex> subject;
  if (const auto* event = std::get_if<UnitFreeEvent>(&town.state.event)) {
    ask_about_unit(instance, event->unit);
  } else {
    if (town.state.calls.empty()) town.add_call(Town::kUrgent, at(7, 5));
    subject = CallIndex(town.state.calls.size() - 1);
    ask_about_call(instance, *subject);
  }
  for (const CallIndex call : town.state.calls.indices()) {
    if (call != subject && random.below(2) == 0) instance.question.open_calls.push_back(call);
  }
  const Seconds horizon = std::min(2 * kHour, most_periods * instance.step);
  instance.scenario = draw_scenario(town.system, town.state, horizon, random.branch(0));
  return instance;
}

}  // namespace

ArcInstance random_arc_instance(std::uint64_t seed, double most_periods) {
  return arc_instance_of(random_town(seed), seed, most_periods);
}

ArcInstance random_road_arc_instance(std::uint64_t seed) {
  Town town = random_town(seed);
  add_random_travel(town, seed);
  return arc_instance_of(std::move(town), seed, 12);
}

}  // namespace sortie::test
