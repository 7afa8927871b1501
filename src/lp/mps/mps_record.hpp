#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// The lines of an MPS file, cut into fields.
namespace sortie::lp::mps {

enum class Layout : std::uint8_t { kFree, kFixed };

enum class Section : std::uint8_t {
  kName,
  kObjectiveSense,
  kObjectiveName,
  kRows,
  kColumns,
  kRightHandSides,
  kRanges,
  kBounds,
  kEnd,
};

// What is wrong with a line. The reader adds the file's name.
struct Fault {
  std::size_t line = 0;
  std::string message;
};

// A data line. A field that it leaves out is empty.
struct Record {
  struct Pair {
    std::string_view name;
    std::string_view number;
  };

  Section section = Section::kName;
  std::string_view code;  // The type of a row or bound.
  std::string_view name;  // Of a row, a column or a set, or the objective's sense or name.
  std::array<Pair, 2> pairs;
};

// Hands out the data lines of decoded text, and follows the section headings. Throws Fault.
class RecordReader {
 public:
  RecordReader(std::string_view text, Layout layout) : rest_(text), layout_(layout) {}

  // Empty at ENDATA.
  std::optional<Record> next();

  [[nodiscard]] std::size_t line() const { return line_; }
  [[noreturn]] void fail(std::string message) const;

 private:
  bool take_heading(std::string_view line);
  void split_words(std::string_view line);
  [[nodiscard]] Record free_record() const;
  [[nodiscard]] Record free_bound() const;
  [[nodiscard]] Record fixed_record(std::string_view line) const;

  std::string_view rest_;
  Layout layout_;
  Section section_ = Section::kName;
  std::size_t line_ = 0;
  std::array<std::string_view, 6> words_;  // One more than any line may have.
  std::size_t word_count_ = 0;
};

// Any spelling of a number that MPS files use, Fortran's 1D3 and "inf" included. A magnitude of
// 1e20 or more is infinite.
std::optional<double> parse_value(std::string_view text);

}  // namespace sortie::lp::mps
