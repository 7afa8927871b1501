#include "calibrate/smoothing.hpp"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>

namespace sortie::calibrate {
namespace {

using SparseMatrix = Eigen::SparseMatrix<double>;

SparseMatrix penalty_matrix(const Graph& graph, double weight, double shrinkage) {
  const auto size = static_cast<int>(graph.nodes);
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(graph.nodes + 4 * graph.edges.size());
  for (int node = 0; node < size; ++node) entries.emplace_back(node, node, weight * shrinkage);
  for (const auto& edge : graph.edges) {
    const auto a = static_cast<int>(edge.first);
    const auto b = static_cast<int>(edge.second);
    entries.insert(entries.end(),
                   {{a, a, weight}, {b, b, weight}, {a, b, -weight}, {b, a, -weight}});
  }
  SparseMatrix matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace

double poisson_loss(const Tally& tally, const std::vector<double>& effects) {
  double loss = 0;
  for (std::size_t node = 0; node < effects.size(); ++node) {
    loss += tally.expected[node] * std::exp(effects[node]) - tally.seen[node] * effects[node];
  }
  return loss;
}

void fit_effects(const Graph& graph, const Tally& tally, double weight, double shrinkage,
                 std::vector<double>& effects) {
  constexpr int kMostSteps = 60;
  constexpr double kSettled = 1e-3;
  const auto size = static_cast<Eigen::Index>(graph.nodes);
  const Eigen::Map<const Eigen::VectorXd> seen(tally.seen.data(), size);
  const Eigen::Map<const Eigen::VectorXd> expected(tally.expected.data(), size);
  Eigen::Map<Eigen::VectorXd> x(effects.data(), size);
  const SparseMatrix penalty = penalty_matrix(graph, weight, shrinkage);
  Eigen::ConjugateGradient<SparseMatrix, Eigen::Lower | Eigen::Upper> solver;
  solver.setTolerance(1e-3);
  for (int count = 0; count < kMostSteps; ++count) {
    const Eigen::VectorXd mean = expected.array() * x.array().exp();
    SparseMatrix hessian = penalty;
    hessian.diagonal() += mean;
    const Eigen::VectorXd descent = seen - mean - penalty * x;
    const Eigen::VectorXd step = solver.compute(hessian).solve(descent);
    // The quadratic model of an exponential holds only for steps up to about 1.
    const double longest = step.lpNorm<Eigen::Infinity>();
    x += step / std::max(1.0, longest);
    if (longest < kSettled) break;
  }
}

}  // namespace sortie::calibrate
