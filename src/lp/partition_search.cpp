#include "lp/partition_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <vector>

#include "lp/branch_and_bound.hpp"
#include "lp/dense_candidates.hpp"
#include "lp/dense_inverse.hpp"
#include "lp/status.hpp"

namespace sortie::lp {
namespace {

// A relaxation, with all that the dual simplex needs to go on from it. A child begins as a copy.
struct PartitionNode {
  DenseInverse inverse;
  // By position in the basis. One without a column holds a barred one, which must leave.
  std::vector<std::optional<ColumnIndex>> basis;
  std::vector<double> values;
  Candidates candidates;  // The other columns that are still allowed.
  double bound = 0;
};

// Two rows, which either share a column or do not: Ryan and Foster's branching.
struct RowPair {
  RowIndex first;
  RowIndex second;
  double together = 0;  // In the relaxation.
  double score = 0;

  enum Side : std::size_t { kTogether, kApart };
  [[nodiscard]] double distance(Side side) const {
    return side == kTogether ? 1 - together : together;
  }
};

class PartitionSearch {
 public:
  PartitionSearch(const PaddedColumns& columns, std::span<const double> costs, double cutoff,
                  const Deadline& deadline)
      : columns_(columns),
        costs_(costs),
        deadline_(deadline),
        size_(columns.row_count()),
        target_(cutoff),
        together_(size_ * size_),
        gains_(size_ * size_) {}

  // With every row's price at zero, the basis of no columns is dual feasible.
  std::optional<double> run() {
    PartitionNode& root = path_.emplace_back();
    root.inverse.reset_to_identity(size_);
    root.basis.resize(size_);
    root.values.assign(size_, 1);
    for (std::vector<double>* list : {&root.values, &row_, &direction_, &lengths_})
      list->resize(root.inverse.stride());
    root.candidates.choose(columns_, costs_, target_);
    if (relax(root)) explore(0);
    return best_;
  }

 private:
  static constexpr double kTolerance = 1e-7;
  static constexpr double kRelativeGap = 1e-7;

  // The mean gain in the bound, for each unit of distance from a side.
  struct Gain {
    float sum = 0;
    float count = 0;
  };
  using Gains = std::array<Gain, 2>;

  [[nodiscard]] std::size_t cell(RowIndex first, RowIndex second) const {
    return first.value() * size_ + second.value();
  }

  // By steepest edge.
  std::optional<std::size_t> most_infeasible(const PartitionNode& node) {
    node.inverse.squared_row_lengths(lengths_);
    std::optional<std::size_t> worst;
    double steepest = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const double excess = node.basis[i] ? -node.values[i] : std::abs(node.values[i]);
      if (excess <= kTolerance || excess * excess <= steepest * lengths_[i]) continue;
      steepest = excess * excess / lengths_[i];
      worst = i;
    }
    return worst;
  }

  // Returns false as soon as the node cannot beat the target.
  bool relax(PartitionNode& node) {
    for (std::size_t pivots = 0;; ++pivots) {
      const std::optional<std::size_t> position = most_infeasible(node);
      if (!position) return true;
      if (++steps_ % 32 == 0) deadline_.check();
      if (pivots > 1000 + 100 * size_)
        throw NumericalError("a binary program's relaxation does not converge");

      node.inverse.row(*position, row_);
      node.candidates.multiply(columns_, row_);
      const std::optional<Candidates::Slot> slot = node.candidates.first_to_block(
          node.values[*position] < 0 ? -1 : 1, kRelativeGap * 1e-3 * target_);
      if (!slot) {
        node.bound = kInfinity;
        return false;
      }
      const ColumnIndex entering = node.candidates.column(*slot);
      node.inverse.column(columns_.rows(entering), direction_);
      const double step = node.values[*position] / direction_[*position];
      node.bound += step * node.candidates.reduced_cost(*slot);
      if (node.bound >= target_) return false;
      const std::optional<ColumnIndex> leaving = std::exchange(node.basis[*position], entering);
      node.candidates.exchange(*slot, direction_[*position], leaving.value_or(entering),
                               leaving.has_value());
      add_multiple(node.values, -step, direction_);
      node.values[*position] = step;
      node.inverse.pivot(*position, direction_, row_);
    }
  }

  // The pairs that the relaxation keeps neither together nor apart.
  std::vector<RowPair> list_splits(const PartitionNode& node) {
    std::vector<RowPair> pairs;
    for (std::size_t i = 0; i < size_; ++i) {
      if (node.values[i] <= kTolerance || node.values[i] >= 1 - kTolerance) continue;
      const std::span<const RowIndex> rows = columns_.rows(node.basis[i].value());
      for (const RowIndex first : rows) {
        for (const RowIndex second : rows) {
          if (first >= second) continue;
          if (together_[cell(first, second)] == 0) pairs.push_back({first, second});
          together_[cell(first, second)] += node.values[i];
        }
      }
    }
    for (RowPair& pair : pairs) {
      pair.together = std::exchange(together_[cell(pair.first, pair.second)], 0);
      pair.score = score(pair);
    }
    std::erase_if(pairs, [](const RowPair& pair) { return pair.together >= 1 - 10 * kTolerance; });

    return pairs;
  }

