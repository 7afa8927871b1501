#include <algorithm>
#include <cmath>

#include <optional>

#include "base/least_lane.hpp"
#include "lp/dense_candidates.hpp"
#include "lp/dense_inverse.hpp"
#include "lp/partition_solver.hpp"
#include "lp/status.hpp"

namespace sortie::lp {
namespace {

constexpr double kZero = 1e-9;  // Of basic values and their tilts.

// The position whose value + tilt × ε first reaches zero along the direction.
SORTIE_VECTORISED std::optional<std::size_t> first_to_vanish(std::span<const double> values,
                                                             std::span<const double> tilts,
                                                             std::span<const double> direction) {
  const Lanes never = Lanes{} + kInfinity;
  LeastLane first(kInfinity);
  for (std::size_t i = 0; i < values.size(); i += kLanes) {
    const Lanes rate = lanes_at(&direction[i]);
    first.offer(rate >= kSmallestDensePivot ? lanes_at(&values[i]) / rate : never);
  }
  const double reach = std::max(first.value(), 0.0) + kZero;
  LeastLane first_tilt(kInfinity);
  for (std::size_t i = 0; i < values.size(); i += kLanes) {
    const Lanes rate = lanes_at(&direction[i]);
    const Lanes tilt = rate >= kSmallestDensePivot ? lanes_at(&tilts[i]) / rate : never;
    first_tilt.offer(lanes_at(&values[i]) <= reach * rate ? tilt : never);
  }
  return first_tilt.position();
}

// A revised simplex for set partitioning: primal after new columns, dual after disabled ones.
//
// Most basic values of such a program are zero. Each is therefore kept as value + tilt × ε and
// compared lexicographically, so every primal pivot makes progress and none can cycle.
class DenseSimplex final : public PartitionSolver {
 public:
  DenseSimplex(std::span<const PartitionRow> rows, bool is_signed)
      : size_(rows.size()), is_signed_(is_signed), matrix_(size_) {
    columns_.reserve(8 * size_);
    tilts_.reserve(size_);
    totals_.reserve(size_);
    basis_.reserve(size_);
    for (const PartitionRow& row : rows) {
      const RowIndex own(basis_.size());
      // The small irregular term breaks the ties that equal tilts would leave.
      constexpr double kGoldenRatio = 0.6180339887498949;
      const double turns =
          kGoldenRatio * static_cast<double>((own.value() + 1) * (own.value() + 7));
      tilts_.push_back(row.tilt + 0.01 * (turns - std::floor(turns)));
      totals_.push_back(row.total);
      basis_.push_back(DenseSimplex::add_column(row.own_cost, {&own, 1}));
      cost_scale_ = std::max(cost_scale_, std::abs(row.own_cost));
    }
    invert();
  }

  ColumnIndex add_column(double cost, std::span<const RowIndex> rows) override {
    matrix_.add(rows);
    if (is_signed_) cost_scale_ = std::max(cost_scale_, std::abs(cost));
    return columns_.add({cost});
  }

  void set_enabled(ColumnIndex column, bool enabled) override {
    columns_[column].bar = enabled ? 0 : kInfinity;
  }

  void solve(const Deadline& deadline) override {
    solve_start_ = pivots_;
    run_dual(deadline);
    run_primal(deadline);
  }

  [[nodiscard]] double objective() const override {
    double total = 0;
    for (std::size_t i = 0; i < size_; ++i) total += columns_[basis_[i]].cost * values_[i];
    return total;
  }

  [[nodiscard]] std::span<const double> duals() const override { return {duals_.data(), size_}; }

  [[nodiscard]] std::vector<ColumnValue> support() const override {
    std::vector<ColumnValue> positive;
    positive.reserve(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      if (values_[i] > kZero) positive.push_back({basis_[i], values_[i]});
    }
    return positive;
  }

  void save_basis() override { saved_basis_ = basis_; }

  void restore_basis() override {
    if (!released_ && basis_ == saved_basis_) return;
    basis_ = saved_basis_;
    invert();
  }

  void shrink() override {
    inverse_.release();
    candidates_ = {};
    reduced_costs_ = std::vector<double>();
    released_ = true;
  }

  [[nodiscard]] std::uint64_t pivots() const override { return pivots_; }

 private:
  static constexpr double kRelativeCostZero = 1e-11;
  static constexpr std::uint64_t kPivotsPerInversion = 400;
  static constexpr std::uint64_t kPivotsPerClockCheck = 8;

