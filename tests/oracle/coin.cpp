#include "oracle/coin.hpp"

#include <CbcModel.hpp>
#include <ClpSimplex.hpp>
#include <CoinMpsIO.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

namespace sortie::test {
namespace {

double to_coin(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

lp::Bounds from_coin(double lower, double upper) {
  if (lower <= -1e30) lower = -lp::kInfinity;
  if (upper >= 1e30) upper = lp::kInfinity;
  return {lower, upper};
}

// Clp may call a program infeasible that is only unbounded, and the reverse. With no costs it can
// be nothing but feasible or not.
bool is_feasible(const lp::Problem& problem) {
  ClpSimplex model;
  load_into_clp(problem, model);
  for (int column = 0; column < model.numberColumns(); ++column) {
    model.setObjectiveCoefficient(column, 0);
  }
  model.primal();
  if (model.status() > 1) model.dual();
  if (model.status() > 1) throw std::runtime_error("Clp gave up");
  return model.isProvenOptimal();
}

lp::Bounds recession(lp::Bounds bounds, double reach) {
  return {std::isinf(bounds.lower) ? -reach : 0, std::isinf(bounds.upper) ? reach : 0};
}

// Whether the cost falls in some direction that no bound stops. Asked directly, Clp sometimes calls
// an unbounded program optimal.
bool has_improving_ray(lp::Problem problem) {
  bool possible = false;
  for (const lp::ColumnIndex column : problem.columns()) {
    const lp::Bounds bounds = recession(problem.bounds(column), 1);
    const double cost = problem.cost(column);
    possible = possible || cost * bounds.lower < 0 || cost * bounds.upper < 0;
    problem.set_bounds(column, bounds);
  }
  if (!possible) return false;
  for (const lp::RowIndex row : problem.rows()) {
    problem.set_bounds(row, recession(problem.bounds(row), lp::kInfinity));
  }
  ClpSimplex model;
  load_into_clp(problem, model);
  model.dual();
  return model.objectiveValue() < -1e-6;
}

}  // namespace

void load_into_clp(const lp::Problem& problem, ClpSimplex& model) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> values;
  std::vector<double> costs;
  std::vector<double> lower;
  std::vector<double> upper;
  for (const lp::ColumnIndex column : problem.columns()) {
    for (const lp::Entry& entry : problem.entries(column)) {
      rows.push_back(static_cast<int>(entry.row.value()));
      values.push_back(entry.value);
    }
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    costs.push_back(problem.cost(column));
    lower.push_back(to_coin(problem.bounds(column).lower));
    upper.push_back(to_coin(problem.bounds(column).upper));
  }
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  for (const lp::RowIndex row : problem.rows()) {
    row_lower.push_back(to_coin(problem.bounds(row).lower));
    row_upper.push_back(to_coin(problem.bounds(row).upper));
  }
  model.setLogLevel(0);
  model.loadProblem(static_cast<int>(problem.column_count()), static_cast<int>(problem.row_count()),
                    starts.data(), rows.data(), values.data(), lower.data(), upper.data(),
                    costs.data(), row_lower.data(), row_upper.data());
}

OracleAnswer solve_with_clp(const lp::Problem& problem) {
  ClpSimplex model;
  load_into_clp(problem, model);
  model.dual();
  // The dual method can stop at one of its own artificial bounds and call that optimal.
  if (model.isProvenOptimal()) model.primal();
  if (!model.isProvenOptimal()) {
    if (!is_feasible(problem)) return {lp::Status::kInfeasible};
    model.allSlackBasis(true);
    model.primal();
  }
  if (has_improving_ray(problem)) return {lp::Status::kUnbounded};
  if (!model.isProvenOptimal()) throw std::runtime_error("Clp gave up");
  return {lp::Status::kOptimal, model.objectiveValue() + problem.offset()};
}

OracleAnswer solve_with_cbc(const lp::Problem& problem) {
  OsiClpSolverInterface solver;
  ClpSimplex relaxation;
  load_into_clp(problem, relaxation);
  solver.loadProblem(*relaxation.matrix(), relaxation.columnLower(), relaxation.columnUpper(),
                     relaxation.objective(), relaxation.rowLower(), relaxation.rowUpper());
  solver.messageHandler()->setLogLevel(0);
  for (const lp::ColumnIndex column : problem.columns()) {
    if (problem.is_integer(column)) solver.setInteger(static_cast<int>(column.value()));
  }
  CbcModel model(solver);
  model.setLogLevel(0);
  model.initialSolve();
  if (model.isInitialSolveProvenDualInfeasible()) return {lp::Status::kUnbounded};
  model.branchAndBound();
  if (model.isProvenInfeasible()) return {lp::Status::kInfeasible};
  if (!model.isProvenOptimal()) throw std::runtime_error("Cbc gave up");
  return {lp::Status::kOptimal, model.getObjValue() + problem.offset()};
}

lp::Problem read_with_coin(const std::filesystem::path& file) {
  CoinMpsIO reader;
  reader.messageHandler()->setLogLevel(0);
  if (reader.readMps(file.string().c_str(), "") != 0) {
    throw std::runtime_error("COIN-OR cannot read " + file.string());
  }
  lp::Problem problem;
  problem.set_offset(-reader.objectiveOffset());
  for (int row = 0; row < reader.getNumRows(); ++row) {
    problem.add_row(from_coin(reader.getRowLower()[row], reader.getRowUpper()[row]));
  }
  for (int column = 0; column < reader.getNumCols(); ++column) {
    const CoinShallowPackedVector source = reader.getMatrixByCol()->getVector(column);
    std::vector<lp::Entry> entries;
    entries.reserve(static_cast<std::size_t>(source.getNumElements()));
    for (int k = 0; k < source.getNumElements(); ++k) {
      entries.push_back({lp::RowIndex(static_cast<std::size_t>(source.getIndices()[k])),
                         source.getElements()[k]});
    }
    const lp::ColumnIndex added = problem.add_column(
        reader.getObjCoefficients()[column],
        from_coin(reader.getColLower()[column], reader.getColUpper()[column]), entries);
    if (reader.isInteger(column)) problem.set_integer(added);
  }
  return problem;
}

}  // namespace sortie::test
