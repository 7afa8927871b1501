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

void Factorization::update(Slot slot, double pivot) {
  const Step old = step_of_slot_[slot];
  const auto is_old = [old](const Nonzero<Step>& entry) { return entry.index == old; };
  for (const auto& entry : upper_columns_[old]) upper_rows_.extract(entry.index, is_old);
  for (const auto& entry : upper_rows_[old]) upper_columns_.extract(entry.index, is_old);
  upper_columns_.clear(old);
  upper_rows_.clear(old);

  // The multiples of later rows that cancel the old row of U.
  const double diagonal = 1 / inverse_diagonal_[old];
  for (const auto& [step, value] : leaving_row_) {
    if (step != old) transformations_.push({step, -value * diagonal});
  }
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
  // Every solve goes through R, but only through as much of the spikes as it is dense.
  const double density = std::min(1.0, 2 * entering_density_.share() + leaving_density_.share());
  wear_ += static_cast<double>(transformations_.item_count() + 4 * updates()) +
           density * static_cast<double>(spike_entries_);
}

bool Factorization::is_worn(std::size_t other_work) const {
  const std::size_t entries = sequence_.lower.item_count() + sequence_.upper.item_count();
  const std::size_t fresh_start = kWorkPerRow * sequence_.pivots.size() + kWorkPerEntry * entries +
                                  2 * sequence_.operations + other_work;
  return updates() >= kMostUpdates || 2 * wear_ > static_cast<double>(fresh_start);
}

void Factorization::tighten() {
  threshold_ = std::min(3 * threshold_, tolerance::kStrictestMarkowitz);
}

}  // namespace sortie::lp
