#pragma once

#include <optional>
#include <vector>

#include "solve/itinerary/master.hpp"

namespace sortie::itinerary {

// The itinerary second stage of one scenario. Its programs include the first-stage cost of the
// alternative, so that the root can weigh one alternative against another.
class ColumnGeneration final : public ScenarioProblem {
 public:
  ColumnGeneration(const System& system, const Geometry& geometry, const Options& options,
                   const State& state, const Question& question, const Scenario& scenario,
                   const Deadline& deadline);

  std::vector<Score> bound(const Deadline& deadline) override;
  Cost solve(std::size_t alternative, const Deadline& deadline) override;
  Score tighten(std::size_t alternative, const Deadline& deadline) override;
  std::optional<lp::Problem> full_program(std::size_t alternative,
                                          std::size_t max_columns) override;
  void shrink() override;
  [[nodiscard]] Work work() const override;

 private:
  // What the root says about an alternative.
  struct RootBound {
    double cost = 0;
    Itinerary cheapest;       // Of those with the alternative's start, if it has one.
    bool is_relaxed = false;  // Whether the cost is by now that of its own relaxation.
  };

  Enumerator& enumerator(const Deadline& deadline);
  void generate(const Restriction& restriction, double lower_bound, const Deadline& deadline);
  bool add_improving_columns(const Restriction& restriction, const Deadline& deadline);
  [[nodiscard]] double first_stage_cost(std::size_t alternative) const;

  const Options& options_;
  std::size_t alternative_count_;
  Network network_;
  Master master_;
  std::optional<Enumerator> enumerator_;
  std::vector<RootBound> root_bounds_;
  double last_gap_ = 0;  // The alternatives of a scenario have much the same integrality gap.
  Work work_;
};

}  // namespace sortie::itinerary