  struct Column {
    double cost;
    double bar = 0;  // Infinite if it is disabled, which lets pricing do without a branch.

    [[nodiscard]] bool is_enabled() const { return bar == 0; }
  };

  [[nodiscard]] double reduced_cost(ColumnIndex column) const {
    double cost = columns_[column].cost;
    for (const RowIndex row : matrix_.rows(column)) cost -= duals_[row.value()];
    return cost;
  }

  // Fills reduced_costs_, with infinity for the columns that cannot enter. Returns the least, or
  // zero.
  double price_all() {
    reduced_costs_.resize(columns_.size());
    double least = 0;
    matrix_.for_each_dot(
        columns_.size(), [](std::size_t i) { return ColumnIndex(i); }, duals_,
        [&least, costs = reduced_costs_.data(), columns = columns_.data()](std::size_t i,
                                                                           double dot) {
          costs[i] = columns[i].cost + columns[i].bar - dot;
          least = std::min(least, costs[i]);
        });
    for (const ColumnIndex column : basis_) reduced_costs_[column.value()] = kInfinity;
    return least;
  }

  // Builds the inverse, values and duals of basis_ afresh: from the rows' own columns, it pivots in
  // each other basic column at the largest entry that is still free.
  void invert() {
    inverse_.reset_to_identity(size_);
    released_ = false;
    direction_.resize(inverse_.stride());
    pivot_row_.resize((is_signed_ ? 2 : 1) * inverse_.stride());

    values_ = totals_;
    value_tilts_ = tilts_;
    values_.resize(inverse_.stride());
    value_tilts_.resize(inverse_.stride());
    duals_.resize(pivot_row_.size());
    std::vector<bool> taken(size_, false);
    const std::vector<ColumnIndex> wanted = basis_;
    for (std::size_t i = 0; i < size_; ++i) {
      basis_[i] = ColumnIndex(i);
      duals_[i] = columns_[basis_[i]].cost;
      if (is_signed_) duals_[inverse_.stride() + i] = -duals_[i];
      if (wanted[i].value() < size_) taken[wanted[i].value()] = true;
    }
    for (const ColumnIndex column : wanted) {
      if (column.value() < size_) continue;
      inverse_.column(matrix_.rows(column), direction_);
      std::size_t position = 0;
      double largest = 0;
      for (std::size_t i = 0; i < size_; ++i) {
        if (std::abs(direction_[i]) <= largest || taken[i]) continue;
        largest = std::abs(direction_[i]);
        position = i;
      }
      if (largest < kSmallestDensePivot) throw NumericalError("the master's basis is singular");
      taken[position] = true;
      exchange(position, column);
    }
    inverted_at_ = pivots_;
  }

  // Puts `entering`, whose direction_ is computed, into the basis.
  void exchange(std::size_t position, ColumnIndex entering) {
    const double gain = reduced_cost(entering);
    for (std::vector<double>* basic : {&values_, &value_tilts_}) {
      const double step = (*basic)[position] / direction_[position];
      if (step != 0) add_multiple(*basic, -step, direction_);
      (*basic)[position] = step;
    }
    inverse_.pivot(position, direction_, pivot_row_);
    add_multiple(duals_, gain, pivot_row_);
    basis_[position] = entering;
  }

  // Returns false if the basis was then inverted afresh, so that the candidates must be too.
  bool pivot(std::size_t position, ColumnIndex entering, const Deadline& deadline) {
    exchange(position, entering);
    ++pivots_;
    if (pivots_ % kPivotsPerClockCheck == 0) deadline.check();
    if (pivots_ - inverted_at_ >= kPivotsPerInversion) invert();
    if (pivots_ - solve_start_ > 10'000 + 1000 * size_) {
      throw NumericalError("the master's simplex does not converge");
    }
    return pivots_ != inverted_at_;
  }

  // Prices all columns now and then. In between it follows only the nearly attractive ones, with
  // Devex weights.
  void run_primal(const Deadline& deadline) {
    constexpr double kReach = 0.3;
    const double threshold = -kRelativeCostZero * cost_scale_;
    for (bool has_moved = true; has_moved;) {
      const double least = price_all();
      if (least >= threshold) return;
      candidates_.choose(matrix_, reduced_costs_, -kReach * least);
      has_moved = false;
      while (const std::optional<Candidates::Slot> slot = candidates_.steepest(threshold)) {
        const ColumnIndex entering = candidates_.column(*slot);
        inverse_.column(matrix_.rows(entering), direction_);
        const std::optional<std::size_t> position =
            first_to_vanish(values_, value_tilts_, direction_);
        if (!position) throw NumericalError("the master seems unbounded");
        const ColumnIndex leaving = basis_[*position];
        has_moved = true;
        if (!pivot(*position, entering, deadline)) break;
        candidates_.multiply(matrix_, pivot_row_);
        candidates_.exchange(*slot, direction_[*position], leaving, columns_[leaving].is_enabled());
      }
    }
  }

