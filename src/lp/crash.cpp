#include "lp/crash.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "lp/count_buckets.hpp"
#include "lp/index_set.hpp"

namespace sortie::lp {
namespace {

// A scaled column's largest entry is near one.
constexpr double kLeastCrashPivot = 0.3;

// An equation is open until a chosen column has an entry in it. The next column is always one with
// the fewest entries in open equations, and so closes the fewest.
class Crash {
 public:
  explicit Crash(const ScaledProgram& program)
      : program_(program), counts_(program.variable_count()) {
    open_.reset(program.row_count());
    for (const RowIndex row : program.rows()) {
      open_.set(row, program.is_fixed(program.variable(row)));
    }
    candidates_in_.reset(program.row_count());
    queue_.reset(program.variable_count(), program_.row_count());
    for (const ColumnIndex column : program.columns()) offer(program.variable(column));
  }

  std::vector<Variable> run() {
    std::vector<Variable> members(program_.logicals().begin(), program_.logicals().end());
    while (least_count_ <= program_.row_count()) {
      const std::optional<Variable> variable = queue_.first(least_count_);
      if (!variable) {
        ++least_count_;
        continue;
      }
      file(*variable, 0);
      const std::optional<RowIndex> row = pivot_row(*variable);
      if (!row) continue;
      members[row->value()] = *variable;
      for (const auto& entry : program_.column(*variable)) close(entry.index);
    }
    return members;
  }

 private:
  void offer(Variable variable) {
    if (program_.costs()[variable] != 0 || program_.is_fixed(variable)) return;
    std::size_t count = 0;
    for (const auto& entry : program_.column(variable)) {
      if (!open_.contains(entry.index)) continue;
      candidates_in_.push(entry.index, variable);
      ++count;
    }
    file(variable, count);
  }

  void file(Variable variable, std::size_t count) {
    counts_[variable] = count;
    queue_.file(variable, count);
    if (count > 0) least_count_ = std::min(least_count_, count);
  }

  [[nodiscard]] std::optional<RowIndex> pivot_row(Variable variable) const {
    std::optional<RowIndex> chosen;
    double largest = kLeastCrashPivot;
    for (const auto& [row, value] : program_.column(variable)) {
      if (!open_.contains(row) || std::abs(value) <= largest) continue;
      largest = std::abs(value);
      chosen = row;
    }
    return chosen;
  }

  void close(RowIndex row) {
    if (!open_.contains(row)) return;
    open_.erase(row);
    for (const Variable variable : candidates_in_[row]) {
      if (counts_[variable] > 0) file(variable, counts_[variable] - 1);
    }
  }

  const ScaledProgram& program_;
  IndexSet<RowIndex> open_;
  ListPool<RowIndex, Variable> candidates_in_;
  IndexedVector<Variable, std::size_t> counts_;  // Zero once out of the running.
  CountBuckets<Variable> queue_;
  std::size_t least_count_ = 1;
};

}  // namespace

std::vector<Variable> crash_basis(const ScaledProgram& program) { return Crash(program).run(); }

}  // namespace sortie::lp
