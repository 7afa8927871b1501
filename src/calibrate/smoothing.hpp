#pragma once

#include <vector>

#include "calibrate/graph.hpp"

namespace sortie::calibrate {

// For each node of a graph, the calls that came and those that the model so far expects.
struct Tally {
  std::vector<double> seen;
  std::vector<double> expected;
};

// The negative Poisson log-likelihood, less a constant, if each node's expectation is multiplied by
// the exponential of its effect x:  Σ expected·exp(x) − seen·x.
double poisson_loss(const Tally& tally, const std::vector<double>& effects);

// Moves `effects` to the minimum of
//
//   poisson_loss + weight/2 · (Σ over edges (x_a − x_b)² + shrinkage · Σ x²),
//
// which is strictly convex, by Newton's method with conjugate gradients.
void fit_effects(const Graph& graph, const Tally& tally, double weight, double shrinkage,
                 std::vector<double>& effects);

}  // namespace sortie::calibrate
