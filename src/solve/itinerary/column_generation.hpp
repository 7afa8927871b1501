#pragma once

#include <optional>
#include <vector>

#include "solve/itinerary/master.hpp"
#include "solve/itinerary/seed_columns.hpp"

namespace sortie::itinerary {

// The itinerary second stage of one scenario. Its programs include the first-stage cost of the
// alternative, so that the root can weigh one alternative against another.
class ColumnGeneration final : public ScenarioProblem {
 public:
  ColumnGeneration(const System& system, const Geometry& geometry, const Options& options,
                   const State& state, const Question& question, const Scenario& scenario,
                   const Deadline& deadline);

  std::vector<Score> bound(const Deadline& deadline) override;
  void learn(const Lesson& lesson) override { has_learnt_ = add_lesson(network_, master_, lesson); }
  [[nodiscard]] Lesson teach() const override { return master_.lesson(); }
  Cost solve(std::size_t alternative, const Deadline& deadline) override;
  Score tighten(std::size_t alternative, const Deadline& deadline) override;
  [[nodiscard]] Step next_step(std::size_t alternative) const override;
  std::optional<lp::Problem> full_program(std::size_t alternative,
                                          std::size_t max_columns) override;
  void shrink() override;
  [[nodiscard]] Work work() const override;

 private:
  // The best bound on an alternative so far, with its first-stage cost.
  struct Bound {
    double cost = -lp::kInfinity;
    Itinerary cheapest;  // Of those with the alternative's start, if it has one.
    // Programs, by number: the one whose prices gave the bound, and the last whose were tried.
    std::uint64_t source = 0;
    std::uint64_t tried = 0;
    bool is_relaxed = false;  // Whether the cost is by now that of its own relaxation.
  };

  Enumerator& enumerator(const Deadline& deadline);
  void borrow_prices(std::size_t alternative, const Deadline& deadline);
  void relax(std::size_t alternative, bool needs_prices, const Deadline& deadline);
  void generate(double lower_bound, const Deadline& deadline);
  [[nodiscard]] Cost second_stage_bound(std::size_t alternative) const {
    return Cost(bounds_[alternative].cost - first_stage_cost(alternative));
  }
  bool add_improving_columns(const Deadline& deadline);
  [[nodiscard]] double first_stage_cost(std::size_t alternative) const;

  const Options& options_;
  std::size_t alternative_count_;
  Network network_;
  Master master_;
  std::optional<Enumerator> enumerator_;
  std::vector<Bound> bounds_;
  bool are_prices_proven_ = false;  // The enumerator has them, and has found no column for them.
  bool has_learnt_ = false;
  double last_gap_ = 0;  // The alternatives of a scenario have much the same integrality gap.
  Work work_;
};

}  // namespace sortie::itinerary
