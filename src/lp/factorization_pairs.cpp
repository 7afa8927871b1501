#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "lp/factorization.hpp"

// Two dense solves in one pass over the factors. Each gets the bits that it would get alone.
namespace sortie::lp {
namespace {

// Two results with fewer nonzeros between them are faster found apart, each by its bit set.
constexpr double kLeastPairedShare = 0.3;

using PairBits = std::int64_t __attribute__((vector_size(sizeof(SolvePair))));

bool is_zero(SolvePair pair) {
  const auto bits = std::bit_cast<PairBits>(pair);
  return (bits[0] | bits[1]) == 0;
}

// With any insignificant half made zero.
SolvePair significant_part(SolvePair pair) {
  const auto bits = std::bit_cast<PairBits>(pair);
  const auto magnitudes = std::bit_cast<SolvePair>(bits & INT64_MAX);
  return std::bit_cast<SolvePair>(bits & std::bit_cast<PairBits>(magnitudes > tolerance::kZero));
}

}  // namespace

void Factorization::solve_entering(ColumnView column, SparseVector<Slot>& x,
                                   const SparseVector<RowIndex>& b, SparseVector<Slot>& also) {
  if (entering_density_.share() + other_density_.share() < kLeastPairedShare) {
    solve_entering(column, x);
    solve(b, also);
    return;
  }
  pairs_.resize(values_.size());
  SolvePair* const pairs = pairs_.data();
  for (const auto& [row, value] : column) pairs[step_of_row_[row].value()][0] = value;
  for (const RowIndex row : b.indices()) pairs[step_of_row_[row].value()][1] = b[row];
  const auto subtract_pair = [pairs](SolvePair factor, Terms terms) {
    for (const auto& [step, value] : terms) pairs[step.value()] -= factor * value;
  };

  has_lower_column_.for_each([&](Step step) {
    const SolvePair factor = significant_part(pairs[step.value()]);
    if (!is_zero(factor)) subtract_pair(factor, lower_columns_[step]);
  });
  std::size_t added = sequence_.pivots.size();
  for (const Update update : retired_.indices()) {
    SolvePair sum{};
    for (const auto& [step, value] : transformations_[update]) sum += value * pairs[step.value()];
    pairs[added++] = std::exchange(pairs[retired_[update].value()], SolvePair{}) - sum;
  }

  gathered_.resize(values_.size());
  std::size_t count = 0;
  for (const Step step : slot_of_step_.indices()) {
    const double value = pairs[step.value()][0];
    gathered_[count] = {step, value};
    count += static_cast<std::size_t>(std::abs(value) > tolerance::kZero);
  }
  spike_.assign(gathered_.data(), gathered_.data() + count);

  x.clear();
  also.clear();
  for (std::size_t place = slot_of_step_.size(); place-- > 0;) {
    if (is_zero(pairs[place])) continue;
    const SolvePair value = significant_part(std::exchange(pairs[place], SolvePair{}));
    if (is_zero(value)) continue;
    const Step step(place);
    const SolvePair result = value * inverse_diagonal_[step];
    x.insert(slot_of_step_[step], result[0]);
    also.insert(slot_of_step_[step], result[1]);
    subtract_pair(result, upper_columns_[step]);
  }
  entering_density_.record(x.indices().size(), step_of_row_.size());
  other_density_.record(also.indices().size(), step_of_row_.size());
}

}  // namespace sortie::lp
