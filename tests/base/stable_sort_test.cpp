#include "base/stable_sort.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace sortie {
namespace {

TEST(StablySort, AgreesWithTheStandardLibrary) {
  using Item = std::pair<std::size_t, std::size_t>;
  for (std::size_t size = 0; size < 60; ++size) {
    std::minstd_rand random(size + 1);
    std::vector<Item> items;
    while (items.size() < size) items.emplace_back(random() % 7, items.size());
    std::vector<Item> expected = items;
    std::ranges::stable_sort(expected, std::greater(), &Item::first);
    stably_sort(items, std::greater(), &Item::first);
    ASSERT_EQ(items, expected);
  }
}

}  // namespace
}  // namespace sortie
