// lp_bench [FOLDER] [NAME…]: solves MPS files cold with our simplex and with Clp's dual simplex,
// and compares the optima and the CPU times. Fails if an optimum is wrong.

#include <fmt/format.h>

#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>
#include <cmath>
#include <ctime>
#include <exception>

#include "lp/simplex.hpp"
#include "oracle/coin.hpp"
#include "selection.hpp"

namespace sortie::bench {
namespace {

// A short solve is repeated until it has taken this long in all, and its best time counts.
constexpr double kLeastMilliseconds = 30;

struct Run {
  bool optimal = false;
  double objective = 0;
  std::size_t iterations = 0;
  double milliseconds = 0;
};

double cpu_milliseconds() { return 1e3 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

// Our time includes copying and scaling the program. Clp's leaves out loading it.
Run run_ours(const lp::Problem& problem) {
  const double start = cpu_milliseconds();
  lp::Simplex simplex(problem);
  const bool optimal = simplex.solve() == lp::Status::kOptimal;
  return {optimal, simplex.objective(), simplex.iterations(), cpu_milliseconds() - start};
}

Run run_clp(const lp::Problem& problem, bool presolve) {
  ClpSimplex model;
  test::load_into_clp(problem, model);
  const double start = cpu_milliseconds();
  if (presolve) {
    model.initialDualSolve();
  } else {
    model.dual();
  }
  return {model.isProvenOptimal(), model.objectiveValue() + problem.offset(),
          static_cast<std::size_t>(model.numberIterations()), cpu_milliseconds() - start};
}

template <typename Solve>
Run fastest(Solve solve) {
  Run best = solve();
  double spent = best.milliseconds;
  while (spent < kLeastMilliseconds) {
    const double again = solve().milliseconds;
    best.milliseconds = std::min(best.milliseconds, again);
    spent += std::max(again, 0.01);
  }
  best.milliseconds = std::max(best.milliseconds, 0.001);
  return best;
}

bool compare(const std::vector<test::StoredProgram>& programs) {
  constexpr std::string_view kRow = "{:<24} {:>6} {:>7} {:>7} {:>7} {:>9} {:>9} {:>9} {:>6} {}\n";
  fmt::print(kRow, "program", "rows", "columns", "pivots", "Clp's", "ms", "Clp", "presolved",
             "ratio", "");
  double plain_logs = 0;
  double presolved_logs = 0;
  std::size_t right = 0;
  for (const test::StoredProgram& program : programs) {
    const lp::Problem problem = read_program(program);
    const Run ours = fastest([&] { return run_ours(problem); });
    const Run plain = fastest([&] { return run_clp(problem, false); });
    const Run presolved = fastest([&] { return run_clp(problem, true); });
    const double expected = program.optimum.value_or(presolved.objective);
    const bool agrees = program.optimum || presolved.optimal
                            ? ours.optimal && test::objectives_agree(ours.objective, expected)
                            : !ours.optimal;
    if (agrees) ++right;
    plain_logs += std::log(ours.milliseconds / plain.milliseconds);
    presolved_logs += std::log(ours.milliseconds / presolved.milliseconds);
    const auto rounded = [](double value) { return fmt::format("{:.2f}", value); };
    fmt::print(kRow, program.name, problem.row_count(), problem.column_count(), ours.iterations,
               plain.iterations, rounded(ours.milliseconds), rounded(plain.milliseconds),
               rounded(presolved.milliseconds), rounded(ours.milliseconds / plain.milliseconds),
               agrees ? "" : fmt::format("WRONG: {}, not {}", ours.objective, expected));
  }
  const auto count = static_cast<double>(programs.size());
  fmt::print(
      "{} of {} right. Geometric mean of our time over Clp's: {:.2f}; {:.2f} if it presolves\n",
      right, programs.size(), std::exp(plain_logs / count), std::exp(presolved_logs / count));
  return right == programs.size();
}

}  // namespace
}  // namespace sortie::bench

int main(int argc, char** argv) try {
  const auto programs = sortie::bench::select_programs({argv + 1, argv + argc});
  if (programs.empty()) {
    fmt::print("Skipped: name a folder of MPS files, or set SORTIE_DATA.\n");
    return 0;
  }
  return sortie::bench::compare(programs) ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
