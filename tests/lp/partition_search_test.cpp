#include "lp/partition_search.hpp"

#include <gtest/gtest.h>

#include "model/random.hpp"
#include "support/trials.hpp"

namespace sortie::lp {
namespace {

constexpr std::size_t kRows = 11;

// By dynamic programming over the sets of rows.
double cheapest_by_sets(const std::vector<std::size_t>& sets, const std::vector<double>& costs) {
  std::vector<double> least(std::size_t{1} << kRows, kInfinity);
  least[0] = 0;
  for (std::size_t covered = 0; covered < least.size(); ++covered) {
    for (std::size_t j = 0; j < sets.size() && least[covered] < kInfinity; ++j) {
      if ((covered & sets[j]) != 0) continue;
      least[covered | sets[j]] = std::min(least[covered | sets[j]], least[covered] + costs[j]);
    }
  }
  return least.back();
}

// Costs are small integers, so ties abound. With enough rows that have one free column each, the
// sparse search takes over.
TEST(PartitionSearch, FindsTheCheapestPartitionOrThatNoneIsUnderTheCutoff) {
  std::size_t found = 0;
  for (std::uint64_t seed = 0; seed < test::trials(400U); ++seed) {
    RandomStream random(seed, Purpose::kTest);
    const std::size_t padding = seed % 10 == 0 ? 300 : 0;
    PaddedColumns columns(kRows + padding);
    std::vector<std::size_t> sets;
    std::vector<double> costs;
    for (std::size_t count = 15 + random.below(50); count > 0; --count) {
      std::vector<RowIndex> rows;
      sets.push_back(0);
      for (std::size_t row = random.below(kRows); row < kRows; row += 1 + random.below(5)) {
        rows.emplace_back(row);
        sets.back() |= std::size_t{1} << row;
      }
      columns.add(rows);
      costs.push_back(static_cast<double>(random.below(6)));
    }
    const double expected = cheapest_by_sets(sets, costs);
    for (std::size_t row = kRows; row < kRows + padding; ++row) {
      columns.add(std::array{RowIndex(row)});
      costs.push_back(0);
    }
    constexpr double kCutoff = 12.5;
    const std::optional<double> cheapest = cheapest_partition(columns, costs, kCutoff, {});
    ASSERT_EQ(cheapest.value_or(kCutoff), std::min(expected, kCutoff)) << "seed " << seed;
    found += cheapest ? 1U : 0U;
  }
  EXPECT_GE(found, test::trials(80U));
}

}  // namespace
}  // namespace sortie::lp
