#pragma once

#include <cstdint>
#include <memory>

#include "solve/stage/second_stage.hpp"
#include "support/town.hpp"

namespace sortie::test {

// One question about a town, in one scenario.
struct ArcInstance {
  Town town;
  Question question;
  Scenario scenario;
  Seconds step{600};

  // The instance must outlive the result.
  [[nodiscard]] std::unique_ptr<ScenarioProblem> pose(const Deadline& deadline = {}) const;
};

// A random town with any kind of question. Steps run from 300 s up. In half of the towns the
// capacities are tight, so that stations may be full or start over their capacity. Calls come for
// two hours, or for `most_periods` if that is less.
ArcInstance random_arc_instance(std::uint64_t seed, double most_periods = 12);

// The same with add_random_travel().
ArcInstance random_road_arc_instance(std::uint64_t seed);

}  // namespace sortie::test
