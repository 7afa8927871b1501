#include "oracle/reformulate.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

namespace sortie::test {
namespace {

lp::Bounds times(lp::Bounds bounds, double factor) {
  if (factor < 0) std::swap(bounds.lower, bounds.upper);
  return {bounds.lower * factor, bounds.upper * factor};
}

template <typename I>
std::vector<I> shuffled(IndexRange<I> indices, std::mt19937_64& random) {
  std::vector<I> order;
  for (const I index : indices) order.push_back(index);
  std::ranges::shuffle(order, random);
  return order;
}

// A multiplier for each finite bound of the quantity whose coefficients are `entries`.
void add_multipliers(lp::Problem& dual, lp::Bounds bounds, std::span<const lp::Entry> entries) {
  if (bounds.lower == bounds.upper) {
    dual.add_column(-bounds.lower, {-lp::kInfinity, lp::kInfinity}, entries);
    return;
  }
  if (std::isfinite(bounds.lower)) dual.add_column(-bounds.lower, {0, lp::kInfinity}, entries);
  if (std::isfinite(bounds.upper)) dual.add_column(-bounds.upper, {-lp::kInfinity, 0}, entries);
}

}  // namespace

lp::Problem disguised(const lp::Problem& problem, std::uint64_t seed, double decades) {
  std::mt19937_64 random(seed);
  const auto draw_factor = [&] {
    const double size = std::pow(10, std::uniform_real_distribution(-1.0, 1.0)(random) * decades);
    return random() % 2 == 0 ? size : -size;
  };
  lp::Problem result;
  result.set_offset(problem.offset());
  IndexedVector<lp::RowIndex, lp::Entry> images(problem.row_count());
  for (const lp::RowIndex row : shuffled(problem.rows(), random)) {
    const double factor = draw_factor();
    images[row] = {result.add_row(times(problem.bounds(row), factor)), factor};
  }
  for (const lp::ColumnIndex column : shuffled(problem.columns(), random)) {
    const double factor = draw_factor();
    std::vector<lp::Entry> entries;
    for (const auto& [row, value] : problem.entries(column)) {
      entries.push_back({images[row].row, value * images[row].value * factor});
    }
    result.add_column(problem.cost(column) * factor, times(problem.bounds(column), 1 / factor),
                      entries);
  }
  return result;
}

lp::Problem dual_of(const lp::Problem& problem) {
  lp::Problem dual;
  dual.set_offset(-problem.offset());
  IndexedVector<lp::RowIndex, std::vector<lp::Entry>> rows(problem.row_count());
  for (const lp::ColumnIndex column : problem.columns()) {
    const double cost = problem.cost(column);
    const lp::Bounds bounds = problem.bounds(column);
    const bool nonnegative = bounds.lower == 0 && bounds.upper == lp::kInfinity;
    const lp::RowIndex image = dual.add_row({nonnegative ? -lp::kInfinity : cost, cost});
    if (!nonnegative) add_multipliers(dual, bounds, std::vector<lp::Entry>{{image, 1}});
    for (const auto& [row, value] : problem.entries(column)) rows[row].push_back({image, value});
  }
  for (const lp::RowIndex row : problem.rows())
    add_multipliers(dual, problem.bounds(row), rows[row]);
  return dual;
}

lp::Problem with_objective_limit(const lp::Problem& problem, double limit) {
  lp::Problem result;
  result.set_offset(problem.offset());
  for (const lp::RowIndex row : problem.rows()) result.add_row(problem.bounds(row));
  const lp::RowIndex cut = result.add_row({-lp::kInfinity, limit - problem.offset()});
  for (const lp::ColumnIndex column : problem.columns()) {
    std::vector entries(problem.entries(column).begin(), problem.entries(column).end());
    if (problem.cost(column) != 0) entries.push_back({cut, problem.cost(column)});
    result.add_column(problem.cost(column), problem.bounds(column), entries);
  }
  return result;
}

}  // namespace sortie::test
