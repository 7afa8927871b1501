#include "solve/stage/recall_stage.hpp"

#include <algorithm>

#include <utility>

namespace sortie {
namespace {

// A unit that a swap frees gets its order only afterwards. Until then it is taken to head for the
// nearest station that has no unit of its type.
void head_for_a_gap(const System& system, State& state, UnitIndex index) {
  const Plan plan(system, state);
  Unit& unit = state.units[index];
  IndexedVector<StationIndex, bool> is_held(system.stations.size(), false);
  for (const Unit& other : state.units) {
    if (other.has_station() && other.type == unit.type) is_held[other.station] = true;
  }
  const std::optional<StationIndex> gap = least_by(is_held.indices(), [&](StationIndex station) {
    return is_held[station] || !plan.has_room(station)
               ? Seconds::infinite()
               : system.travel.free_flow(unit.position, system.stations[station].location);
  });
  if (gap) give_order(system, StationOrder{index, *gap}, state);
}

class RecallProblem final : public ScenarioProblem {
 public:
  RecallProblem(const System& system, const SecondStage& stage, const State& state,
                const Question& question, const Scenario& scenario, const Deadline& deadline) {
    for (Order order : question.alternatives) {
      auto* dispatch = std::get_if<DispatchOrder>(&order);
      const Recall recall{recalled_by(order), dispatch != nullptr && dispatch->swaps()};
      auto part = std::ranges::find(parts_, recall, &Part::recall);
      if (part == parts_.end())
        part = parts_.insert(part, {recall, {.open_calls = question.open_calls}});
      if (dispatch != nullptr) dispatch->recalls.reset();
      places_.push_back(
          {static_cast<std::size_t>(part - parts_.begin()), part->question.alternatives.size()});
      part->question.alternatives.push_back(order);
    }
    for (Part& part : parts_) {
      Scenario own = scenario;
      if (part.recall.unit) recall_in(system, part.state.emplace(state), part, own);
      part.problem =
          stage(part.state ? *part.state : state, part.question, std::move(own), deadline);
    }
  }

  std::vector<Score> bound(const Deadline& deadline) override {
    std::vector<std::vector<Score>> by_part;
    for (const Part& part : parts_) by_part.push_back(part.problem->bound(deadline));
    std::vector<Score> scores;
    scores.reserve(places_.size());
    for (const Place& place : places_) scores.push_back(by_part[place.part][place.alternative]);
    return scores;
  }
  Cost solve(std::size_t alternative, const Deadline& deadline) override {
    return problem_of(alternative).solve(places_[alternative].alternative, deadline);
  }
  Score tighten(std::size_t alternative, const Deadline& deadline) override {
    return problem_of(alternative).tighten(places_[alternative].alternative, deadline);
  }
  [[nodiscard]] Step next_step(std::size_t alternative) const override {
    return problem_of(alternative).next_step(places_[alternative].alternative);
  }
  std::optional<lp::Problem> full_program(std::size_t alternative,
                                          std::size_t max_columns) override {
    return problem_of(alternative).full_program(places_[alternative].alternative, max_columns);
  }
  void shrink() override {
    for (const Part& part : parts_) part.problem->shrink();
  }
  [[nodiscard]] Work work() const override {
    Work total;
    for (const Part& part : parts_) total += part.problem->work();
    return total;
  }

 private:
  struct Recall {
    std::optional<UnitIndex> unit;
    bool is_swap = false;
    friend bool operator==(const Recall&, const Recall&) = default;
  };
  struct Part {
    Recall recall;
    Question question;
    std::optional<State> state{};
    std::unique_ptr<ScenarioProblem> problem{};
  };
  struct Place {
    std::size_t part;
    std::size_t alternative;
  };

  static void recall_in(const System& system, State& state, Part& part, Scenario& scenario) {
    const UnitIndex unit = part.recall.unit.value();
    const CallIndex call = recall(state, unit);
    scenario.units[unit].delay = {};
    scenario.calls.add(scenario.units[unit]);
    if (part.recall.is_swap) {
      head_for_a_gap(system, state, unit);
    } else {
      part.question.open_calls.push_back(call);
    }
  }

  [[nodiscard]] ScenarioProblem& problem_of(std::size_t alternative) const {
    return *parts_[places_[alternative].part].problem;
  }

  std::vector<Part> parts_;
  std::vector<Place> places_;  // By alternative.
};

}  // namespace

SecondStage with_recalls(const System& system, SecondStage stage) {
  return [&system, stage = std::move(stage)](
             const State& state, const Question& question, Scenario scenario,
             const Deadline& deadline) -> std::unique_ptr<ScenarioProblem> {
    if (!question.has_recalls()) return stage(state, question, std::move(scenario), deadline);
    return std::make_unique<RecallProblem>(system, stage, state, question, scenario, deadline);
  };
}

}  // namespace sortie
