#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "lp/dense_columns.hpp"
#include "lp/dense_inverse.hpp"
#include "lp/partition_solver.hpp"
#include "lp/status.hpp"

namespace sortie::lp {
namespace {

// A revised simplex for set partitioning: primal after new columns, dual after disabled ones.
//
// Most basic values of such a program are zero. Each is therefore kept as value + tilt × ε and
// compared lexicographically, so every primal pivot makes progress and none can cycle.
class DenseSimplex final : public PartitionSolver {
 public:
  explicit DenseSimplex(std::span<const PartitionRow> rows) : size_(rows.size()), matrix_(size_) {
    columns_.reserve(8 * size_);
    tilts_.reserve(size_);
    basis_.reserve(size_);
    for (const PartitionRow& row : rows) {
      const RowIndex own(basis_.size());
      // The small irregular term breaks the ties that equal tilts would leave.
      constexpr double kGoldenRatio = 0.6180339887498949;
      const double turns =
          kGoldenRatio * static_cast<double>((own.value() + 1) * (own.value() + 7));
      tilts_.push_back(row.tilt + 0.01 * (turns - std::floor(turns)));
      basis_.push_back(DenseSimplex::add_column(row.own_cost, {&own, 1}));
      cost_scale_ = std::max(cost_scale_, std::abs(row.own_cost));
    }
    invert();
  }

  ColumnIndex add_column(double cost, std::span<const RowIndex> rows) override {
    matrix_.add(rows);
    return columns_.add({cost});
  }

  void set_enabled(ColumnIndex column, bool enabled) override {
    columns_[column].enabled = enabled;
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
    released_ = true;
  }

  [[nodiscard]] std::uint64_t pivots() const override { return pivots_; }

 private:
  static constexpr double kZero = 1e-9;  // Of basic values and their tilts.
  static constexpr double kSmallestPivot = 1e-7;
  static constexpr double kRelativeCostZero = 1e-11;
  static constexpr std::uint64_t kPivotsPerInversion = 400;
  static constexpr std::uint64_t kPivotsPerClockCheck = 8;

  struct Column {
    double cost;
    bool enabled = true;
  };

  // A column that the primal method is watching.
  struct Candidate {
    ColumnIndex column;
    double reduced_cost;
    double weight;  // An estimate of the squared length of its edge.
  };

  [[nodiscard]] double reduced_cost(ColumnIndex column) const {
    return columns_[column].cost - matrix_.dot(column, duals_);
  }

