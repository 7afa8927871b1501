#include "lp/problem.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace sortie::lp {
namespace {

TEST(Problem, KeepsEachColumnsEntriesApart) {
  Problem problem;
  const RowIndex first = problem.add_row({1, 1});
  const RowIndex second = problem.add_row({0, 4});
  const ColumnIndex both = problem.add_column(1, {}, std::vector<Entry>{{first, 2}, {second, 3}});
  const ColumnIndex none = problem.add_column(1, {}, {});
  const ColumnIndex one = problem.add_column(1, {}, std::vector<Entry>{{second, 5}});

  EXPECT_EQ(problem.entries(both).size(), 2U);
  EXPECT_TRUE(problem.entries(none).empty());
  ASSERT_EQ(problem.entries(one).size(), 1U);
  EXPECT_EQ(problem.entries(one)[0].value, 5);
}

}  // namespace
}  // namespace sortie::lp
