#include "lp/mps/mps_reader.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "lp/simplex.hpp"
#include "sortie/error.hpp"
#include "support/paths.hpp"
#include "text/file.hpp"
#include "text/limits.hpp"

namespace sortie::lp {
namespace {

using testing::FieldsAre;
using testing::HasSubstr;

std::string mps_fixture(const std::string& name) {
  return read_file(test::source_path("fixtures/lp/" + name), limits::kMpsBytes);
}

double mps_optimum(const std::string& text) {
  Simplex simplex(read_mps(text, "test.mps").problem);
  EXPECT_EQ(simplex.solve(), Status::kOptimal);
  return simplex.objective();
}

// A row r of the given type and a column x, with `rest` from line 7 on.
std::string small_mps(const std::string& rest, const std::string& type = "L") {
  return "NAME small\nROWS\n N cost\n " + type + " r\nCOLUMNS\n x cost 1 r 2\n" + rest + "ENDATA\n";
}

Bounds mps_column_bounds(const std::string& lines) {
  return read_mps(small_mps("BOUNDS\n" + lines), "test.mps").problem.bounds(ColumnIndex(0));
}

Bounds mps_ranged_row(const std::string& type, const std::string& range) {
  const std::string text = small_mps("RHS\n b r 10\nRANGES\n g r " + range + "\n", type);
  return read_mps(text, "test.mps").problem.bounds(RowIndex(0));
}

std::string mps_error(const std::string& text) {
  try {
    read_mps(text, "test.mps");
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::string mps_replacing(const std::string& text, char old, const std::string& replacement) {
  std::string result;
  for (const char letter : text) result += letter == old ? replacement : std::string(1, letter);
  return result;
}

TEST(MpsReader, ReadsTheFreeLayoutWithAnObjectiveConstant) {
  EXPECT_NEAR(mps_optimum(mps_fixture("shifts.mps")), 262.5, 1e-9);
}

TEST(MpsReader, ReadsTheFixedLayoutWithSpacesInNames) {
  const std::string text = mps_fixture("fixed.mps");
  EXPECT_NEAR(mps_optimum(text), -11, 1e-9);
  EXPECT_EQ(read_mps(text, "test.mps").column_names.back(), "FUEL B");
}

TEST(MpsReader, TakesAByteOrderMarkWindowsLineEndsAndTabs) {
  const std::string text = mps_replacing(mps_fixture("shifts.mps"), '\n', " \r\n\r\n");
  EXPECT_NEAR(mps_optimum("\xEF\xBB\xBF" + mps_replacing(text, ' ', "\t")), 262.5, 1e-9);
}

TEST(MpsReader, TakesUnindentedDataAndASetNamedRhs) {
  EXPECT_EQ(mps_optimum("ROWS\nN c\nG r\nCOLUMNS\nx c 1 r 2\nRHS\nRHS r 1D1\nENDATA"), 5);
}

TEST(MpsReader, SetNamesMayBeLeftOut) {
  EXPECT_EQ(mps_optimum(small_mps("RHS\n r 8\n", "G")), 4);
  EXPECT_THAT(mps_column_bounds(" UP x 4\n MI x\n"), FieldsAre(-kInfinity, 4));
}

TEST(MpsReader, ARangeExtendsARowByItsType) {
  EXPECT_THAT(mps_ranged_row("L", "-3"), FieldsAre(7, 10));
  EXPECT_THAT(mps_ranged_row("G", "-3"), FieldsAre(10, 13));
  EXPECT_THAT(mps_ranged_row("E", "3"), FieldsAre(10, 13));
  EXPECT_THAT(mps_ranged_row("E", "-3"), FieldsAre(7, 10));
}

TEST(MpsReader, KnowsEveryBoundType) {
  EXPECT_THAT(mps_column_bounds(" LO b x -2\n UP b x 4\n"), FieldsAre(-2, 4));
  EXPECT_THAT(mps_column_bounds(" LI b x -2\n UI b x 4\n"), FieldsAre(-2, 4));
  EXPECT_THAT(mps_column_bounds(" FX b x 3\n"), FieldsAre(3, 3));
  EXPECT_THAT(mps_column_bounds(" FR b x\n"), FieldsAre(-kInfinity, kInfinity));
  EXPECT_THAT(mps_column_bounds(" MI b x\n"), FieldsAre(-kInfinity, kInfinity));
  EXPECT_THAT(mps_column_bounds(" UP b x 4\n PL b x\n"), FieldsAre(0, kInfinity));
  EXPECT_THAT(mps_column_bounds(" BV b x\n"), FieldsAre(0, 1));
  EXPECT_THAT(mps_column_bounds(" LO b x -Inf\n UP b x 1e30\n"), FieldsAre(-kInfinity, kInfinity));
}

TEST(MpsReader, ANegativeUpperBoundFreesOnlyAnUnstatedLowerBound) {
  EXPECT_THAT(mps_column_bounds(" UP b x -1\n"), FieldsAre(-kInfinity, -1));
  EXPECT_THAT(mps_column_bounds(" UP b x -1\n LO b x -5\n"), FieldsAre(-5, -1));
}

TEST(MpsReader, MaximisingNegatesTheObjective) {
  for (const std::string sense : {"OBJSENSE\n    MAX\n", "OBJSENSE MAXIMIZE\n"}) {
    const std::string text = sense + small_mps("RHS\n b r 6 cost -1\n");
    EXPECT_TRUE(read_mps(text, "test.mps").maximise);
    EXPECT_EQ(mps_optimum(text), -4);
  }
}

TEST(MpsReader, TheObjectiveIsTheFirstNRowOrTheNamedOne) {
  const Problem first = read_mps(small_mps("", "N"), "test.mps").problem;
  EXPECT_EQ(first.row_count(), 0U);
  EXPECT_EQ(first.cost(ColumnIndex(0)), 1);
  const Problem named = read_mps("OBJNAME r\n" + small_mps("", "N"), "test.mps").problem;
  EXPECT_EQ(named.cost(ColumnIndex(0)), 2);
}

TEST(MpsReader, MarkedColumnsAreBinaryUnlessBounded) {
  const std::string columns = " m 'MARKER' 'INTORG'\n y r 1\n m 'MARKER' 'INTEND'\n z r 1\n";
  const Problem problem = read_mps(small_mps(columns), "test.mps").problem;
  EXPECT_TRUE(problem.is_integer(ColumnIndex(1)));
  EXPECT_THAT(problem.bounds(ColumnIndex(1)), FieldsAre(0, 1));
  EXPECT_FALSE(problem.is_integer(ColumnIndex(2)));
}

TEST(MpsReader, AColumnsLinesNeedNotBeTogether) {
  const Problem problem = read_mps(small_mps(" y r 1\n z r 1\n y cost 7\n"), "test.mps").problem;
  EXPECT_EQ(problem.column_count(), 3U);
  EXPECT_EQ(problem.cost(ColumnIndex(1)), 7);
}

TEST(MpsReader, UsesTheFirstSetAndWarnsOfOthers) {
  const MpsModel model = read_mps(small_mps("RHS\n one r 1\n two r 2\n"), "test.mps");
  EXPECT_EQ(model.problem.bounds(RowIndex(0)).upper, 1);
  EXPECT_THAT(model.warnings, testing::ElementsAre(HasSubstr("two")));
}

TEST(MpsReader, ErrorsNameTheFileTheLineAndTheCause) {
  const auto says = [](const std::string& line, const std::string& cause) {
    return testing::AllOf(HasSubstr("test.mps, line " + line + ":"), HasSubstr(cause));
  };
  EXPECT_THAT(mps_error(small_mps(" y nowhere 1\n")), says("7", "nowhere"));
  EXPECT_THAT(mps_error(small_mps(" y r 1,5\n")), says("7", "1,5"));
  EXPECT_THAT(mps_error(small_mps(" y r nan\n")), says("7", "nan"));
  EXPECT_THAT(mps_error(small_mps(" y r 1e300\n")), says("7", "too large"));
  EXPECT_THAT(mps_error(small_mps(" x r 3\n")), says("7", "already"));
  EXPECT_THAT(mps_error(small_mps("BOUNDS\n SC b x 3\n")), says("8", "SC"));
  EXPECT_THAT(mps_error(small_mps("QUADOBJ\n x x 1\n")), says("7", "linear"));
  EXPECT_THAT(mps_error(small_mps("", "Q")), says("4", "row type"));
  EXPECT_THAT(mps_error("ROWS\n N cost\n"), says("2", "ENDATA"));
  EXPECT_THAT(mps_error("Minimize\n x + y\n"), says("1", "MPS"));
}

TEST(MpsReader, AnErrorInAFixedFileIsNotBlamedOnItsSpacedNames) {
  std::string text = mps_fixture("fixed.mps");
  text.replace(text.rfind("FUEL B"), 6, "FUEL C");
  EXPECT_THAT(mps_error(text), HasSubstr("FUEL C"));
}

TEST(MpsReader, RefusesEmptyAndCompressedFiles) {
  EXPECT_THAT(mps_error("\n"), HasSubstr("empty"));
  EXPECT_THAT(mps_error("\x1f\x8b\x08"), HasSubstr("gunzip"));
}

}  // namespace
}  // namespace sortie::lp
