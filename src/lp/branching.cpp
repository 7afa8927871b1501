#include "lp/branching.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <utility>

namespace sortie::lp {
namespace {

constexpr double kIntegrality = 1e-6;

double distance_from_whole(double value) { return std::abs(value - std::round(value)); }

std::vector<Restriction> barring(const std::vector<ColumnIndex>& columns) {
  std::vector<Restriction> restrictions;
  restrictions.reserve(columns.size());
  for (const ColumnIndex column : columns) restrictions.push_back({column, {-kInfinity, 0}});
  return restrictions;
}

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

std::optional<Branches> Brancher::split(const IndexedVector<ColumnIndex, double>& values,
                                        const IndexedVector<ColumnIndex, Bounds>& bounds) const {
  std::vector<ColumnIndex> fractional;
  for (const ColumnIndex column : problem_.columns()) {
    if (values[column] == 0 || !problem_.is_integer(column)) continue;
    const double value = std::clamp(values[column], bounds[column].lower, bounds[column].upper);
    if (distance_from_whole(value) > kIntegrality) fractional.push_back(column);
  }
  if (fractional.empty()) return std::nullopt;
  if (std::optional<Branches> branches = split_on_rows(fractional, values)) return branches;

  const ColumnIndex column = *std::ranges::max_element(fractional, {}, [&](ColumnIndex candidate) {
    return distance_from_whole(values[candidate]);
  });
  const double below = std::floor(values[column]);
  Branches branches{{{{column, {below + 1, kInfinity}}}, {{column, {-kInfinity, below}}}}};
  if (values[column] - below < 0.5) std::swap(branches[0], branches[1]);
  return branches;
}

std::optional<Branches> Brancher::split_on_rows(
    std::span<const ColumnIndex> fractional,
    const IndexedVector<ColumnIndex, double>& values) const {
  IndexedVector<RowIndex, double> covered(problem_.row_count());
  std::map<std::pair<RowIndex, RowIndex>, double> shared;
  for (const ColumnIndex column : fractional) {
    for (const Entry& first : problem_.entries(column)) {
      if (exclusive_[first.row].empty()) continue;
      covered[first.row] += values[column];
      for (const Entry& second : problem_.entries(column)) {
        if (first.row < second.row && !exclusive_[second.row].empty()) {
          shared[{first.row, second.row}] += values[column];
        }
      }
    }
  }

  // The pair for which the branch that bars less of the present point bars the most.
  std::optional<std::pair<RowIndex, RowIndex>> best;
  double best_merit = kIntegrality;
  for (const auto& [rows, together] : shared) {
    const double apart = std::max(covered[rows.first], covered[rows.second]) - together;
    if (std::min(together, apart) <= best_merit) continue;
    best_merit = std::min(together, apart);
    best = rows;
  }
  if (!best) return std::nullopt;
  return together_or_apart(best->first, best->second);
}

Branches Brancher::together_or_apart(RowIndex first, RowIndex second) const {
  std::vector<ColumnIndex> in_one;
  std::vector<ColumnIndex> in_both;
  std::ranges::set_symmetric_difference(exclusive_[first], exclusive_[second],
                                        std::back_inserter(in_one));
  std::ranges::set_intersection(exclusive_[first], exclusive_[second], std::back_inserter(in_both));
  return {barring(in_one), barring(in_both)};
}

}  // namespace sortie::lp
