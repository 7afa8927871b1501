#include "lp/branching.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace sortie::lp {
namespace {

constexpr double kIntegrality = 1e-6;
constexpr double kLeastGain = 1e-6;

double distance_from_whole(double value) { return std::abs(value - std::round(value)); }

}  // namespace

Brancher::Brancher(const Problem& problem) : problem_(problem), exclusive_(problem.row_count()) {
  IndexedVector<RowIndex, bool> qualifies(problem.row_count());
  for (const RowIndex row : problem.rows()) qualifies[row] = problem.bounds(row).upper == 1;
  for (const ColumnIndex column : problem.columns()) {
    for (const auto& [row, value] : problem.entries(column)) {
      if (value < 0 || problem.bounds(column).lower < 0) qualifies[row] = false;
      if (!problem.is_integer(column)) continue;
      if (value != 1) qualifies[row] = false;
      if (qualifies[row]) exclusive_[row].push_back(column);
    }
  }
  for (const RowIndex row : problem.rows()) {
    if (!qualifies[row]) exclusive_[row].clear();
  }
}

std::vector<Split> Brancher::splits(const IndexedVector<ColumnIndex, double>& values,
                                    const IndexedVector<ColumnIndex, Bounds>& bounds) const {
  std::vector<ColumnIndex> fractional;
  for (const ColumnIndex column : problem_.columns()) {
    if (values[column] == 0 || !problem_.is_integer(column)) continue;
    const double value = std::clamp(values[column], bounds[column].lower, bounds[column].upper);
    if (distance_from_whole(value) > kIntegrality) fractional.push_back(column);
  }
  std::vector<Split> found = splits_on_rows(fractional, values);
  if (!found.empty()) return found;
  for (const ColumnIndex column : fractional) {
    const double value = values[column];
    found.push_back({column, value, {std::ceil(value) - value, value - std::floor(value)}});
  }
  return found;
}

std::vector<Split> Brancher::splits_on_rows(
    std::span<const ColumnIndex> fractional,
    const IndexedVector<ColumnIndex, double>& values) const {
  IndexedVector<RowIndex, double> covered(problem_.row_count());
  std::vector<std::pair<std::pair<RowIndex, RowIndex>, double>> shares;
  for (const ColumnIndex column : fractional) {
    for (const Entry& first : problem_.entries(column)) {
      if (exclusive_[first.row].empty()) continue;
      covered[first.row] += values[column];
      for (const Entry& second : problem_.entries(column)) {
        if (first.row < second.row && !exclusive_[second.row].empty()) {
          shares.push_back({{first.row, second.row}, values[column]});
        }
      }
    }
  }
  std::sort(shares.begin(), shares.end());

  std::vector<Split> found;
  for (auto share = shares.begin(); share != shares.end();) {
    const auto rows = share->first;
    double together = 0;
    for (; share != shares.end() && share->first == rows; ++share) together += share->second;
    const double apart = std::max(covered[rows.first], covered[rows.second]) - together;
    if (apart > kIntegrality) found.push_back({rows, 0, {apart, together}});
  }
  return found;
}

std::vector<Restriction> Brancher::restrictions(const Split& split, std::size_t side) const {
  if (const auto* column = std::get_if<ColumnIndex>(&split.subject)) {
    if (side == 0) return {{*column, {std::ceil(split.value), kInfinity}}};
    return {{*column, {-kInfinity, std::floor(split.value)}}};
  }
  const auto [first, second] = std::get<1>(split.subject);
  std::vector<ColumnIndex> barred;
  if (side == 0) {
    std::ranges::set_symmetric_difference(exclusive_[first], exclusive_[second],
                                          std::back_inserter(barred));
  } else {
    std::ranges::set_intersection(exclusive_[first], exclusive_[second],
                                  std::back_inserter(barred));
  }
  std::vector<Restriction> result;
  result.reserve(barred.size());
  for (const ColumnIndex column : barred) result.push_back({column, {-kInfinity, 0}});
  return result;
}

void PseudoCosts::record(const Split& split, std::size_t side, double gain) {
  for (Mean* mean : {&history_[split.subject][side], &overall_[side]}) {
    mean->sum += std::max(gain, 0.0) / split.distances[side];
    ++mean->count;
  }
}

double PseudoCosts::score(const Split& split) const {
  const auto known = history_.find(split.subject);
  double product = 1;
  for (std::size_t side = 0; side < overall_.size(); ++side) {
    const bool seen = known != history_.end() && known->second[side].count > 0;
    const Mean& mean = seen ? known->second[side] : overall_[side];
    product *= split.distances[side] * std::max(mean.sum / mean.count, kLeastGain);
  }
  return product;
}

}  // namespace sortie::lp
