#include <cmath>
#include <utility>

#include "lp/factorization.hpp"

namespace sortie::lp {
namespace {

constexpr double kSparseShare = 0.15;
constexpr double kDensityMemory = 0.9;

bool is_significant(double value) { return std::abs(value) > tolerance::kZero; }

}  // namespace

bool Factorization::Density::is_sparse() const { return share_ < kSparseShare; }

void Factorization::Density::record(std::size_t nonzeros, std::size_t size) {
  const double share = static_cast<double>(nonzeros) / static_cast<double>(size + 1);
  share_ = kDensityMemory * share_ + (1 - kDensityMemory) * share;
}

void Factorization::load(Step step, double value) {
  values_[step] = value;
  nonzeros_.insert(step);
}

template <bool Sparse>
void Factorization::subtract(double factor, Terms terms) {
  for (const auto& [step, value] : terms) {
    values_[step] -= factor * value;
    if constexpr (Sparse) nonzeros_.insert(step);
  }
}

// Hands out the significant values, last step first, and leaves zeros.
template <bool Sparse, typename Visitor>
void Factorization::drain(Visitor visit) {
  const auto take = [&](Step step) {
    const double value = std::exchange(values_[step], 0);
    if (is_significant(value)) visit(step, value);
  };
  if constexpr (Sparse) {
    nonzeros_.drain_down(take);
  } else {
    for (std::size_t step = slot_of_step_.size(); step-- > 0;) take(Step(step));
    nonzeros_.reset(slot_of_step_.size());
  }
}

// Multiplies by R L⁻¹.
template <bool Sparse>
void Factorization::apply_lower() {
  const auto eliminate = [&](Step step) {
    if (is_significant(values_[step])) subtract<Sparse>(values_[step], lower_columns_[step]);
  };
  if constexpr (Sparse) {
    nonzeros_.sweep_up(has_lower_column_, eliminate);
  } else {
    has_lower_column_.for_each(eliminate);
  }
  Step added(sequence_.pivots.size());
  for (const Update update : retired_.indices()) {
    double sum = 0;
    for (const auto& [step, value] : transformations_[update]) sum += value * values_[step];
    values_[added] = std::exchange(values_[retired_[update]], 0) - sum;
    if constexpr (Sparse) nonzeros_.set(added, values_[added] != 0);
    ++added;
  }
}

template <bool Sparse>
void Factorization::apply_upper(SparseVector<Slot>& x) {
  x.clear();
  drain<Sparse>([&](Step step, double value) {
    const double result = value * inverse_diagonal_[step];
    x.insert(slot_of_step_[step], result);
    subtract<Sparse>(result, upper_columns_[step]);
  });
}

// Leaves the diagonal to be divided out.
template <bool Sparse>
void Factorization::apply_upper_transposed() {
  const auto eliminate = [&](Step step) {
    if (!is_significant(values_[step])) return;
    subtract<Sparse>(values_[step] * inverse_diagonal_[step], upper_rows_[step]);
  };
  if constexpr (Sparse) {
    nonzeros_.sweep_up(has_upper_row_, eliminate);
    nonzeros_.for_each([&](Step step) { values_[step] *= inverse_diagonal_[step]; });
  } else {
    has_upper_row_.for_each(eliminate);
    for (const Step step : slot_of_step_.indices()) values_[step] *= inverse_diagonal_[step];
  }
}

// Multiplies by L⁻ᵀ Rᵀ.
template <bool Sparse>
void Factorization::apply_lower_transposed(SparseVector<RowIndex>& y) {
  for (std::size_t count = updates(); count-- > 0;) {
    const double value = std::exchange(values_[Step(sequence_.pivots.size() + count)], 0);
    if (!is_significant(value)) continue;
    load(retired_[Update(count)], value);
    subtract<Sparse>(value, transformations_[Update(count)]);
  }
  y.clear();
  drain<Sparse>([&](Step step, double value) {
    y.insert(sequence_.pivots[step].row, value);
    subtract<Sparse>(value, lower_rows_[step]);
  });
}

template <bool Sparse>
void Factorization::gather(std::vector<Nonzero<Step>>& entries) {
  std::size_t count = 0;
  gathered_.resize(values_.size());
  const auto keep = [&](Step step) {
    gathered_[count] = {step, values_[step]};
    count += static_cast<std::size_t>(is_significant(values_[step]));
  };
  if constexpr (Sparse) {
    nonzeros_.for_each(keep);
  } else {
    for (const Step step : slot_of_step_.indices()) keep(step);
  }
  entries.assign(gathered_.data(), gathered_.data() + count);
}

void Factorization::solve(const SparseVector<RowIndex>& b, SparseVector<Slot>& x) {
  for (const RowIndex row : b.indices()) load(step_of_row_[row], b[row]);
  if (other_density_.is_sparse()) {
    apply_lower<true>();
    apply_upper<true>(x);
  } else {
    apply_lower<false>();
    apply_upper<false>(x);
  }
  other_density_.record(x.indices().size(), step_of_row_.size());
}

void Factorization::solve_entering(ColumnView column, SparseVector<Slot>& x) {
  for (const auto& [row, value] : column) load(step_of_row_[row], value);
  if (entering_density_.is_sparse()) {
    apply_lower<true>();
    gather<true>(spike_);
    apply_upper<true>(x);
  } else {
    apply_lower<false>();
    gather<false>(spike_);
    apply_upper<false>(x);
  }
  entering_density_.record(x.indices().size(), step_of_row_.size());
}

void Factorization::solve_transposed(const SparseVector<Slot>& c, SparseVector<RowIndex>& y) {
  for (const Slot slot : c.indices()) load(step_of_slot_[slot], c[slot]);
  apply_upper_transposed<false>();
  apply_lower_transposed<false>(y);
}

void Factorization::solve_leaving(Slot slot, SparseVector<RowIndex>& y) {
  load(step_of_slot_[slot], 1);
  if (leaving_density_.is_sparse()) {
    apply_upper_transposed<true>();
    gather<true>(leaving_row_);
    apply_lower_transposed<true>(y);
  } else {
    apply_upper_transposed<false>();
    gather<false>(leaving_row_);
    apply_lower_transposed<false>(y);
  }
  leaving_density_.record(y.indices().size(), step_of_row_.size());
}

}  // namespace sortie::lp
