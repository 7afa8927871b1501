#include "rules/turn_assignment.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <limits>

namespace sortie {
namespace {

constexpr double kUnreached = std::numeric_limits<double>::infinity();

Eigen::Map<Eigen::ArrayXd> as_array(double* values, std::size_t count) {
  return {values, static_cast<Eigen::Index>(count)};
}

}  // namespace

void TurnAssignment::reset(const std::vector<std::uint8_t>& ready, std::size_t max_rows) {
  ready_ = ready;
  stride_ = ready.size() + max_rows;
  work_ = 0;
  turns_taken_.assign(ready.size(), 0);
  costs_.clear();
  costs_.reserve(std::min(stride_ * max_rows, budget_));
  rows_.clear();
  columns_.resize(ready.size());
  for (std::size_t server = 0; server < ready.size(); ++server) columns_[server] = {server, 0, {}};
  prices_.assign(ready.size(), 0);
}

void TurnAssignment::add_row(std::span<const double> first, double step, double penalty) {
  rows_.push_back({step, penalty});
  if (work_ < budget_) {
    add_optimally(first);
  } else {
    add_greedily(first);
  }
}

void TurnAssignment::add_greedily(std::span<const double> first) {
  const Row& row = rows_.back();
  std::size_t best = 0;
  double least = kUnreached;
  for (std::size_t server = 0; server < first.size(); ++server) {
    const double next = first[server] + delay_cost(row, server, turns_taken_[server]);
    if (next < least) {
      least = next;
      best = server;
    }
  }
  if (turns_taken_[best]++ == 0) columns_[best].row = rows_.size() - 1;
}

void TurnAssignment::add_optimally(std::span<const double> first) {
  const std::size_t row = rows_.size() - 1;
  costs_.resize(rows_.size() * stride_);
  std::copy(first.begin(), first.end(), &cost(row, 0));
  for (std::size_t column = first.size(); column < columns_.size(); ++column) price(row, column);

  const PathEnd end = search(row);
  augment(end);
  work_ += visits_.size() * columns_.size() + stride_;

  const std::size_t server = columns_[end.column].server;
  columns_.push_back({server, ++turns_taken_[server], {}});
  prices_.push_back(0);
  for (std::size_t each = 0; each <= row; ++each) price(each, columns_.size() - 1);
}

double TurnAssignment::delay_cost(const Row& row, std::size_t server, std::size_t turn) const {
  return static_cast<double>(turn) * row.step + (turn > 0 && ready_[server] != 0 ? row.penalty : 0);
}

void TurnAssignment::price(std::size_t row, std::size_t column) {
  const Column& later = columns_[column];
  cost(row, column) = cost(row, later.server) + delay_cost(rows_[row], later.server, later.turn);
}

// Dijkstra's search from the new row to the nearest free column. It keeps no predecessors, which
// leaves the inner loop free of branches.
TurnAssignment::PathEnd TurnAssignment::search(std::size_t row) {
  const std::size_t width = columns_.size();
  open_prices_ = prices_;
  distances_.assign(width, kUnreached);
  visits_.clear();
  auto distances = as_array(distances_.data(), width);
  const auto prices = as_array(open_prices_.data(), width);
  for (double distance = 0;;) {
    visits_.push_back({row, distance});
    const double offset = distance - rows_[row].potential;
    distances = distances.min(as_array(&cost(row, 0), width) + prices + offset);
    distance = distances.minCoeff();
    const auto column = static_cast<std::size_t>(
        std::find(distances_.begin(), distances_.end(), distance) - distances_.begin());
    const std::optional<std::size_t> holder = columns_[column].row;
    if (!holder) return {column, distance};
    distances_[column] = open_prices_[column] = kUnreached;
    row = *holder;
  }
}

// The one among the first so many visits through which the search reached the column.
std::size_t TurnAssignment::predecessor(std::size_t column, std::size_t visits) {
  std::size_t best = 0;
  double least = kUnreached;
  for (std::size_t i = 0; i < visits; ++i) {
    const auto [row, distance] = visits_[i];
    const double through = cost(row, column) + (distance - rows_[row].potential);
    if (through < least) {
      least = through;
      best = i;
    }
  }
  return best;
}

void TurnAssignment::augment(PathEnd end) {
  for (const Visit& visit : std::span(visits_).subspan(1)) {
    prices_[rows_[visit.row].column] += end.distance - visit.distance;
  }
  std::size_t column = end.column;
  for (std::size_t visit = visits_.size(); visit > 0;) {
    visit = predecessor(column, visit);
    const std::size_t row = visits_[visit].row;
    columns_[column].row = row;
    std::swap(rows_[row].column, column);
  }
  for (const Visit& visit : visits_) rows_[visit.row].potential += end.distance - visit.distance;
}

}  // namespace sortie
