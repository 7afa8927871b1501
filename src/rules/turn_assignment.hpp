#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace sortie {

// Assigns each row (a call) to a turn 0, 1, ... on a server (a unit) at least total cost. Turn j on
// server s costs the row
//
//   first[s] + j step + (j > 0 and s is ready ? penalty : 0).
//
// The method is shortest augmenting paths. Later turns never cost less, so a server's next turn
// becomes a column only when the one before is taken, and there are at most rows + servers columns.
//
// The work grows with the cube of the rows, and a fallback must be quick. So once the searches have
// used up a budget, each further row takes its cheapest free turn and moves no other.
class TurnAssignment {
 public:
  // The budget counts the costs that the searches look at. The default is some 5 ms of work.
  explicit TurnAssignment(std::size_t budget = 6'000'000) : budget_(budget) {}

  // Starts a problem with no rows, and room for `max_rows`.
  void reset(const std::vector<std::uint8_t>& ready, std::size_t max_rows);

  // `first` is infinite where a server is forbidden, and finite for at least one.
  // `step` and `penalty` are not negative.
  void add_row(std::span<const double> first, double step, double penalty);

  // The row that has the server's turn 0, numbered in order of addition.
  [[nodiscard]] std::optional<std::size_t> first_row(std::size_t server) const {
    return columns_[server].row;
  }

 private:
  struct Row {
    double step = 0;
    double penalty = 0;
    double potential = 0;
    std::size_t column = 0;
  };
  struct Column {
    std::size_t server = 0;
    std::size_t turn = 0;
    std::optional<std::size_t> row;
  };
  // A row that the search has reached, and how far away it is.
  struct Visit {
    std::size_t row = 0;
    double distance = 0;
  };
  struct PathEnd {
    std::size_t column = 0;
    double distance = 0;
  };

  double& cost(std::size_t row, std::size_t column) { return costs_[row * stride_ + column]; }
  void add_optimally(std::span<const double> first);
  void add_greedily(std::span<const double> first);
  [[nodiscard]] double delay_cost(const Row& row, std::size_t server, std::size_t turn) const;
  void price(std::size_t row, std::size_t column);
  PathEnd search(std::size_t row);
  std::size_t predecessor(std::size_t column, std::size_t visits);
  void augment(PathEnd end);

  std::size_t budget_;
  std::size_t work_ = 0;
  std::vector<std::uint8_t> ready_;
  std::vector<std::size_t> turns_taken_;  // On each server.
  std::size_t stride_ = 0;
  std::vector<double> costs_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  std::vector<double> prices_;       // The columns' potentials, negated.
  std::vector<double> open_prices_;  // The same, but infinite once the search has passed a column.
  std::vector<double> distances_;
  std::vector<Visit> visits_;
};

}  // namespace sortie
