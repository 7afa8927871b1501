#include "lp/factorization.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "random_programs.hpp"

namespace sortie::lp {
namespace {

using Column = std::vector<Nonzero<RowIndex>>;
using Matrix = IndexedVector<Slot, Column>;

// The entry on the diagonal outweighs the others, so any such matrix is nonsingular.
Column dominant_column(ProgramMaker& maker, std::size_t size, std::size_t diagonal) {
  Column column;
  double others = 0;
  for (const auto& [row, value] : maker.entries(size)) {
    if (row.value() == diagonal || value == 0) continue;
    column.push_back({row, value});
    others += std::abs(value);
  }
  column.push_back({RowIndex(diagonal), others + 1});
  return column;
}

Deficiency factorize(Factorization& factors, const Matrix& matrix, std::size_t rows) {
  BasisColumns columns;
  for (const Column& column : matrix) columns.add(column);
  return factors.factorize(columns, rows, {});
}

// The largest error in B times the computed inverse, found by columns and by rows.
double inverse_error(Factorization& factors, const Matrix& matrix) {
  SparseVector<Slot> x;
  SparseVector<RowIndex> y;
  x.resize(matrix.size());
  y.resize(matrix.size());
  double error = 0;
  for (const Slot unit : matrix.indices()) {
    factors.solve_entering(matrix[unit], x);
    factors.solve_leaving(unit, y);
    for (const Slot slot : matrix.indices()) {
      double product = 0;
      for (const auto& [row, value] : matrix[slot]) product += value * y[row];
      const double expected = slot == unit ? 1 : 0;
      error = std::max({error, std::abs(x[slot] - expected), std::abs(product - expected)});
    }
  }
  return error;
}

TEST(Factorization, InvertsTheBasisBeforeAndAfterUpdates) {
  constexpr std::size_t kSize = 90;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    ProgramMaker maker(seed);
    Matrix matrix;
    while (matrix.size() < kSize) matrix.add(dominant_column(maker, kSize, matrix.size()));
    Factorization factors;
    ASSERT_TRUE(factorize(factors, matrix, kSize).empty());
    EXPECT_LT(inverse_error(factors, matrix), 1e-11) << "seed " << seed;

    SparseVector<Slot> x;
    SparseVector<RowIndex> y;
    x.resize(kSize);
    y.resize(kSize);
    for (int update = 0; update < 100; ++update) {
      const Slot slot(maker.below(kSize));
      matrix[slot] = dominant_column(maker, kSize, slot.value());
      factors.solve_entering(matrix[slot], x);
      factors.solve_leaving(slot, y);
      factors.update(slot, x[slot]);
    }
    EXPECT_LT(inverse_error(factors, matrix), 1e-9) << "seed " << seed;
  }
}

// With no diagonal to lean on, and one entry in `one_in` not zero.
Matrix full_matrix(ProgramMaker& maker, std::size_t size, std::size_t one_in) {
  Matrix matrix(size);
  for (Column& column : matrix) {
    for (const RowIndex row : IndexRange<RowIndex>(size)) {
      if (maker.below(one_in) == 0) column.push_back({row, (maker.whole(-99, 99) + 0.5) / 100});
    }
  }
  return matrix;
}

TEST(Factorization, InvertsABasisThatEndsInADenseBlock) {
  constexpr std::size_t kSize = 60;
  for (std::size_t one_in = 1; one_in <= 5; ++one_in) {
    ProgramMaker maker(one_in);
    const Matrix matrix = full_matrix(maker, kSize, one_in);
    Factorization factors;
    factors.allow_dense_block();
    ASSERT_TRUE(factorize(factors, matrix, kSize).empty());
    EXPECT_LT(inverse_error(factors, matrix), 1e-9) << "one in " << one_in;
  }
}

TEST(Factorization, FindsADependentColumnWithinADenseBlock) {
  constexpr std::size_t kSize = 30;
  ProgramMaker maker(1);
  Matrix matrix = full_matrix(maker, kSize, 1);
  matrix[Slot(20)] = matrix[Slot(10)];
  Factorization factors;
  factors.allow_dense_block();
  const Deficiency deficiency = factorize(factors, matrix, kSize);
  ASSERT_EQ(deficiency.dependent.size(), 1U);
  ASSERT_EQ(deficiency.uncovered.size(), 1U);
  EXPECT_TRUE(deficiency.dependent[0] == Slot(10) || deficiency.dependent[0] == Slot(20));
  matrix[deficiency.dependent[0]] = {{deficiency.uncovered[0], 1}};
  ASSERT_TRUE(factorize(factors, matrix, kSize).empty());
  EXPECT_LT(inverse_error(factors, matrix), 1e-9);
}

TEST(Factorization, TwoSolvesTogetherGiveTheBitsOfEachAlone) {
  constexpr std::size_t kSize = 90;
  ProgramMaker maker(1);
  Matrix matrix;
  while (matrix.size() < kSize) matrix.add(dominant_column(maker, kSize, matrix.size()));
  Factorization apart;
  ASSERT_TRUE(factorize(apart, matrix, kSize).empty());
  Factorization together = apart;
  SparseVector<RowIndex> y;
  y.resize(kSize);
  SparseVector<Slot> x;
  x.resize(kSize);
  SparseVector<Slot> also = x;
  SparseVector<Slot> x_alone = x;
  SparseVector<Slot> also_alone = x;
  for (int update = 0; update < 100; ++update) {
    const Slot leaving(maker.below(kSize));
    const Column column = dominant_column(maker, kSize, leaving.value());
    apart.solve_leaving(leaving, y);
    apart.solve_entering(column, x_alone);
    apart.solve(y, also_alone);
    together.solve_leaving(leaving, y);
    together.solve_entering(column, x, y, also);
    ASSERT_TRUE(std::ranges::equal(x.indices(), x_alone.indices()));
    for (const Slot slot : matrix.indices()) {
      ASSERT_EQ(x[slot], x_alone[slot]);
      ASSERT_EQ(also[slot], also_alone[slot]);
    }
    apart.update(leaving, x_alone[leaving]);
    together.update(leaving, x[leaving]);
  }
}

TEST(Factorization, NamesTheDependentColumnAndTheUncoveredRow) {
  const RowIndex a(0);
  const RowIndex b(1);
  const RowIndex c(2);
  const Matrix matrix{{{a, 1}, {b, 2}}, {{c, 1}}, {{a, 2}, {b, 4}}};
  Factorization factors;
  const Deficiency deficiency = factorize(factors, matrix, 3);
  ASSERT_EQ(deficiency.dependent.size(), 1U);
  ASSERT_EQ(deficiency.uncovered.size(), 1U);
  EXPECT_NE(deficiency.dependent[0], Slot(1));
  EXPECT_NE(deficiency.uncovered[0], c);
}

}  // namespace
}  // namespace sortie::lp
