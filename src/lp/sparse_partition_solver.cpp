#include "lp/partition_solver.hpp"
#include "lp/simplex.hpp"

namespace sortie::lp {
namespace {

Problem own_columns(std::span<const PartitionRow> rows) {
  Problem problem;
  for (const PartitionRow& row : rows) {
    const Entry entry{problem.add_row({1, 1}), 1};
    problem.add_column(row.own_cost, {}, {&entry, 1});
  }
  return problem;
}

// The simplex has its own defence against degeneracy, so the tilts go unused.
class SparsePartitionSolver final : public PartitionSolver {
 public:
  explicit SparsePartitionSolver(std::span<const PartitionRow> rows)
      : simplex_(own_columns(rows)), duals_(rows.size()) {}

  ColumnIndex add_column(double cost, std::span<const RowIndex> rows) override {
    entries_.clear();
    for (const RowIndex row : rows) entries_.push_back({row, 1});
    return simplex_.add_column(cost, {}, entries_);
  }

  void set_enabled(ColumnIndex column, bool enabled) override {
    simplex_.set_bounds(column, {0, enabled ? kInfinity : 0});
  }

  void solve(const Deadline& deadline) override {
    if (simplex_.solve(deadline) != Status::kOptimal) {
      throw NumericalError("the master has no optimum");
    }
    objective_ = simplex_.objective();
    for (std::size_t row = 0; row < duals_.size(); ++row)
      duals_[row] = simplex_.dual(RowIndex(row));
    support_.clear();
    for (const ColumnIndex column : IndexRange<ColumnIndex>(simplex_.column_count())) {
      if (simplex_.value(column) > 1e-9) support_.push_back({column, simplex_.value(column)});
    }
  }

  [[nodiscard]] double objective() const override { return objective_; }
  [[nodiscard]] std::span<const double> duals() const override { return duals_; }
  [[nodiscard]] std::vector<ColumnValue> support() const override { return support_; }
  void save_basis() override { saved_ = simplex_.basis(); }
  void restore_basis() override { simplex_.set_basis(saved_); }
  [[nodiscard]] std::uint64_t pivots() const override { return simplex_.iterations(); }

 private:
  Simplex simplex_;
  Basis saved_;
  std::vector<Entry> entries_;
  double objective_ = 0;
  std::vector<double> duals_;
  std::vector<ColumnValue> support_;
};

}  // namespace

std::unique_ptr<PartitionSolver> make_sparse_partition_solver(std::span<const PartitionRow> rows) {
  return std::make_unique<SparsePartitionSolver>(rows);
}

}  // namespace sortie::lp
