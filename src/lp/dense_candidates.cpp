#include "lp/dense_candidates.hpp"

#include <algorithm>

#include "base/least_lane.hpp"

namespace sortie::lp {

void Candidates::choose(const PaddedColumns& matrix, std::span<const double> reduced_costs,
                        double limit) {
  if (entries_.capacity() < matrix.size() + kLanes) {
    columns_.reserve(2 * matrix.size());
    for (auto* list : {&reduced_costs_, &weights_, &entries_})
      list->reserve(2 * matrix.size() + kLanes);
  }
  columns_.resize(matrix.size());
  reduced_costs_.resize(matrix.size());
  std::size_t kept = 0;
  for (std::size_t column = 0; column < matrix.size(); ++column) {
    columns_[kept] = ColumnIndex(column);
    reduced_costs_[kept] = reduced_costs[column];
    kept += static_cast<std::size_t>(reduced_costs[column] < limit);
  }
  cut_to(kept);
}

void Candidates::cut_to(std::size_t count) {
  columns_.resize(count);
  reduced_costs_.resize(count);
  reduced_costs_.resize(round_up_to_lanes(count), kInfinity);
  weights_.assign(reduced_costs_.size(), 1);
  entries_.assign(reduced_costs_.size(), 0);
}

SORTIE_VECTORISED std::optional<Candidates::Slot> Candidates::steepest(double threshold) const {
  LeastLane steepest(0);
  for (std::size_t slot = 0; slot < reduced_costs_.size(); slot += kLanes) {
    Lanes loss = lanes_at(&reduced_costs_[slot]) - threshold;
    loss = loss < 0 ? loss : Lanes{};
    steepest.offer(-loss * loss / lanes_at(&weights_[slot]));
  }
  return steepest.position();
}

void Candidates::multiply(const PaddedColumns& matrix, const std::vector<double>& inverse_row) {
  matrix.for_each_dot(
      columns_.size(), [&](Slot slot) { return columns_[slot]; }, inverse_row,
      [entries = entries_.data()](Slot slot, double dot) { entries[slot] = dot; });
}

SORTIE_VECTORISED std::optional<Candidates::Slot> Candidates::first_to_block(double sign,
                                                                             double tie) {
  const Lanes never = Lanes{} + kInfinity;
  LeastLane first(kInfinity);
  for (std::size_t slot = 0; slot < entries_.size(); slot += kLanes) {
    const Lanes entry = sign * lanes_at(&entries_[slot]);
    const Lanes cost = lanes_at(&reduced_costs_[slot]);
    first.offer(entry >= kSmallestDensePivot ? (cost > 0 ? cost : Lanes{}) / entry : never);
  }
  if (!first.position()) return std::nullopt;
  const double reach = first.value() + tie;
  LeastLane largest(0);
  for (std::size_t slot = 0; slot < entries_.size(); slot += kLanes) {
    const Lanes entry = sign * lanes_at(&entries_[slot]);
    largest.offer(lanes_at(&reduced_costs_[slot]) <= reach * entry ? -entry : never);
  }
  return largest.value() <= -kSmallestDensePivot ? largest.position() : first.position();
}

SORTIE_VECTORISED void Candidates::exchange(Slot entering, double entry, ColumnIndex leaving,
                                            bool may_return) {
  const double scale = 1 / entries_[entering];
  const double leaving_cost = may_return ? -reduced_costs_[entering] / entry : kInfinity;
  const double leaving_weight = std::max(1.0, weights_[entering] / (entry * entry));
  const double step = reduced_costs_[entering] * scale;
  const double weight = weights_[entering] * scale * scale;
  for (std::size_t slot = 0; slot < entries_.size(); slot += kLanes) {
    const Lanes entries = lanes_at(&entries_[slot]);
    lanes_at(&reduced_costs_[slot]) -= step * entries;
    const Lanes known = lanes_at(&weights_[slot]);
    const Lanes least = entries * entries * weight;
    lanes_at(&weights_[slot]) = known > least ? known : least;
  }
  columns_[entering] = leaving;
  reduced_costs_[entering] = leaving_cost;
  weights_[entering] = leaving_weight;
}

}  // namespace sortie::lp
