#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <random>
#include <vector>

#include "lp/simplex.hpp"

namespace sortie::lp {

// Seeded programs with small whole numbers, which makes most of them degenerate.
class ProgramMaker {
 public:
  explicit ProgramMaker(std::uint64_t seed) : random_(seed) {}

  // From `least` to `most`, both included.
  int whole(int least, int most);
  std::size_t below(std::size_t count) { return random_() % count; }

  // Bounds of any kind that contain `point`: free, one-sided, ranged or fixed.
  Bounds bounds_around(double point);
  std::vector<Entry> entries(std::size_t rows);

  // Feasible, and bounded about half the time. Rows and columns may be empty.
  Problem feasible(std::size_t rows, std::size_t columns);

  // Binary columns that each cover a few rows, which must be covered exactly once.
  Problem partitioning(std::size_t rows, std::size_t columns);

 private:
  std::mt19937_64 random_;
};

// Checks the optimality conditions on the program itself, with no other solver.
testing::AssertionResult is_certified_optimal(const Problem& problem, const Simplex& simplex);

// Checks a solve's status and optimum against Clp and the optimality conditions.
testing::AssertionResult agrees_with_clp(const Problem& problem, Status status,
                                         const Simplex& simplex);

// Solves, and checks likewise.
testing::AssertionResult solves_like_clp(const Problem& problem, Simplex& simplex);

}  // namespace sortie::lp
