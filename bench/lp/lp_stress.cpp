// lp_stress [FOLDER] [NAME…]: solves reformulations of programs with known optima, to show that
// solving the originals was not chance. Each is solved by the simplex alone and then with presolve,
// whose pivots on the whole program follow a plus sign. Fails if any answer is wrong.

#include <fmt/format.h>

#include <cmath>
#include <exception>

#include "lp/presolve/solve_once.hpp"
#include "oracle/reformulate.hpp"
#include "selection.hpp"

namespace sortie::bench {
namespace {

struct Trial {
  std::string_view name;
  lp::Problem problem;
  lp::Status status = lp::Status::kOptimal;
  double objective = 0;
};

std::vector<Trial> make_trials(const lp::Problem& problem, double optimum) {
  using enum lp::Status;
  const double margin = 1e-4 * std::max(1.0, std::abs(optimum));
  const lp::Problem impossible = test::with_objective_limit(problem, optimum - margin);
  lp::Problem costless = impossible;
  for (const lp::ColumnIndex column : costless.columns()) costless.set_cost(column, 0);
  return {
      {"shuffled", test::disguised(problem, 1, 0), kOptimal, optimum},
      {"rescaled", test::disguised(problem, 2, 2), kOptimal, optimum},
      {"dual", test::dual_of(problem), kOptimal, -optimum},
      {"dual-rescaled", test::disguised(test::dual_of(problem), 3, 1), kOptimal, -optimum},
      {"tight", test::with_objective_limit(problem, optimum + margin / 1000), kOptimal, optimum},
      {"infeasible", impossible, kInfeasible},
      {"costless", costless, kInfeasible},
      {"unbounded", test::dual_of(impossible), kUnbounded},
  };
}

bool is_right(const Trial& trial, lp::Status status, const lp::Simplex& simplex) {
  if (status == trial.status && (status != lp::Status::kOptimal ||
                                 test::objectives_agree(simplex.objective(), trial.objective))) {
    return true;
  }
  fmt::print(" (WRONG: status {}, objective {})", static_cast<int>(status), simplex.objective());
  return false;
}

bool passes(const Trial& trial) {
  fmt::print(" {}", trial.name);
  try {
    lp::Simplex alone(trial.problem);
    const lp::Status status = alone.solve();
    fmt::print(" {}", alone.iterations());
    const bool right_alone = is_right(trial, status, alone);
    const lp::Solved solved = lp::solve_once(trial.problem);
    const std::size_t on_whole = solved.simplex.iterations();
    fmt::print("/{}+{}", solved.iterations - on_whole, on_whole);
    return is_right(trial, solved.status, solved.simplex) && right_alone;
  } catch (const lp::NumericalError& error) {
    fmt::print(" (WRONG: {})", error.what());
    return false;
  }
}

bool stress(const std::vector<test::StoredProgram>& programs) {
  std::size_t right = 0;
  std::size_t total = 0;
  for (const test::StoredProgram& program : programs) {
    if (!program.optimum) continue;
    fmt::print("{:<10} pivots:", program.name);
    for (const Trial& trial : make_trials(read_program(program), *program.optimum)) {
      ++total;
      if (passes(trial)) ++right;
    }
    fmt::print("\n");
    std::fflush(stdout);
  }
  fmt::print("{} of {} right\n", right, total);
  return right == total;
}

}  // namespace
}  // namespace sortie::bench

int main(int argc, char** argv) try {
  const auto programs = sortie::bench::select_programs({argv + 1, argv + argc});
  if (programs.empty()) {
    fmt::print("Skipped: name a folder of MPS files with an optima.csv, or set SORTIE_DATA.\n");
    return 0;
  }
  return sortie::bench::stress(programs) ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
