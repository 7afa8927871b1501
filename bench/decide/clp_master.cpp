#include "clp_master.hpp"

#include <ClpSimplex.hpp>
#include <utility>

#include "lp/status.hpp"

namespace sortie::bench {
namespace {

class ClpMaster final : public lp::PartitionSolver {
 public:
  explicit ClpMaster(std::span<const lp::PartitionRow> rows) {
    model_.setLogLevel(0);
    model_.scaling(0);  // Every entry is 1.
    model_.setPerturbation(50);
    model_.resize(static_cast<int>(rows.size()), 0);
    for (int i = 0; i < model_.numberRows(); ++i) {
      model_.setRowBounds(i, 1, 1);
      const lp::RowIndex row(static_cast<std::size_t>(i));
      ClpMaster::add_column(rows[row.value()].own_cost, {&row, 1});
    }
    flush();
    model_.createStatus();
    for (int i = 0; i < model_.numberRows(); ++i) {
      model_.setRowStatus(i, ClpSimplex::isFixed);
      model_.setColumnStatus(i, ClpSimplex::basic);
    }
  }

  // Clp takes columns much faster many at a time.
  lp::ColumnIndex add_column(double cost, std::span<const lp::RowIndex> rows) override {
    for (const lp::RowIndex row : rows) rows_.push_back(static_cast<int>(row.value()));
    starts_.push_back(static_cast<int>(rows_.size()));
    costs_.push_back(cost);
    return lp::ColumnIndex(static_cast<std::size_t>(model_.numberColumns()) + costs_.size() - 1);
  }

  void set_enabled(lp::ColumnIndex column, bool enabled) override {
    flush();
    const auto index = static_cast<int>(column.value());
    model_.setColumnUpper(index, enabled ? COIN_DBL_MAX : 0);
    if (model_.getColumnStatus(index) != ClpSimplex::basic) {
      model_.setColumnStatus(index, ClpSimplex::atLowerBound);
    }
    bounds_changed_ = true;
  }

  void solve(const Deadline& /*deadline*/) override {
    flush();
    std::exchange(bounds_changed_, false) ? model_.dual() : model_.primal();
    if (!model_.isProvenOptimal()) throw lp::NumericalError("Clp found no optimum");
    pivots_ += static_cast<std::uint64_t>(model_.numberIterations());
  }

  [[nodiscard]] double objective() const override { return model_.objectiveValue(); }
  [[nodiscard]] std::span<const double> duals() const override {
    return {model_.getRowPrice(), static_cast<std::size_t>(model_.numberRows())};
  }
  [[nodiscard]] std::vector<lp::ColumnValue> support() const override {
    std::vector<lp::ColumnValue> positive;
    for (int j = 0; j < model_.numberColumns(); ++j) {
      const double value = model_.getColSolution()[j];
      if (value > 1e-9) positive.push_back({lp::ColumnIndex(static_cast<std::size_t>(j)), value});
    }
    return positive;
  }

  void save_basis() override {
    for (int i = 0; i < model_.numberRows(); ++i) saved_rows_.push_back(model_.getRowStatus(i));
    for (int j = 0; j < model_.numberColumns(); ++j) saved_.push_back(model_.getColumnStatus(j));
  }
  void restore_basis() override {
    saved_.resize(static_cast<std::size_t>(model_.numberColumns()), ClpSimplex::atLowerBound);
    for (int i = 0; const auto status : saved_rows_) model_.setRowStatus(i++, status);
    for (int j = 0; const auto status : saved_) model_.setColumnStatus(j++, status);
  }

  [[nodiscard]] std::uint64_t pivots() const override { return pivots_; }

 private:
  void flush() {
    if (costs_.empty()) return;
    const std::vector<double> ones(rows_.size(), 1);
    model_.addColumns(static_cast<int>(costs_.size()), nullptr, nullptr, costs_.data(),
                      starts_.data(), rows_.data(), ones.data());
    costs_.clear();
    rows_.clear();
    starts_.resize(1);
  }

  ClpSimplex model_;
  std::vector<double> costs_;
  std::vector<int> starts_{0};
  std::vector<int> rows_;
  std::vector<ClpSimplex::Status> saved_;
  std::vector<ClpSimplex::Status> saved_rows_;
  bool bounds_changed_ = false;
  std::uint64_t pivots_ = 0;
};

}  // namespace

std::unique_ptr<lp::PartitionSolver> make_clp_master(std::span<const lp::PartitionRow> rows) {
  return std::make_unique<ClpMaster>(rows);
}

}  // namespace sortie::bench
