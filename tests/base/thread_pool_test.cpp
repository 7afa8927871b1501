#include "base/thread_pool.hpp"

#include <gtest/gtest.h>

#include <stdexcept>

namespace sortie {
namespace {

TEST(ThreadPool, RunsEachIterationOnceInLoopAfterLoop) {
  ThreadPool pool(4);
  std::vector<int> visits(7, 0);
  for (int loop = 0; loop < 300; ++loop) pool.for_each(visits.size(), [&](auto i) { ++visits[i]; });
  EXPECT_EQ(visits, std::vector<int>(7, 300));
}

TEST(ThreadPool, PassesOnAnExceptionAndStaysUsable) {
  ThreadPool pool(3);
  const auto fail_at_five = [](std::size_t i) {
    if (i == 5) throw std::out_of_range("five");
  };
  EXPECT_THROW(pool.for_each(100, fail_at_five), std::out_of_range);
  std::atomic<std::size_t> sum = 0;
  pool.for_each(5, [&](std::size_t i) { sum += i; });
  EXPECT_EQ(sum, 10U);
}

}  // namespace
}  // namespace sortie
