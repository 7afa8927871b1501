#include "lp/simplex.hpp"
#include "solve/arc/program.hpp"

namespace sortie::arc {
namespace {

class SparseProgram final : public Program {
 public:
  lp::RowIndex add_row(lp::Bounds bounds, std::span<const lp::RowEntry> entries) override {
    return simplex_.add_row(bounds, entries);
  }
  lp::ColumnIndex add_column(double cost, lp::Bounds /*bounds*/,
                             std::span<const lp::Entry> entries) override {
    return simplex_.add_column(cost, {}, entries);
  }
  void set_allowed(lp::ColumnIndex column, bool is_allowed) override {
    simplex_.set_bounds(column, {0, is_allowed ? lp::kInfinity : 0});
  }

  // The basis is triangular: whatever settles an equation stands in for its slack.
  void start_from(Settlers settlers) override {
    lp::Basis basis;
    basis.rows.assign(simplex_.row_count(), lp::Standing::kBasic);
    basis.columns.assign(simplex_.column_count(), lp::Standing::kAtLower);
    for (const auto& [row, column] : settlers) {
      basis.rows[row] = lp::Standing::kAtLower;
      basis.columns[column] = lp::Standing::kBasic;
    }
    simplex_.set_basis(basis);
  }

  void solve(const Deadline& deadline) override {
    if (simplex_.solve(deadline) != lp::Status::kOptimal)
      throw lp::NumericalError("the arc model has no optimum");
  }

  [[nodiscard]] double objective() const override { return simplex_.objective(); }
  [[nodiscard]] double value(lp::ColumnIndex column) const override {
    return simplex_.value(column);
  }
  [[nodiscard]] double dual(lp::RowIndex row) const override { return simplex_.dual(row); }
  [[nodiscard]] std::size_t pivots() const override { return simplex_.iterations(); }

 private:
  lp::Simplex simplex_{lp::Problem{}};
};

}  // namespace

std::unique_ptr<Program> make_sparse_program() { return std::make_unique<SparseProgram>(); }

}  // namespace sortie::arc
