#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lp/dense_columns.hpp"

namespace sortie::lp {

// The columns outside the basis that the dense simplex is following from pivot to pivot, with their
// reduced costs. They lie side by side, so that each step is a few passes of vector arithmetic.
class Candidates {
 public:
  // A position among them.
  using Slot = std::size_t;

  // Follows those of the matrix's columns whose reduced cost is under the limit.
  void choose(const PaddedColumns& matrix, std::span<const double> reduced_costs, double limit);

  // Goes on following only the wanted ones whose reduced cost is under the limit.
  template <typename IsWanted>
  void keep(double limit, const IsWanted& is_wanted) {
    std::size_t kept = 0;
    for (Slot slot = 0; slot < columns_.size(); ++slot) {
      columns_[kept] = columns_[slot];
      reduced_costs_[kept] = reduced_costs_[slot];
      kept += static_cast<std::size_t>(reduced_costs_[slot] < limit && is_wanted(columns_[slot]));
    }
    cut_to(kept);
  }

  [[nodiscard]] ColumnIndex column(Slot slot) const { return columns_[slot]; }
  [[nodiscard]] double reduced_cost(Slot slot) const { return reduced_costs_[slot]; }

  // For the primal method: the steepest by Devex, of those with a reduced cost under the threshold.
  [[nodiscard]] std::optional<Slot> steepest(double threshold) const;

  // Takes a row of the inverse, for what follows. It ends with a zero for the padding row.
  void multiply(const PaddedColumns& matrix, const std::vector<double>& inverse_row);

  // For the dual method: the first whose reduced cost reaches zero, of those whose entry in that
  // row has this sign. Among ties it takes the largest entry.
  [[nodiscard]] std::optional<Slot> first_to_block(double sign, double tie);

  // After a pivot on `entry` in that row, whether the row was taken before it or after. The column
  // that has left the basis takes the slot.
  void exchange(Slot entering, double entry, ColumnIndex leaving, bool may_return);

 private:
  void cut_to(std::size_t count);

  std::vector<ColumnIndex> columns_;
  // These are padded to fill the lanes.
  std::vector<double> reduced_costs_;
  std::vector<double> weights_;  // Estimates of the squared lengths of the edges.
  std::vector<double> entries_;
};

}  // namespace sortie::lp
