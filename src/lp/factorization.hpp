#pragma once

#include <cstddef>
#include <vector>

#include "base/deadline.hpp"
#include "lp/index_set.hpp"
#include "lp/markowitz.hpp"
#include "lp/pivot_sequence.hpp"
#include "lp/singletons.hpp"
#include "lp/tolerances.hpp"

namespace sortie::lp {

// What keeps a set of columns from being a basis. Dropping the dependent ones and adding a unit
// column for each uncovered row makes it one.
struct Deficiency {
  std::vector<Slot> dependent;
  std::vector<RowIndex> uncovered;

  [[nodiscard]] bool empty() const { return dependent.empty() && uncovered.empty(); }
};

// One step's values in two solves that are made together.
using SolvePair = double __attribute__((vector_size(2 * sizeof(double))));

// The basis matrix as B = L R⁻¹ U, with rows and columns in the order of elimination. L and U are
// triangular. R, the identity at first, gains a row transformation with each Forrest–Tomlin update:
// the replaced step is retired, and a new last step takes its row and the entering column.
//
// A change of basis is solve_entering() and solve_leaving(), in either order, and then update().
class Factorization {
 public:
  // The factors are usable only if the result is empty.
  Deficiency factorize(const BasisColumns& columns, std::size_t row_count,
                       const Deadline& deadline);

  // B x = b, and Bᵀ y = c.
  void solve(const SparseVector<RowIndex>& b, SparseVector<Slot>& x);
  void solve_transposed(const SparseVector<Slot>& c, SparseVector<RowIndex>& y);

  // B x = column, and Bᵀ y = the unit vector of `slot`.
  void solve_entering(ColumnView column, SparseVector<Slot>& x);
  void solve_leaving(Slot slot, SparseVector<RowIndex>& y);
  // The first of those with B also = b, for less than the two would cost apart.
  void solve_entering(ColumnView column, SparseVector<Slot>& x, const SparseVector<RowIndex>& b,
                      SparseVector<Slot>& also);

  // Puts the entering column in the leaving slot. `pivot` is its x there.
  void update(Slot slot, double pivot);

  [[nodiscard]] std::size_t updates() const { return retired_.size(); }

  // Whether the updates have slowed the solves by more than starting afresh would cost, counting
  // `other_work` entries that the caller would touch.
  [[nodiscard]] bool is_worn(std::size_t other_work) const;

  // Trades sparsity for accuracy in later factorisations.
  void tighten();

  // Lets later factorisations end in dense elimination, where the nucleus fills in.
  void allow_dense_block() { nucleus_.allow_dense_block(); }

 private:
  using Terms = std::span<const Nonzero<Step>>;

  // The share of nonzeros in the recent results of one kind of solve.
  class Density {
   public:
    [[nodiscard]] double share() const { return share_; }
    [[nodiscard]] bool is_sparse() const;
    void record(std::size_t nonzeros, std::size_t size);

   private:
    double share_ = 0;
  };

  [[nodiscard]] Deficiency find_deficiency(std::size_t slot_count, std::size_t row_count) const;
  void number_steps();
  void store_lower();
  void store_upper();

  // A sparse solve follows its nonzeros as they appear. A dense one saves that bookkeeping, and
  // looks at every step.
  template <bool Sparse>
  void subtract(double factor, Terms terms);
  template <bool Sparse>
  void apply_lower();
  template <bool Sparse>
  void apply_upper(SparseVector<Slot>& x);
  template <bool Sparse>
  void apply_upper_transposed();
  template <bool Sparse>
  void apply_lower_transposed(SparseVector<RowIndex>& y);
  template <bool Sparse, typename Visitor>
  void drain(Visitor visit);
  template <bool Sparse>
  void gather(std::vector<Nonzero<Step>>& entries);
  void load(Step step, double value);

  SingletonElimination singletons_;
  MarkowitzElimination nucleus_;
  PivotSequence sequence_;
  double threshold_ = tolerance::kMarkowitz;

  IndexedVector<RowIndex, Step> step_of_row_;  // As factorised; R leads on from there.
  IndexedVector<Slot, Step> step_of_slot_;
  IndexedVector<Step, Slot> slot_of_step_;
  IndexedVector<Step, double> inverse_diagonal_;

  // Each factor is kept both ways, so that every solve can skip the zeros of its result.
  PackedLists<Step, Nonzero<Step>> lower_columns_;
  ListPool<Step, Nonzero<Step>> lower_rows_;
  ListPool<Step, Nonzero<Step>> upper_columns_;
  ListPool<Step, Nonzero<Step>> upper_rows_;
  IndexSet<Step> has_lower_column_;
  IndexSet<Step> has_upper_row_;

  using Update = Index<struct UpdateTag>;
  IndexedVector<Update, Step> retired_;
  PackedLists<Update, Nonzero<Step>> transformations_;
  std::vector<Nonzero<Step>> spike_;        // R L⁻¹ times the entering column.
  std::vector<Nonzero<Step>> leaving_row_;  // U⁻ᵀ times the leaving unit vector.
  std::size_t spike_entries_ = 0;
  double wear_ = 0;
  Density entering_density_;
  Density leaving_density_;
  Density other_density_;

  // The vector being solved for. Zero between solves.
  IndexedVector<Step, double> values_;
  std::vector<SolvePair> pairs_;
  IndexSet<Step> nonzeros_;
  std::vector<Nonzero<Step>> gathered_;
};

}  // namespace sortie::lp
