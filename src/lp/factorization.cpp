#include "lp/factorization.hpp"

#include <algorithm>
#include <cmath>

namespace sortie::lp {
namespace {

constexpr std::size_t kMostUpdates = 400;
constexpr std::uint32_t kRoomForSpikes = 2;

// What a factorisation costs for each row and entry, in units of one entry of a solve.
constexpr std::size_t kWorkPerRow = 30;
constexpr std::size_t kWorkPerEntry = 15;

bool is_significant(double value) { return std::abs(value) > tolerance::kZero; }

}  // namespace

Deficiency Factorization::factorize(const BasisColumns& columns, std::size_t row_count,
                                    const Deadline& deadline) {
  sequence_.clear();
  singletons_.run(columns, row_count, sequence_);
  if (sequence_.pivots.size() < row_count) {
    nucleus_.load(columns, row_count, singletons_);
    nucleus_.run(threshold_, sequence_, deadline);
  }
  if (sequence_.pivots.size() < std::max(row_count, columns.size())) {
    return find_deficiency(columns.size(), row_count);
  }
  deadline.check();
  number_steps();
  store_lower();
  store_upper();
  retired_.clear();
  transformations_.clear();
  spike_entries_ = 0;
  wear_ = 0;
  values_.resize(row_count + kMostUpdates);
  nonzeros_.reset(row_count);
  return {};
}

Deficiency Factorization::find_deficiency(std::size_t slot_count, std::size_t row_count) const {
  IndexedVector<Slot, bool> used(slot_count);
  IndexedVector<RowIndex, bool> covered(row_count);
  for (const PivotSequence::Pivot& pivot : sequence_.pivots) {
    used[pivot.slot] = true;
    covered[pivot.row] = true;
  }
  Deficiency deficiency;
  for (const Slot slot : used.indices()) {
    if (!used[slot]) deficiency.dependent.push_back(slot);
  }
  for (const RowIndex row : covered.indices()) {
    if (!covered[row]) deficiency.uncovered.push_back(row);
  }
  return deficiency;
}

void Factorization::number_steps() {
  const std::size_t size = sequence_.pivots.size();
  step_of_row_.resize(size);
  step_of_slot_.resize(size);
  slot_of_step_.resize(size);
  inverse_diagonal_.resize(size);
  for (const Step step : sequence_.pivots.indices()) {
    const PivotSequence::Pivot& pivot = sequence_.pivots[step];
    step_of_row_[pivot.row] = step;
    step_of_slot_[pivot.slot] = step;
    slot_of_step_[step] = pivot.slot;
    inverse_diagonal_[step] = 1 / pivot.value;
  }
}

void Factorization::store_lower() {
  lower_columns_.clear();
  lower_rows_.reset(sequence_.pivots.size());
  has_lower_column_.reset(sequence_.pivots.size());
  for (const Step step : sequence_.pivots.indices()) {
    for (const auto& [row, value] : sequence_.lower[step]) {
      lower_columns_.push({step_of_row_[row], value});
      lower_rows_.expect(step_of_row_[row]);
      has_lower_column_.insert(step);
    }
    lower_columns_.close();
  }
  lower_rows_.allocate(0);
  has_lower_column_.for_each([&](Step step) {
    for (const auto& [row, value] : lower_columns_[step]) lower_rows_.push(row, {step, value});
  });
}

void Factorization::store_upper() {
  upper_rows_.reset(sequence_.pivots.size());
  upper_columns_.reset(sequence_.pivots.size());
  has_upper_row_.reset(sequence_.pivots.size());
  for (const Step step : sequence_.pivots.indices()) {
    for (const auto& entry : sequence_.upper[step]) {
      upper_columns_.expect(step_of_slot_[entry.index]);
      upper_rows_.expect(step);
      has_upper_row_.insert(step);
    }
  }
  upper_rows_.allocate(kRoomForSpikes);
  upper_columns_.allocate(0);
  has_upper_row_.for_each([&](Step step) {
    for (const auto& [slot, value] : sequence_.upper[step]) {
      upper_rows_.push(step, {step_of_slot_[slot], value});
      upper_columns_.push(step_of_slot_[slot], {step, value});
    }
  });
}

void Factorization::solve(const SparseVector<RowIndex>& b, SparseVector<Slot>& x) {
  for (const RowIndex row : b.indices()) load(step_of_row_[row], b[row]);
  apply_lower();
  apply_upper(x);
}

void Factorization::solve_entering(ColumnView column, SparseVector<Slot>& x) {
  for (const auto& [row, value] : column) load(step_of_row_[row], value);
  apply_lower();
  spike_.clear();
  nonzeros_.for_each([&](Step step) {
    if (is_significant(values_[step])) spike_.push_back({step, values_[step]});
  });
  apply_upper(x);
}

void Factorization::solve_transposed(const SparseVector<Slot>& c, SparseVector<RowIndex>& y) {
  for (const Slot slot : c.indices()) load(step_of_slot_[slot], c[slot]);
  apply_upper_transposed();
  nonzeros_.for_each([&](Step step) { values_[step] *= inverse_diagonal_[step]; });
  apply_lower_transposed(y);
}

void Factorization::solve_leaving(Slot slot, SparseVector<RowIndex>& y) {
  const Step leaving = step_of_slot_[slot];
  load(leaving, 1);
  apply_upper_transposed();
  leaving_row_.clear();
  nonzeros_.for_each([&](Step step) {
    const double value = values_[step] *= inverse_diagonal_[step];
    if (step != leaving && is_significant(value)) leaving_row_.push_back({step, value});
  });
  apply_lower_transposed(y);
}

void Factorization::update(Slot slot, double pivot) {
  const Step old = step_of_slot_[slot];
  const auto is_old = [old](const Nonzero<Step>& entry) { return entry.index == old; };
  for (const auto& entry : upper_columns_[old]) upper_rows_.extract(entry.index, is_old);
  for (const auto& entry : upper_rows_[old]) upper_columns_.extract(entry.index, is_old);
  upper_columns_.clear(old);
  upper_rows_.clear(old);

  // The multiples of later rows that cancel the old row of U.
  const double diagonal = 1 / inverse_diagonal_[old];
  for (const auto& [step, value] : leaving_row_) transformations_.push({step, -value * diagonal});
  transformations_.close();
  retired_.add(old);

  const Step added = slot_of_step_.add(slot);
  step_of_slot_[slot] = added;
  inverse_diagonal_.add(1 / (diagonal * pivot));
  upper_rows_.add_list();
  upper_columns_.add_list(spike_.size());
  nonzeros_.grow(slot_of_step_.size());
  has_upper_row_.grow(slot_of_step_.size());
  if (values_.size() < slot_of_step_.size()) values_.add(0);
  for (const auto& [step, value] : spike_) {
    if (step == old) continue;
    upper_columns_.push(added, {step, value});
    upper_rows_.push(step, {added, value});
    has_upper_row_.insert(step);
  }

  spike_entries_ += spike_.size();
  wear_ += transformations_.item_count() + updates() + spike_entries_ / 2;
}

bool Factorization::is_worn(std::size_t other_work) const {
  const std::size_t entries = sequence_.lower.item_count() + sequence_.upper.item_count();
  return updates() >= kMostUpdates || wear_ > kWorkPerRow * sequence_.pivots.size() +
                                                  kWorkPerEntry * entries +
                                                  2 * sequence_.operations + other_work;
}

void Factorization::tighten() {
  threshold_ = std::min(3 * threshold_, tolerance::kStrictestMarkowitz);
}

inline void Factorization::load(Step step, double value) {
  values_[step] = value;
  nonzeros_.insert(step);
}

inline void Factorization::subtract(double factor, Terms terms) {
  for (const auto& [step, value] : terms) {
    values_[step] -= factor * value;
    nonzeros_.insert(step);
  }
}

// Multiplies by R L⁻¹.
void Factorization::apply_lower() {
  nonzeros_.sweep_up(has_lower_column_, [&](Step step) {
    if (is_significant(values_[step])) subtract(values_[step], lower_columns_[step]);
  });
  Step added(sequence_.pivots.size());
  for (const Update update : retired_.indices()) {
    double sum = std::exchange(values_[retired_[update]], 0);
    for (const auto& [step, value] : transformations_[update]) sum -= value * values_[step];
    values_[added] = sum;
    nonzeros_.set(added, sum != 0);
    ++added;
  }
}

void Factorization::apply_upper(SparseVector<Slot>& x) {
  x.clear();
  nonzeros_.drain_down([&](Step step) {
    const double value = std::exchange(values_[step], 0);
    if (!is_significant(value)) return;
    const double result = value * inverse_diagonal_[step];
    x.insert(slot_of_step_[step], result);
    subtract(result, upper_columns_[step]);
  });
}

void Factorization::apply_upper_transposed() {
  nonzeros_.sweep_up(has_upper_row_, [&](Step step) {
    if (!is_significant(values_[step])) return;
    subtract(values_[step] * inverse_diagonal_[step], upper_rows_[step]);
  });
}

// Multiplies by L⁻ᵀ Rᵀ.
void Factorization::apply_lower_transposed(SparseVector<RowIndex>& y) {
  for (std::size_t count = updates(); count-- > 0;) {
    const Step added(sequence_.pivots.size() + count);
    if (!nonzeros_.contains(added)) continue;
    nonzeros_.erase(added);
    const double value = std::exchange(values_[added], 0);
    if (!is_significant(value)) continue;
    load(retired_[Update(count)], value);
    subtract(value, transformations_[Update(count)]);
  }
  y.clear();
  nonzeros_.drain_down([&](Step step) {
    const double value = std::exchange(values_[step], 0);
    if (!is_significant(value)) return;
    y.insert(sequence_.pivots[step].row, value);
    subtract(value, lower_rows_[step]);
  });
}

}  // namespace sortie::lp
