#include "lp/nonbasic_rows.hpp"

#include <utility>

namespace sortie::lp {
namespace {

constexpr std::uint32_t kRoomForLeavers = 4;

// Past this share of the entries, gathering down the columns beats scattering along the rows.
constexpr double kColumnWiseShare = 0.6;

}  // namespace

void NonbasicRows::rebuild(const ScaledProgram& program, IndexSet<Variable> members) {
  members_ = std::move(members);
  rows_.reset(program.row_count());
  column_count_ = entry_count_ = 0;
  members_.for_each([&](Variable variable) {
    for (const auto& entry : program.column(variable)) rows_.expect(entry.index);
  });
  rows_.allocate(kRoomForLeavers);
  members_.for_each([&](Variable variable) { insert(program, variable); });
}

void NonbasicRows::grow(const ScaledProgram& program) {
  members_.grow(program.variable_count());
  while (rows_.size() < program.row_count()) rows_.add_list();
}

void NonbasicRows::insert(const ScaledProgram& program, Variable variable) {
  members_.insert(variable);
  for (const auto& [row, value] : program.column(variable)) rows_.push(row, {variable, value});
  ++column_count_;
  entry_count_ += program.column(variable).size();
}

void NonbasicRows::erase(const ScaledProgram& program, Variable variable) {
  members_.erase(variable);
  for (const auto& entry : program.column(variable)) {
    rows_.extract(entry.index, [variable](const auto& item) { return item.index == variable; });
  }
  --column_count_;
  entry_count_ -= program.column(variable).size();
}

void NonbasicRows::multiply(const ScaledProgram& program, const SparseVector<RowIndex>& weights,
                            SparseVector<Variable>& product) const {
  product.clear();
  std::size_t touched = 0;
  for (const RowIndex row : weights.indices()) touched += rows_[row].size();
  if (static_cast<double>(touched) > kColumnWiseShare * static_cast<double>(entry_count_)) {
    members_.for_each(
        [&](Variable variable) { product.insert(variable, program.dot(variable, weights)); });
  } else {
    for (const RowIndex row : weights.indices()) product.add_multiple(weights[row], rows_[row]);
  }
}

}  // namespace sortie::lp
