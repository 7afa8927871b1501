// lp_bench [FOLDER] [NAME…]: solves MPS files as `sortie lp` does and with Clp's dual simplex, with
// and without its presolve, and compares the optima and the CPU times. Fails if an optimum is
// wrong.

#include <fmt/format.h>

#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>
#include <algorithm>
#include <cmath>
#include <ctime>
#include <exception>
#include <limits>
#include <string>

#include "lp/presolve/solve_once.hpp"
#include "oracle/coin.hpp"
#include "selection.hpp"

namespace sortie::bench {
namespace {

// The solvers take turns, so that a change in the machine's load falls on all, and each one's best
// time counts. There are this many turns, and more until they have taken so long in all.
constexpr int kLeastTurns = 3;
constexpr double kLeastMilliseconds = 100;

// The programs that take Clp longer than this, with its presolve, are also summed up apart.
constexpr double kHardMilliseconds = 100;

struct Run {
  bool optimal = false;
  double objective = 0;
  std::size_t iterations = 0;
  double milliseconds = std::numeric_limits<double>::infinity();
};

double cpu_milliseconds() { return 1e3 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

// Our time includes copying, presolving and scaling the program. Clp's leaves out loading it.
Run run_ours(const lp::Problem& problem) {
  const double start = cpu_milliseconds();
  const lp::Solved solved = lp::solve_once(problem);
  return {solved.status == lp::Status::kOptimal, solved.simplex.objective(), solved.iterations,
          cpu_milliseconds() - start};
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

struct Race {
  Run ours;
  Run plain;
  Run presolved;
};

Race race(const lp::Problem& problem) {
  const auto keep_faster = [](Run& best, Run run) {
    run.milliseconds = std::max(run.milliseconds, 0.001);
    if (run.milliseconds < best.milliseconds) best = run;
  };
  Race best;
  const double end = cpu_milliseconds() + kLeastMilliseconds;
  for (int turn = 0; turn < kLeastTurns || cpu_milliseconds() < end; ++turn) {
    keep_faster(best.ours, run_ours(problem));
    keep_faster(best.plain, run_clp(problem, false));
    keep_faster(best.presolved, run_clp(problem, true));
  }
  return best;
}

// Our times over Clp's, on some of the programs.
class Ratios {
 public:
  void add(const std::string& name, const Run& ours, const Run& clp) {
    const double ratio = ours.milliseconds / clp.milliseconds;
    ++count_;
    logs_ += std::log(ratio);
    ours_ += ours.milliseconds;
    clps_ += clp.milliseconds;
    if (ratio <= worst_) return;
    worst_ = ratio;
    worst_name_ = name;
  }

  void print(std::string_view title) const {
    if (count_ == 0) return;
    fmt::print(
        "{}: {} programs, geometric mean {:.2f}, ratio of totals {:.2f}, worst {:.2f} ({})\n",
        title, count_, std::exp(logs_ / count_), ours_ / clps_, worst_, worst_name_);
  }

 private:
  int count_ = 0;
  double logs_ = 0;
  double ours_ = 0;
  double clps_ = 0;
  double worst_ = 0;
  std::string worst_name_;
};

bool compare(const std::vector<test::StoredProgram>& programs) {
  constexpr std::string_view kRow = "{:<24} {:>6} {:>7} {:>7} {:>7} {:>9} {:>9} {:>9} {:>6} {}\n";
  fmt::print(kRow, "program", "rows", "columns", "pivots", "Clp's", "ms", "Clp", "presolved",
             "ratio", "");
  Ratios to_plain;
  Ratios to_presolved;
  Ratios on_hard;
  std::size_t right = 0;
  for (const test::StoredProgram& program : programs) {
    const lp::Problem problem = read_program(program);
    const auto [ours, plain, presolved] = race(problem);
    const double expected = program.optimum.value_or(presolved.objective);
    const bool agrees = program.optimum || presolved.optimal
                            ? ours.optimal && test::objectives_agree(ours.objective, expected)
                            : !ours.optimal;
    if (agrees) ++right;
    to_plain.add(program.name, ours, plain);
    to_presolved.add(program.name, ours, presolved);
    if (presolved.milliseconds > kHardMilliseconds) on_hard.add(program.name, ours, presolved);
    const auto rounded = [](double value) { return fmt::format("{:.2f}", value); };
    fmt::print(kRow, program.name, problem.row_count(), problem.column_count(), ours.iterations,
               presolved.iterations, rounded(ours.milliseconds), rounded(plain.milliseconds),
               rounded(presolved.milliseconds), rounded(ours.milliseconds / presolved.milliseconds),
               agrees ? "" : fmt::format("WRONG: {}, not {}", ours.objective, expected));
  }
  fmt::print("{} of {} right. Our time over that of Clp\n", right, programs.size());
  to_plain.print("  without presolve");
  to_presolved.print("  with presolve");
  on_hard.print("  with presolve, where it takes over 0.1 s");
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
