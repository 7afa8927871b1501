#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/deadline.hpp"
#include "base/interface.hpp"
#include "base/simd.hpp"
#include "lp/problem.hpp"

namespace sortie::lp {

// A row of a set-partitioning program.
struct PartitionRow {
  // Each row brings a column that covers it alone. These are columns 0 to rows - 1.
  double own_cost = 0;
  // The right-hand side is total + tilt × ε for an infinitesimal ε. Among the many optimal duals of
  // a degenerate program, that asks for one with the greatest tilt · y. A solver may ignore it.
  double tilt = 0;
  double total = 1;  // Only a signed solver takes another, which is not negative.
};

struct ColumnValue {
  ColumnIndex column;
  double value = 0;
};

// The relaxation  min c · x,  A x = 1,  x >= 0  with A of zeros and ones, as the master of a column
// generation. It stays warm from one solve to the next.
class PartitionSolver : public Interface {
 public:
  virtual ColumnIndex add_column(double cost, std::span<const RowIndex> rows) = 0;

  // A disabled column is held at zero. The enabled ones must leave the tilted program feasible.
  virtual void set_enabled(ColumnIndex column, bool enabled) = 0;

  virtual void solve(const Deadline& deadline) = 0;

  // The results of the last solve.
  [[nodiscard]] virtual double objective() const = 0;
  [[nodiscard]] virtual std::span<const double> duals() const = 0;
  [[nodiscard]] virtual std::vector<ColumnValue> support() const = 0;

  // Remembers the present basis, and goes back to it.
  virtual void save_basis() = 0;
  virtual void restore_basis() = 0;

  // Frees working memory. The next call must be restore_basis().
  virtual void shrink() {}

  [[nodiscard]] virtual std::uint64_t pivots() const = 0;
};

// With a dense basis inverse: the faster one up to about 500 rows.
std::unique_ptr<PartitionSolver> make_dense_partition_solver(std::span<const PartitionRow> rows);

// The same for columns in which any entry but the first may be -1, which is given as negated().
std::unique_ptr<PartitionSolver> make_dense_signed_solver(std::span<const PartitionRow> rows);
inline RowIndex negated(RowIndex row, std::size_t row_count) {
  return RowIndex(row.value() + round_up_to_lanes(row_count + 1));
}

// On the general sparse simplex.
std::unique_ptr<PartitionSolver> make_sparse_partition_solver(std::span<const PartitionRow> rows);

}  // namespace sortie::lp
