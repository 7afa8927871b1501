#include "lp/presolve/reducer.hpp"

#include "lp/presolve/parallel_lines.hpp"

namespace sortie::lp {
namespace {

// Presolve may read the program this many times over.
constexpr std::size_t kMostReadings = 200;
// An entry that is saved for postsolve counts as so many, which bounds the memory too.
constexpr std::size_t kWorkPerSavedEntry = 20;
constexpr std::size_t kWorkPerDeadlineCheck = 20'000;

// A stage is repeated while it removes more than one in so many of the rows and columns.
constexpr std::size_t kWorthASweep = 2000;
constexpr std::size_t kWorthARound = 50;

}  // namespace

Reducer::Reducer(const Problem& problem, Postsolve& postsolve, const Deadline& deadline)
    : program_(problem),
      postsolve_(postsolve),
      deadline_(deadline),
      allowance_(kMostReadings * (problem.entry_count() + problem.row_count())),
      marks_(problem.row_count()) {}

Remainder Reducer::run() {
  sweep_until_settled();
  while (may_go_on()) {
    const std::size_t before = program_.removals();
    use_dual_bounds();
    merge_parallel_lines();
    sweep_until_settled();
    if (!has_gained(before, kWorthARound)) break;
  }
  return program_.remainder();
}

bool Reducer::has_gained(std::size_t removals_before, std::size_t one_in) const {
  const std::size_t lines = program_.row_count() + program_.column_count();
  return one_in * (program_.removals() - removals_before) > lines;
}

bool Reducer::may_go_on() {
  if (program_.work() >= next_check_) {
    deadline_.check();
    next_check_ = program_.work() + kWorkPerDeadlineCheck;
  }
  return program_.work() + kWorkPerSavedEntry * postsolve_.saved_entries() <= allowance_;
}

void Reducer::sweep_until_settled() {
  while (true) {
    const std::size_t before = program_.removals();
    for (const RowIndex row : program_.rows()) {
      if (program_.take_change(row) && may_go_on()) reduce(row);
    }
    for (const ColumnIndex column : program_.columns()) {
      if (program_.take_change(column) && may_go_on()) reduce(column);
    }
    if (!has_gained(before, kWorthASweep)) return;
  }
}

void Reducer::merge_parallel_lines() {
  ParallelLines<RowIndex, ColumnIndex> rows(program_, program_.row_count(),
                                            program_.column_count());
  for (const RowIndex row : program_.rows()) {
    if (!may_go_on()) return;
    if (const auto match = rows.offer(row)) merge(match->earlier, row, match->factor);
  }
  ParallelLines<ColumnIndex, RowIndex> columns(program_, program_.column_count(),
                                               program_.row_count());
  for (const ColumnIndex column : program_.columns()) {
    if (!may_go_on()) return;
    if (const auto match = columns.offer(column)) merge(match->earlier, column, match->factor);
  }
}

}  // namespace sortie::lp
