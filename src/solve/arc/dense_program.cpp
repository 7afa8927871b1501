#include <algorithm>
#include <optional>
#include <vector>

#include "lp/partition_solver.hpp"
#include "solve/arc/program.hpp"

namespace sortie::arc {
namespace {

// The first row chooses the alternative. Its tilt is the lowest, so that any choice fits the
// others, and far the lowest, which makes the prices give tight bounds on the alternatives.
constexpr double kChoiceTilt = -50;
constexpr double kCapacityTilt = 0.1;

// The dense solver's rows are fixed when it is made. So this keeps the program, and makes a solver
// with rows to spare when it is first needed.
class DenseProgram final : public Program {
 public:
  explicit DenseProgram(std::size_t usual_rows) : usual_rows_(usual_rows) {
    columns_.reserve(4 * usual_rows);
    entries_.reserve(12 * usual_rows);
  }

  lp::RowIndex add_row(lp::Bounds bounds, std::span<const lp::RowEntry> entries) override {
    if (solver_ && (rows_.size() == solver_rows_ || bounds.upper != 0 || !entries.empty()))
      drop_solver();
    const lp::RowIndex row = rows_.add(bounds);
    for (const lp::RowEntry& entry : entries) {
      Column& column = columns_[entry.column];
      const std::size_t first = std::exchange(column.first_entry, entries_.size());
      for (std::size_t i = 0; i < column.entry_count; ++i) entries_.push_back(entries_[first + i]);
      entries_.push_back({row, entry.value});
      ++column.entry_count;
    }
    return row;
  }

  lp::ColumnIndex add_column(double cost, lp::Bounds /*bounds*/,
                             std::span<const lp::Entry> entries) override {
    const lp::ColumnIndex column = columns_.add({cost, entries_.size(), entries.size()});
    entries_.insert(entries_.end(), entries.begin(), entries.end());
    if (solver_) pass_on(column);
    return column;
  }

  void set_allowed(lp::ColumnIndex column, bool is_allowed) override {
    if (std::exchange(columns_[column].is_allowed, is_allowed) != is_allowed)
      changed_.push_back(column);
  }

  void start_from(Settlers settlers) override {
    for (const auto& [row, column] : settlers) columns_[column].value = 1;
  }

  void solve(const Deadline& deadline) override {
    if (!solver_) make_solver(deadline);
    // The dual method must set out from an optimum, so what is let in comes before what is barred.
    for (const bool is_allowed : {true, false}) {
      for (const lp::ColumnIndex column : changed_) {
        if (columns_[column].is_allowed == is_allowed)
          solver_->set_enabled(columns_[column].own, is_allowed);
      }
      if (is_allowed || !changed_.empty()) solver_->solve(deadline);
    }
    changed_.clear();
    for (Column& column : columns_) column.value = 0;
    for (const auto& [own, value] : solver_->support()) {
      if (const std::optional<lp::ColumnIndex> column = from_solver_[own])
        columns_[*column].value = value;
    }
  }

  [[nodiscard]] double objective() const override { return solver_->objective(); }
  [[nodiscard]] double value(lp::ColumnIndex column) const override {
    return columns_[column].value;
  }
  [[nodiscard]] double dual(lp::RowIndex row) const override {
    return solver_->duals()[row.value()];
  }
  [[nodiscard]] std::size_t pivots() const override {
    return earlier_pivots_ + (solver_ ? solver_->pivots() : 0);
  }

 private:
  struct Column {
    double cost;
    std::size_t first_entry;
    std::size_t entry_count;
    double value = 0;
    lp::ColumnIndex own{};  // Its number in the solver.
    bool is_allowed = true;
  };

  void drop_solver() {
    earlier_pivots_ = pivots();
    solver_.reset();
  }

  void pass_on(lp::ColumnIndex index) {
    Column& column = columns_[index];
    signed_rows_.clear();
    for (const auto& [row, value] :
         std::span(entries_).subspan(column.first_entry, column.entry_count))
      signed_rows_.push_back(value > 0 ? row : lp::negated(row, solver_rows_));
    column.own = solver_->add_column(column.cost, signed_rows_);
    from_solver_.add(index);
  }

  // A row's own column is its slack, or else the first that settles it alone.
  std::vector<lp::PartitionRow> list_rows() {
    solver_rows_ =
        std::max(usual_rows_, rows_.size() + (earlier_pivots_ > 0 ? usual_rows_ / 8 : 0));
    std::vector<lp::PartitionRow> rows(solver_rows_, {.tilt = kCapacityTilt, .total = 0});
    for (const lp::RowIndex row : rows_.indices()) rows[row.value()].total = rows_[row].upper;
    rows.front().tilt = kChoiceTilt;
    from_solver_.assign(solver_rows_, std::nullopt);
    for (const lp::ColumnIndex index : columns_.indices()) {
      const Column& column = columns_[index];
      const lp::RowIndex row = entries_[column.first_entry].row;
      std::optional<lp::ColumnIndex>& own = from_solver_[lp::ColumnIndex(row.value())];
      if (column.entry_count > 1 || row.value() == 0 || rows_[row].lower < rows_[row].upper || own)
        continue;
      own = index;
      rows[row.value()] = {.own_cost = column.cost};
    }
    return rows;
  }

  // The columns of the last solution are pivoted in first, while there are few to choose from.
  void make_solver(const Deadline& deadline) {
    solver_ = lp::make_dense_signed_solver(list_rows());
    IndexedVector<lp::ColumnIndex, bool> is_passed(columns_.size(), false);
    for (const lp::ColumnIndex own : from_solver_.indices()) {
      if (!from_solver_[own]) continue;
      is_passed[*from_solver_[own]] = true;
      columns_[*from_solver_[own]].own = own;
    }
    solver_->set_enabled(lp::ColumnIndex(0), false);
    changed_.clear();
    for (const bool is_used : {true, false}) {
      for (const lp::ColumnIndex index : columns_.indices()) {
        if (is_passed[index] || (columns_[index].value > 0) != is_used) continue;
        pass_on(index);
        if (!columns_[index].is_allowed) changed_.push_back(index);
      }
      if (is_used) solver_->solve(deadline);
    }
  }

  std::size_t usual_rows_;
  IndexedVector<lp::RowIndex, lp::Bounds> rows_;
  IndexedVector<lp::ColumnIndex, Column> columns_;
  std::vector<lp::Entry> entries_;
  std::vector<lp::ColumnIndex> changed_;  // Allowed or barred since the last solve.

  std::unique_ptr<lp::PartitionSolver> solver_;
  std::size_t solver_rows_ = 0;
  IndexedVector<lp::ColumnIndex, std::optional<lp::ColumnIndex>> from_solver_;
  std::vector<lp::RowIndex> signed_rows_;
  std::size_t earlier_pivots_ = 0;
};

}  // namespace

std::unique_ptr<Program> make_dense_program(std::size_t usual_rows) {
  return std::make_unique<DenseProgram>(usual_rows);
}

}  // namespace sortie::arc