  [[nodiscard]] double score(const RowPair& pair) const {
    double product = 1;
    for (const RowPair::Side side : {RowPair::kTogether, RowPair::kApart}) {
      const Gain& own = gains_[cell(pair.first, pair.second)][side];
      const Gain& gain = own.count > 0 ? own : overall_[side];
      product *= pair.distance(side) * std::max<double>(gain.sum / gain.count, kTolerance);
    }
    return product;
  }

  // Makes the next node on the path one side of the pair, and returns whether it may hold a better
  // solution.
  bool descend(std::size_t depth, const RowPair& pair, RowPair::Side side) {
    if (path_.size() == depth + 1) path_.emplace_back();
    const PartitionNode& parent = path_[depth];
    PartitionNode& child = path_[depth + 1] = parent;
    const int barred =
        side == RowPair::kTogether ? 1 : 2;  // How many of the two such a column covers.
    const auto is_barred = [&](ColumnIndex column) {
      int covered = 0;
      for (const RowIndex row : columns_.rows(column))
        covered += static_cast<int>(row == pair.first) + static_cast<int>(row == pair.second);
      return covered == barred;
    };
    for (std::optional<ColumnIndex>& column : child.basis) {
      if (column && is_barred(*column)) column.reset();
    }
    // A column that would use up the whole gap on its own is of no use either.
    child.candidates.keep(target_ - parent.bound,
                          [&](ColumnIndex column) { return !is_barred(column); });

    const bool is_alive = relax(child);
    const double gain = (std::min(child.bound, target_) - parent.bound) / pair.distance(side);
    for (Gain* mean : {&gains_[cell(pair.first, pair.second)][side], &overall_[side]}) {
      mean->sum += static_cast<float>(std::max(gain, 0.0));
      mean->count += 1;
    }
    return is_alive;
  }

  void explore(std::size_t depth) {
    const std::vector<RowPair> pairs = list_splits(path_[depth]);
    if (pairs.empty()) return accept(path_[depth]);

    const RowPair pair = *std::ranges::max_element(pairs, {}, &RowPair::score);
    // Keeping them together commits to more, and so reaches a solution sooner.
    for (const RowPair::Side side : {RowPair::kTogether, RowPair::kApart}) {
      if (path_[depth].bound < target_ && descend(depth, pair, side)) explore(depth + 1);
    }
  }

  void accept(const PartitionNode& node) {
    double cost = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      if (std::abs(node.values[i] - std::round(node.values[i])) > 1e-4)
        throw NumericalError("a binary program has no way to branch");
      if (node.values[i] > 0.5) cost += costs_[node.basis[i].value().value()];
    }
    if (cost >= target_) return;
    best_ = cost;
    target_ = cost - kRelativeGap * std::max(1.0, cost);
  }

  const PaddedColumns& columns_;
  std::span<const double> costs_;
  const Deadline& deadline_;
  std::size_t size_;
  double target_;  // Only nodes that could cost less are explored.
  std::optional<double> best_;
  std::deque<PartitionNode>
      path_;  // From the root. Those past the present one are kept for their memory.
  std::vector<double> row_;
  std::vector<double> direction_;
  std::vector<double> lengths_;
  // By pair of rows.
  std::vector<double> together_;
  std::vector<Gains> gains_;
  Gains overall_{Gain{1, 1}, Gain{1, 1}};
  std::size_t steps_ = 0;
};

std::optional<double> search_sparsely(const PaddedColumns& columns, std::span<const double> costs,
                                      double cutoff, const Deadline& deadline) {
  Problem program;
  for (std::size_t row = 0; row < columns.row_count(); ++row) program.add_row({1, 1});
  std::vector<Entry> entries;
  for (const ColumnIndex column : IndexRange<ColumnIndex>(columns.size())) {
    entries.clear();
    for (const RowIndex row : columns.rows(column)) entries.push_back({row, 1});
    program.set_integer(program.add_column(costs[column.value()], {}, entries));
  }
  const IntegerSolution best = solve_integer(program, cutoff, deadline);
  return best.status == Status::kOptimal ? std::optional(best.objective) : std::nullopt;
}

}  // namespace

std::optional<double> cheapest_partition(const PaddedColumns& columns,
                                         std::span<const double> costs, double cutoff,
                                         const Deadline& deadline) {
  // Each node on the path holds a whole inverse.
  constexpr std::size_t kMostDenseRows = 300;
  if (columns.row_count() > kMostDenseRows)
    return search_sparsely(columns, costs, cutoff, deadline);
  return PartitionSearch(columns, costs, cutoff, deadline).run();
}

}  // namespace sortie::lp
