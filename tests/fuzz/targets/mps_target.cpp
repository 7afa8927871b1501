#include <algorithm>
#include <cmath>
#include <sstream>

#include "fuzz/targets/harness.hpp"
#include "fuzz/targets/targets.hpp"
#include "lp/mps/mps_reader.hpp"
#include "lp/mps/mps_writer.hpp"
#include "lp/presolve/solve_once.hpp"

namespace sortie::fuzz {
namespace {

// MPS has no way to write a row that is free or can never hold, or a range of 1e20.
bool can_be_written(const lp::Problem& problem) {
  constexpr double kLarge = 1e19;
  const auto is_usual = [&](double bound) { return std::abs(bound) < kLarge; };
  for (const lp::RowIndex row : problem.rows()) {
    const auto [lower, upper] = problem.bounds(row);
    if (!is_usual(lower == -lp::kInfinity ? upper : lower)) return false;
    if (!is_usual(upper == lp::kInfinity ? lower : upper)) return false;
  }
  for (const lp::ColumnIndex column : problem.columns()) {
    const auto [lower, upper] = problem.bounds(column);
    if (lower == lp::kInfinity || upper == -lp::kInfinity) return false;
  }
  return true;
}

void require_same_program(const lp::Problem& a, const lp::Problem& b) {
  require(a.row_count() == b.row_count() && a.column_count() == b.column_count() &&
              a.offset() == b.offset(),
          "the program's shape reads back");
  for (const lp::RowIndex row : a.rows()) {
    // A range is a difference, which rounds.
    const auto [lower, upper] = a.bounds(row);
    const double slack = 1e-15 * (std::abs(lower) + std::abs(upper));
    require(b.bounds(row).lower == lower &&
                (b.bounds(row).upper == upper || std::abs(b.bounds(row).upper - upper) <= slack),
            "a row's bounds read back");
  }
  const auto same_entry = [](lp::Entry x, lp::Entry y) {
    return x.row == y.row && x.value == y.value;
  };
  for (const lp::ColumnIndex column : a.columns()) {
    require(a.cost(column) == b.cost(column) && a.is_integer(column) == b.is_integer(column) &&
                a.bounds(column).lower == b.bounds(column).lower &&
                a.bounds(column).upper == b.bounds(column).upper &&
                std::ranges::equal(a.entries(column), b.entries(column), same_entry),
            "a column reads back");
  }
}

// With coefficients from 1e-300 to 1e19, a solve may give up. It may not return nonsense.
void require_sound_solve(const lp::Problem& problem) {
  try {
    const lp::Solved solved = lp::solve_once(problem);
    if (solved.status != lp::Status::kOptimal) return;
    require(std::isfinite(solved.simplex.objective()), "an optimum is finite");
  } catch (const lp::NumericalError&) {
    return;
  }
}

}  // namespace

bool try_mps(std::string_view bytes) {
  lp::MpsModel model;
  if (!accepts([&] { model = lp::read_mps(bytes, "program"); })) return false;
  require(model.column_names.size() == model.problem.column_count(), "each column has a name");
  if (can_be_written(model.problem)) {
    std::ostringstream text;
    lp::write_mps(text, model.problem, "copy");
    require_same_program(model.problem, lp::read_mps(text.str(), "copy").problem);
  }
  require_sound_solve(model.problem);
  return true;
}

}  // namespace sortie::fuzz
