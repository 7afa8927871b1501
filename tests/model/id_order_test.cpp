#include "model/id_order.hpp"

#include <gtest/gtest.h>

#include <array>

#include "support/town.hpp"

namespace sortie::test {
namespace {

TEST(IdOrder, CountsDigitsAsNumbersAndTiesNoTwoIds) {
  const std::array ids{"",   "-1",  "02",   "2",   "10",
                       "A",  "M-9", "M-10", "U",   "U01",
                       "U1", "U1a", "U2",   "U10", "U99999999999999999999999",
                       "Ua", "u1",  "Å"};
  for (std::size_t a = 0; a < ids.size(); ++a) {
    for (std::size_t b = 0; b < ids.size(); ++b)
      EXPECT_EQ(id_before(ids[a], ids[b]), a < b) << ids[a] << " " << ids[b];
  }
}

TEST(IdOrder, SortingKeepsTheEventOnItsUnit) {
  Town town;
  town.add_unit(Town::kBls, town.add_station(at(0)));
  town.state.units[town.add_free_unit(Town::kAls, at(1))].id = "A7";
  sort_by_id(town.state);
  EXPECT_EQ(town.state.units.front().id, "A7");
  EXPECT_EQ(std::get<UnitFreeEvent>(town.state.event).unit, UnitIndex(0));
}

}  // namespace
}  // namespace sortie::test
