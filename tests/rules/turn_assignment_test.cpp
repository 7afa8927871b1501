#include "rules/turn_assignment.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "model/random.hpp"

namespace sortie {
namespace {

constexpr double kForbidden = std::numeric_limits<double>::infinity();

struct Instance {
  struct Row {
    std::vector<double> first;
    double step = 0;
    double penalty = 0;
  };
  std::vector<std::uint8_t> ready;
  std::vector<Row> rows;
};

// Small whole numbers, so that ties are common and sums are exact.
Instance random_instance(std::uint64_t seed) {
  RandomStream random(seed, Purpose::kTest);
  const auto number = [&](std::size_t limit) { return static_cast<double>(random.below(limit)); };
  Instance instance;
  for (std::size_t i = 1 + random.below(4); i > 0; --i)
    instance.ready.push_back(number(2) == 0 ? 1 : 0);
  instance.rows.resize(1 + random.below(5));
  for (Instance::Row& row : instance.rows) {
    for (std::size_t server = 0; server < instance.ready.size(); ++server) {
      row.first.push_back(server > 0 && number(4) == 0 ? kForbidden : number(30));
    }
    row.step = number(12);
    row.penalty = 20 * number(2);
  }
  return instance;
}

// The least cost of the rows from `row` on, by trying every free turn that `may_take` allows.
template <typename Allowed>
double least_cost(const Instance& instance, std::size_t row, std::vector<bool>& taken,
                  const Allowed& may_take) {
  if (row == instance.rows.size()) return 0;
  const Instance::Row& costs = instance.rows[row];
  double least = kForbidden;
  for (std::size_t slot = 0; slot < taken.size(); ++slot) {
    const std::size_t server = slot % instance.ready.size();
    const std::size_t turn = slot / instance.ready.size();
    if (taken[slot] || costs.first[server] == kForbidden || !may_take(row, server, turn)) continue;
    const double cost = costs.first[server] + static_cast<double>(turn) * costs.step +
                        (turn > 0 && instance.ready[server] != 0 ? costs.penalty : 0);
    if (cost >= least) continue;
    taken[slot] = true;
    least = std::min(least, cost + least_cost(instance, row + 1, taken, may_take));
    taken[slot] = false;
  }
  return least;
}

TEST(TurnAssignment, ItsFirstTurnsBelongToAnOptimumFoundByEnumeration) {
  TurnAssignment assignment;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Instance instance = random_instance(seed);
    assignment.reset(instance.ready, instance.rows.size());
    for (const Instance::Row& row : instance.rows) {
      assignment.add_row(row.first, row.step, row.penalty);
    }
    const auto any = [](std::size_t, std::size_t, std::size_t) { return true; };
    const auto agrees = [&](std::size_t row, std::size_t server, std::size_t turn) {
      for (std::size_t other = 0; other < instance.ready.size(); ++other) {
        if (assignment.first_row(other) == row) return other == server && turn == 0;
      }
      return turn > 0;
    };
    std::vector<bool> taken(instance.ready.size() * instance.rows.size());
    EXPECT_EQ(least_cost(instance, 0, taken, agrees), least_cost(instance, 0, taken, any))
        << "seed " << seed;
  }
}

TEST(TurnAssignment, PastItsBudgetARowTakesItsCheapestFreeTurn) {
  TurnAssignment assignment(1);
  assignment.reset({1, 1, 1}, 4);
  assignment.add_row(std::vector<double>{1, 2, 50}, 100, 0);
  assignment.add_row(std::vector<double>{1, 9, 50}, 100, 0);  // A swap would save 7.
  assignment.add_row(std::vector<double>{1, 9, 50}, 10, 0);
  EXPECT_EQ(assignment.first_row(0), 0U);
  EXPECT_EQ(assignment.first_row(1), 1U);
  EXPECT_FALSE(assignment.first_row(2));
  assignment.add_row(std::vector<double>{1, 9, 50}, 10, 1000);
  EXPECT_EQ(assignment.first_row(2), 3U);
}

}  // namespace
}  // namespace sortie