  // The basic value as one number, with ε small enough to keep the lexicographic order.
  [[nodiscard]] double tilted_value(std::size_t position) const {
    if (std::abs(values_[position]) > kZero) return values_[position];
    return std::abs(value_tilts_[position]) > kZero ? kZero * kZero * value_tilts_[position] : 0;
  }

  [[nodiscard]] std::optional<std::size_t> most_infeasible() const {
    constexpr double kLeastExcess = 1e-100;
    // Should a long run of pivots be a cycle, a start that moves with each pivot breaks it.
    const bool stalling = pivots_ - solve_start_ > 20 * size_;
    const std::size_t first = stalling ? pivots_ * pivots_ % 8191 % size_ : 0;
    std::optional<std::size_t> worst;
    double largest = 0;
    for (std::size_t k = first; k < first + size_; ++k) {
      const std::size_t i = k < size_ ? k : k - size_;
      const double value = tilted_value(i);
      const double excess =
          columns_[basis_[i]].is_enabled() ? -value : std::max(std::abs(value), kLeastExcess);
      if (excess <= 0 || excess * excess <= largest * row_weights_[i]) continue;
      if (stalling) return i;
      largest = excess * excess / row_weights_[i];
      worst = i;
    }
    return worst;
  }

  void run_dual(const Deadline& deadline) {
    const double tie = kRelativeCostZero * cost_scale_;
    row_weights_.assign(inverse_.stride(), 1);
    bool has_candidates = false;
    while (const std::optional<std::size_t> position = most_infeasible()) {
      if (!has_candidates) {
        price_all();
        candidates_.choose(matrix_, reduced_costs_, kInfinity);
      }
      inverse_.row(*position, pivot_row_);
      candidates_.multiply(matrix_, pivot_row_);
      const double sign = tilted_value(*position) < 0 ? -1 : 1;
      std::optional<Candidates::Slot> slot = candidates_.first_to_block(sign, tie);
      if (!slot && tilted_value(*position) == 0) slot = candidates_.first_to_block(-sign, tie);
      if (!slot) throw NumericalError("the master seems infeasible");
      const ColumnIndex entering = candidates_.column(*slot);
      const ColumnIndex leaving = basis_[*position];
      inverse_.column(matrix_.rows(entering), direction_);
      candidates_.exchange(*slot, direction_[*position], leaving, columns_[leaving].is_enabled());
      has_candidates = pivot(*position, entering, deadline);
      inverse_.squared_row_lengths(row_weights_);
    }
  }

  std::size_t size_;
  bool is_signed_;
  PaddedColumns matrix_;
  double cost_scale_ = 1;
  std::vector<double> totals_;
  std::vector<double> tilts_;
  IndexedVector<ColumnIndex, Column> columns_;

  // By position in the basis.
  std::vector<ColumnIndex> basis_;
  std::vector<ColumnIndex> saved_basis_;
  std::vector<double> values_;
  std::vector<double> value_tilts_;
  std::vector<double> direction_;
  std::vector<double>
      row_weights_;  // For the dual method, the squared lengths of the inverse's rows.
  // By row, and then by negated row if there are any.
  std::vector<double> duals_;
  std::vector<double> pivot_row_;

  DenseInverse inverse_;
  bool released_ = false;
  std::vector<double> reduced_costs_;  // By column.
  Candidates candidates_;
  std::uint64_t pivots_ = 0;
  std::uint64_t solve_start_ = 0;
  std::uint64_t inverted_at_ = 0;
};

}  // namespace

std::unique_ptr<PartitionSolver> make_dense_partition_solver(std::span<const PartitionRow> rows) {
  return std::make_unique<DenseSimplex>(rows, false);
}

std::unique_ptr<PartitionSolver> make_dense_signed_solver(std::span<const PartitionRow> rows) {
  return std::make_unique<DenseSimplex>(rows, true);
}

}  // namespace sortie::lp
