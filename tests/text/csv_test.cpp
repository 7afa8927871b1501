#include <gmock/gmock.h>

#include <sstream>

#include "formats/samples.hpp"
#include "text/csv_reader.hpp"
#include "text/csv_writer.hpp"

namespace sortie {
namespace {

using test::error_of;
using testing::HasSubstr;
using NamedValues = std::vector<std::pair<std::string, std::optional<double>>>;

NamedValues read_table(const std::string& text) {
  std::istringstream input(text);
  const std::vector<std::string> names{"name", "value"};
  CsvReader csv(input, "table.csv", names);
  NamedValues rows;
  while (csv.next_row()) {
    rows.emplace_back(csv.cell(csv.find_column("name").value()),
                      csv.number(csv.find_column("value").value()));
  }
  return rows;
}

TEST(CsvReader, ReadsATableHoweverItWasSaved) {
  for (const char* text : {
           "name,value\na,1.5\nb,2\n",
           "name,value\r\na,1.5\r\nb,2",
           "sep=;\nName;Value\na;1,5\nb;2\n",
           "value\tname\n1.5\ta\n2\tb\n",
           "Rates, by name, for March\n\n name , value ,\n,,\n\"a\", \"1,5\"\nname,value\nb,2,\n\n",
           "The \"best\" rates\nname|value\na|1.5\nb|2\n",
       }) {
    EXPECT_EQ(read_table(text), (NamedValues{{"a", 1.5}, {"b", 2}})) << text;
  }
}

TEST(CsvReader, ACommaThatMayGroupThousandsIsNotGuessedAt) {
  EXPECT_EQ(read_table("name,value\na,\"1,234\"\nb,\"0,234\"\n"),
            (NamedValues{{"a", std::nullopt}, {"b", 0.234}}));
}

TEST(CsvReader, AnUnclosedQuoteNamesItsLine) {
  EXPECT_THAT(error_of([] { read_table("name,value\n\"a\nb\",1\n\"c,2\nd,3\n"); }).what(),
              HasSubstr("table.csv: line 4: a quote"));
}

TEST(CsvReader, AnEndlessRowIsRefused) {
  EXPECT_THAT(error_of([] { read_table("name,value\n" + std::string(2'000'000, 'x')); }).what(),
              HasSubstr("limit of 1 MB"));
}

TEST(CsvReader, AWorkbookIsRecognised) {
  EXPECT_THAT(error_of([] { read_table("PK\x03\x04 and so on"); }).what(), HasSubstr("as CSV"));
}

TEST(CsvWriter, AwkwardCellsReadBackAcrossManyPieces) {
  CsvWriter writer;
  writer.text("name").text("value").end_row();
  NamedValues rows;
  for (int i = 0; i < 12'000; ++i) {
    rows.emplace_back("\"\xC3\xA9\",\n;" + std::to_string(i), -i / 7.0);
    writer.text(rows.back().first).number(*rows.back().second).end_row();
  }
  EXPECT_TRUE(read_table(writer.content()) == rows);
}

TEST(CsvWriter, DefusesFormulasButNotNegativeNumbers) {
  CsvWriter writer;
  writer.text("=1+1").text(" @A1").text("-2").number(-2).end_row();
  EXPECT_EQ(writer.content(), "'=1+1,' @A1,'-2,-2\n");
}

}  // namespace
}  // namespace sortie
