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
