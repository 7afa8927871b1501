#include "solve/arc/stage.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "solve/arc/column_generation.hpp"
#include "solve/arc/full_program.hpp"

namespace sortie {
namespace {

class ArcProblem final : public ScenarioProblem {
 public:
  ArcProblem(const System& system, const State& state, const Question& question,
             const Scenario& scenario, Seconds step, const Deadline& deadline)
      : network_(system, state, question, scenario, step, deadline),
        solver_(network_, deadline),
        scores_(question.alternatives.size()) {}

  std::vector<Score> bound(const Deadline& deadline) override {
    solver_.solve_root(deadline);
    for (std::size_t i = 0; i < scores_.size(); ++i)
      scores_[i] = {second_stage(i, solver_.bounds()[i])};
    if (const std::optional<std::size_t> chosen = solver_.chosen()) {
      scores_[*chosen] = {second_stage(*chosen, solver_.objective()), true};
    }
    return scores_;
  }

  Cost solve(std::size_t alternative, const Deadline& deadline) override {
    Score& score = scores_[alternative];
    if (score.exact) return score.cost;
    score = {second_stage(alternative, solver_.solve(alternative, deadline)), true};

    return score.cost;
  }

  Score tighten(std::size_t alternative, const Deadline& deadline) override {
    if (next_step(alternative) != Step::kBorrow) return {solve(alternative, deadline), true};
    return scores_[alternative] = {second_stage(alternative, solver_.bounds()[alternative])};
  }

  [[nodiscard]] Step next_step(std::size_t alternative) const override {
    const bool can_borrow =
        !scores_[alternative].exact &&
        second_stage(alternative, solver_.bounds()[alternative]) > scores_[alternative].cost;
    return can_borrow ? Step::kBorrow : Step::kRelaxation;
  }

  std::optional<lp::Problem> full_program(std::size_t alternative,
                                          std::size_t max_columns) override {
    return arc::write_full_program(network_, alternative, max_columns);
  }

  void shrink() override { solver_.shrink(); }

  [[nodiscard]] Work work() const override { return solver_.work(); }

 private:
  [[nodiscard]] Cost second_stage(std::size_t alternative, Cost both_stages) const {
    return std::max(Cost{}, both_stages - network_.alternatives()[alternative].cost);
  }

  arc::Network network_;
  arc::ColumnGeneration solver_;
  std::vector<Score> scores_;
};

}  // namespace

SecondStage make_arc_stage(const System& system, Seconds step) {
  return [&system, step](const State& state, const Question& question, const Scenario& scenario,
                         const Deadline& deadline) {
    return std::make_unique<ArcProblem>(system, state, question, scenario, step, deadline);
  };
}

}  // namespace sortie