  // Builds the inverse, values and duals of basis_ afresh: from the rows' own columns, it pivots in
  // each other basic column at the largest entry that is still free.
  void invert() {
    inverse_.reset_to_identity(size_);
    released_ = false;
    direction_.resize(inverse_.stride());
    pivot_row_.resize(inverse_.stride());
    blocking_.resize(size_);
    values_.assign(size_, 1);
    value_tilts_ = tilts_;
    values_.resize(inverse_.stride());
    value_tilts_.resize(inverse_.stride());
    duals_.resize(inverse_.stride());
    std::vector<bool> taken(size_, false);
    const std::vector<ColumnIndex> wanted = basis_;
    for (std::size_t i = 0; i < size_; ++i) {
      basis_[i] = ColumnIndex(i);
      duals_[i] = columns_[basis_[i]].cost;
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
      if (largest < kSmallestPivot) throw NumericalError("the master's basis is singular");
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

  void pivot(std::size_t position, ColumnIndex entering, const Deadline& deadline) {
    exchange(position, entering);
    ++pivots_;
    if (pivots_ % kPivotsPerClockCheck == 0) deadline.check();
    if (pivots_ - inverted_at_ >= kPivotsPerInversion) invert();
    if (pivots_ - solve_start_ > 10'000 + 1000 * size_) {
      throw NumericalError("the master's simplex does not converge");
    }
  }

  // Prices all columns now and then. In between it follows only the nearly attractive ones, with
  // Devex weights.
  void run_primal(const Deadline& deadline) {
    const double threshold = -kRelativeCostZero * cost_scale_;
    while (choose_candidates(threshold)) {
      while (Candidate* chosen = steepest_candidate(threshold)) {
        const Candidate entering = *chosen;
        inverse_.column(matrix_.rows(entering.column), direction_);
        const std::size_t position = primal_ratio_test();
        const ColumnIndex leaving = basis_[position];
        const double entry = direction_[position];
        pivot(position, entering.column, deadline);
        for (Candidate& candidate : candidates_) {
          const double ratio = matrix_.dot(candidate.column, pivot_row_);
          candidate.reduced_cost -= ratio * entering.reduced_cost;
          candidate.weight = std::max(candidate.weight, ratio * ratio * entering.weight);
        }
        *chosen = {leaving, -entering.reduced_cost / entry,
                   std::max(1.0, entering.weight / (entry * entry))};
        if (pivots_ == inverted_at_) break;  // Fresh duals deserve fresh reduced costs.
      }
    }
  }

  bool choose_candidates(double threshold) {
    constexpr double kReach = 0.3;
    candidates_.resize(columns_.size());
    double least = 0;
    for (const ColumnIndex column : columns_.indices()) {
      const double cost = columns_[column].enabled ? reduced_cost(column) : kInfinity;
      candidates_[column.value()] = {column, cost, 1};
      least = std::min(least, cost);
    }
    if (least >= threshold) return false;
    for (const ColumnIndex column : basis_) candidates_[column.value()].reduced_cost = kInfinity;
    std::size_t kept = 0;
    for (const Candidate& candidate : candidates_) {
      const bool keep = candidate.reduced_cost < -kReach * least;
      candidates_[kept] = candidate;
      kept += static_cast<std::size_t>(keep);
    }
    candidates_.resize(kept);
    return steepest_candidate(threshold) != nullptr;
  }

  Candidate* steepest_candidate(double threshold) {
    Candidate* best = nullptr;
    double steepest = 0;
    for (Candidate& candidate : candidates_) {
      const double gain = threshold - candidate.reduced_cost;
      const double slope = gain * std::abs(gain) / candidate.weight;
      if (slope > steepest) {
        steepest = slope;
        best = &candidate;
      }
    }
    return best;
  }

  [[nodiscard]] std::size_t primal_ratio_test() {
    std::size_t count = 0;
    for (std::uint32_t i = 0; i < size_; ++i) {
      blocking_[count] = i;
      count += static_cast<std::size_t>(direction_[i] >= kSmallestPivot);
    }
    if (count == 0) throw NumericalError("the master seems unbounded");
    const std::span<const std::uint32_t> blocking(blocking_.data(), count);
    double least = kInfinity;
    for (const std::size_t i : blocking) least = std::min(least, values_[i] / direction_[i]);
    least = std::max(least, 0.0) + kZero;
    std::size_t leaving = blocking.front();
    double least_tilt = kInfinity;
    for (const std::size_t i : blocking) {
      const double tilt =
          values_[i] <= least * direction_[i] ? value_tilts_[i] / direction_[i] : kInfinity;
      leaving = tilt < least_tilt ? i : leaving;
      least_tilt = std::min(least_tilt, tilt);
    }
    return leaving;
  }

  // The basic value as one number, with ε small enough to keep the lexicographic order.
  [[nodiscard]] double tilted_value(std::size_t position) const {
    if (std::abs(values_[position]) > kZero) return values_[position];
    return std::abs(value_tilts_[position]) > kZero ? kZero * kZero * value_tilts_[position] : 0;
  }

  [[nodiscard]] std::optional<std::size_t> most_infeasible() const {
    // Should a long run of pivots be a cycle, a start that moves with each pivot breaks it.
    const bool stalling = pivots_ - solve_start_ > 20 * size_;
    const std::size_t first = stalling ? pivots_ * pivots_ % 8191 % size_ : 0;
    std::optional<std::size_t> worst;
    double largest = 0;
    for (std::size_t k = first; k < first + size_; ++k) {
      const std::size_t i = k < size_ ? k : k - size_;
      const double value = tilted_value(i);
      const double excess = columns_[basis_[i]].enabled
                                ? -value
                                : std::max(std::abs(value), std::numeric_limits<double>::min());
      if (excess <= largest) continue;
      if (stalling) return i;
      largest = excess;
      worst = i;
    }
    return worst;
  }

  void run_dual(const Deadline& deadline) {
    while (const std::optional<std::size_t> leaving = most_infeasible()) {
      inverse_.row(*leaving, pivot_row_);
      const double sign = tilted_value(*leaving) < 0 ? -1 : 1;
      std::optional<ColumnIndex> entering = dual_ratio_test(sign);
      if (!entering && tilted_value(*leaving) == 0) entering = dual_ratio_test(-sign);
      if (!entering) throw NumericalError("the master seems infeasible");
      inverse_.column(matrix_.rows(*entering), direction_);
      pivot(*leaving, *entering, deadline);
    }
  }

  [[nodiscard]] std::optional<ColumnIndex> dual_ratio_test(double sign) const {
    const double tie = kRelativeCostZero * cost_scale_;
    std::optional<ColumnIndex> entering;
    double least = kInfinity;
    double largest_entry = 0;
    for (const ColumnIndex column : columns_.indices()) {
      if (!columns_[column].enabled) continue;
      const double entry = sign * matrix_.dot(column, pivot_row_);
      if (entry < kSmallestPivot) continue;
      const double ratio = std::max(reduced_cost(column), 0.0) / entry;
      if (ratio < least - tie || (ratio <= least + tie && entry > largest_entry)) {
        least = ratio;
        largest_entry = entry;
        entering = column;
      }
    }
    return entering;
  }

  std::size_t size_;
  PaddedColumns matrix_;
  double cost_scale_ = 1;
  std::vector<double> tilts_;
  IndexedVector<ColumnIndex, Column> columns_;

  // By position in the basis.
  std::vector<ColumnIndex> basis_;
  std::vector<ColumnIndex> saved_basis_;
  std::vector<double> values_;
  std::vector<double> value_tilts_;
  std::vector<double> direction_;
  // By row.
  std::vector<double> duals_;
  std::vector<double> pivot_row_;

  DenseInverse inverse_;
  bool released_ = false;
  std::vector<Candidate> candidates_;
  std::vector<std::uint32_t> blocking_;
  std::uint64_t pivots_ = 0;
  std::uint64_t solve_start_ = 0;
  std::uint64_t inverted_at_ = 0;
};

}  // namespace

std::unique_ptr<PartitionSolver> make_dense_partition_solver(std::span<const PartitionRow> rows) {
  return std::make_unique<DenseSimplex>(rows);
}

}  // namespace sortie::lp
