#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>

#include "lp/presolve/solve_once.hpp"
#include "oracle/coin.hpp"
#include "oracle/netlib.hpp"
#include "oracle/reformulate.hpp"
#include "support/paths.hpp"

namespace sortie::lp {
namespace {

// The larger programs are left to the benchmark.
constexpr std::uintmax_t kLargestFile = 25'000;

class Netlib : public testing::Test {
 protected:
  void SetUp() override {
    const auto folder = test::data_path("netlib");
    if (!folder) GTEST_SKIP() << "SORTIE_DATA has no netlib folder";
    for (const test::StoredProgram& program : test::list_programs(*folder)) {
      if (!program.optimum || std::filesystem::file_size(program.file) > kLargestFile) continue;
      cases_.push_back({program.name, test::read_with_coin(program.file), *program.optimum});
    }
    ASSERT_FALSE(cases_.empty());
  }

  struct Case {
    std::string name;
    Problem problem;
    double optimum = 0;
  };
  [[nodiscard]] const std::vector<Case>& cases() const { return cases_; }

 private:
  std::vector<Case> cases_;
};

bool has_optimum(const Problem& problem, double optimum) {
  Simplex simplex(problem);
  return simplex.solve() == Status::kOptimal &&
         test::objectives_agree(simplex.objective(), optimum);
}

TEST_F(Netlib, ProgramsAndTheirDualsReachTheKnownOptima) {
  for (const auto& [name, problem, optimum] : cases()) {
    EXPECT_TRUE(has_optimum(problem, optimum)) << name;
    EXPECT_TRUE(has_optimum(test::disguised(problem, 7, 2), optimum)) << name;
    EXPECT_TRUE(has_optimum(test::dual_of(problem), -optimum)) << name;
  }
}

TEST_F(Netlib, AskingForLessThanTheOptimumIsInfeasibleAndItsDualUnbounded) {
  for (const auto& [name, problem, optimum] : cases()) {
    const Problem cut = test::with_objective_limit(problem, optimum - 1e-4 * std::abs(optimum));
    EXPECT_EQ(Simplex(cut).solve(), Status::kInfeasible) << name;
    EXPECT_EQ(Simplex(test::dual_of(cut)).solve(), Status::kUnbounded) << name;
  }
}

TEST_F(Netlib, PresolveCarriesBackAnOptimalBasis) {
  for (const auto& [name, problem, optimum] : cases()) {
    const Solved solved = solve_once(problem);
    EXPECT_EQ(solved.status, Status::kOptimal) << name;
    EXPECT_TRUE(test::objectives_agree(solved.simplex.objective(), optimum)) << name;
    EXPECT_LE(solved.simplex.iterations(), 5U) << name;
  }
}

}  // namespace
}  // namespace sortie::lp
