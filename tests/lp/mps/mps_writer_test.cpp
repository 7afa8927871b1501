#include "lp/mps/mps_writer.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <sstream>
#include <vector>

#include "lp/mps/mps_reader.hpp"
#include "oracle/coin.hpp"
#include "text/file.hpp"

namespace sortie::lp {
namespace {

// Every kind of bounds, on rows and on continuous and integer columns.
Problem every_mps_feature() {
  const std::vector<Bounds> kinds{{0, kInfinity},  {2, 2},           {-3, 4.5},      {-7, -1},
                                  {-kInfinity, 6}, {-kInfinity, -2}, {1, kInfinity}, {0, 1}};
  Problem problem;
  problem.set_offset(0.25);
  for (const Bounds bounds : kinds) problem.add_row(bounds);
  for (const bool integer : {false, true}) {
    for (const RowIndex row : problem.rows()) {
      const ColumnIndex column =
          problem.add_column(0.1, kinds[row.value()], std::vector<Entry>{{row, 1.0 / 3}});
      if (integer) problem.set_integer(column);
    }
    problem.add_column(0, {-kInfinity, kInfinity}, {});
  }
  return problem;
}

// All the numbers of a program, in one list.
std::vector<double> mps_numbers(const Problem& problem) {
  std::vector<double> numbers{problem.offset()};
  for (const RowIndex row : problem.rows()) {
    numbers.insert(numbers.end(), {problem.bounds(row).lower, problem.bounds(row).upper});
  }
  for (const ColumnIndex column : problem.columns()) {
    numbers.insert(numbers.end(), {problem.bounds(column).lower, problem.bounds(column).upper,
                                   problem.cost(column), problem.is_integer(column) ? 1.0 : 0.0});
    for (const auto& [row, value] : problem.entries(column)) {
      numbers.insert(numbers.end(), {static_cast<double>(row.value()), value});
    }
  }
  return numbers;
}

std::string mps_text(const Problem& problem) {
  std::ostringstream out;
  write_mps(out, problem, "two words");
  return out.str();
}

TEST(MpsWriter, OurReaderGetsBackExactlyWhatWasWritten) {
  const Problem problem = every_mps_feature();
  EXPECT_EQ(mps_numbers(read_mps(mps_text(problem), "test.mps").problem), mps_numbers(problem));
}

TEST(MpsWriter, CoinsReaderUnderstandsTheSameProgram) {
  const Problem problem = every_mps_feature();
  const std::filesystem::path file = "mps_writer_test.mps";
  write_file(file, mps_text(problem));
  const std::vector<double> read = mps_numbers(test::read_with_coin(file));
  std::filesystem::remove(file);
  const std::vector<double> written = mps_numbers(problem);
  ASSERT_EQ(read.size(), written.size());
  for (std::size_t i = 0; i < read.size(); ++i) EXPECT_DOUBLE_EQ(read[i], written[i]) << i;
}

}  // namespace
}  // namespace sortie::lp
