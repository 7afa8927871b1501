#include "lp/mps/mps_record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "text/text.hpp"

namespace sortie::lp::mps {
namespace {

constexpr double kInfiniteValue = 1e20;
constexpr std::string_view kBlanks = " \t";

constexpr std::array<std::pair<std::string_view, Section>, 10> kHeadings{{
    {"NAME", Section::kName},
    {"OBJSENSE", Section::kObjectiveSense},
    {"OBJSENS", Section::kObjectiveSense},
    {"OBJNAME", Section::kObjectiveName},
    {"ROWS", Section::kRows},
    {"COLUMNS", Section::kColumns},
    {"RHS", Section::kRightHandSides},
    {"RANGES", Section::kRanges},
    {"BOUNDS", Section::kBounds},
    {"ENDATA", Section::kEnd},
}};

constexpr std::array<std::string_view, 12> kOtherHeadings{
    "QUADOBJ", "QMATRIX",    "QSECTION", "QCMATRIX", "CSECTION", "SOS",
    "SETS",    "INDICATORS", "GENCONS",  "PWLOBJ",   "LAZYCONS", "USERCUTS"};

// The start and width of each field of the fixed layout.
constexpr std::array<std::pair<std::size_t, std::size_t>, 6> kFixedFields{
    {{1, 2}, {4, 8}, {14, 8}, {24, 12}, {39, 8}, {49, 12}}};

std::string_view slice(std::string_view line, std::size_t start, std::size_t width) {
  return start < line.size() ? trim(line.substr(start, width)) : std::string_view{};
}

}  // namespace

void RecordReader::fail(std::string message) const { throw Fault{line_, std::move(message)}; }

std::optional<Record> RecordReader::next() {
  while (!rest_.empty()) {
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
    ++line_;
    split_words(line);
    if (word_count_ == 0 || line.front() == '*' || words_[0] == "*") continue;
    const bool heading = take_heading(line);
    if (section_ == Section::kEnd) return std::nullopt;
    if (section_ == Section::kObjectiveSense || section_ == Section::kObjectiveName) {
      // The value may be on the heading's line or the next.
      if (heading && word_count_ == 1) continue;
      return Record{.section = section_, .name = heading ? words_[1] : trim(line)};
    }
    if (heading) continue;
    if (section_ == Section::kName) {
      fail(fmt::format("expected NAME or ROWS, not {}. Is this an MPS file?",
                       in_quotes(trim(line))));
    }
    return layout_ == Layout::kFree ? free_record() : fixed_record(line);
  }
  fail("the file ends without ENDATA. It may have been cut short.");
}

void RecordReader::split_words(std::string_view line) {
  words_ = {};
  for (word_count_ = 0; word_count_ < words_.size(); ++word_count_) {
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(kBlanks)));
    const std::string_view word = line.substr(0, line.find_first_of(kBlanks));
    if (word.empty() || word == "$") return;
    words_.at(word_count_) = word;
    line.remove_prefix(word.size());
  }
}

// Free files need not indent their data, and "RHS" is a common name for a set. So among the data a
// heading is a keyword that stands alone.
bool RecordReader::take_heading(std::string_view line) {
  const bool indented = kBlanks.find(line.front()) != std::string_view::npos;
  const bool in_data = section_ >= Section::kRows;
  if (in_data && indented && word_count_ > 1) return false;
  for (const auto& [keyword, section] : kHeadings) {
    if (!same_keyword(words_[0], keyword)) continue;
    if (in_data && word_count_ > (section == section_ ? 1 : 2)) return false;
    section_ = section;
    return true;
  }
  for (const std::string_view keyword : kOtherHeadings) {
    if (word_count_ <= 2 && same_keyword(words_[0], keyword)) {
      fail(fmt::format("a {} section is not supported. Give a linear program.", keyword));
    }
  }
  if (in_data && !indented && word_count_ == 1) {
    fail(fmt::format("{} is not a section. Use ROWS, COLUMNS, RHS, RANGES, BOUNDS or ENDATA.",
                     in_quotes(words_[0])));
  }
  return false;
}

Record RecordReader::free_record() const {
  if (section_ == Section::kBounds) return free_bound();
  if (section_ == Section::kRows) {
    if (word_count_ != 2) fail("a row needs a type and a name, as in \" L  limit\".");
    return {.section = section_, .code = words_[0], .name = words_[1]};
  }
  const bool named = word_count_ % 2 == 1;
  if (word_count_ < 2 || word_count_ > 5 || (section_ == Section::kColumns && !named)) {
    fail("expected a name and then one or two pairs of a row and a number.");
  }
  const std::size_t first = named ? 1 : 0;
  return {.section = section_,
          .name = named ? words_[0] : std::string_view{},
          .pairs = {{{words_.at(first), words_.at(first + 1)},
                     {words_.at(first + 2), words_.at(first + 3)}}}};
}

// The set's name may be left out, and for some types the number too.
Record RecordReader::free_bound() const {
  if (word_count_ < 2 || word_count_ > 4) {
    fail("a bound needs a type, a set, a column and a number, as in \" UP BOUND x 4\".");
  }
  const auto is_type = [&](std::string_view type) { return same_keyword(words_[0], type); };
  const bool needs_number = !(is_type("FR") || is_type("MI") || is_type("PL") || is_type("BV"));
  const bool named = word_count_ == 4 || (word_count_ == 3 && !needs_number);
  const std::size_t first = named ? 2 : 1;
  return {.section = section_,
          .code = words_[0],
          .name = named ? words_[1] : std::string_view{},
          .pairs = {{{words_.at(first), words_.at(first + 1)}}}};
}

Record RecordReader::fixed_record(std::string_view line) const {
  std::array<std::string_view, kFixedFields.size()> fields;
  std::size_t end = 0;
  for (std::size_t field = 0; field < fields.size(); ++field) {
    const auto [start, width] = kFixedFields.at(field);
    if (!slice(line, end, start - end).empty()) fail("the fields are not in their columns.");
    if (slice(line, start, width).starts_with('$') && (field == 2 || field == 4)) break;
    // A number may run on into the gap after its field.
    const bool is_number = field == 3 || field == 5;
    end = start + width;
    if (is_number && end <= line.size() && line[end - 1] != ' ') {
      end = std::min(line.size(), line.find(' ', end));
      if (field == 3 && end > kFixedFields[4].first) fail("the fields are not in their columns.");
    }
    fields.at(field) = slice(line, start, end - start);
  }
  if (fields[2] == "'MARKER'" && fields[3].empty()) std::swap(fields[3], fields[4]);
  return {section_, fields[0], fields[1], {{{fields[2], fields[3]}, {fields[4], fields[5]}}}};
}

std::optional<double> parse_value(std::string_view text) {
  std::optional<double> value = parse_number(text);
  if (!value) {
    std::string plain(text);
    std::ranges::replace_if(
        plain, [](char letter) { return letter == 'D' || letter == 'd'; }, 'e');
    value = parse_number(plain);
  }
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (value ? std::abs(*value) >= kInfiniteValue
            : same_keyword(text, "inf") || same_keyword(text, "infinity")) {
    return (negative ? -1 : 1) * std::numeric_limits<double>::infinity();
  }
  return value;
}

}  // namespace sortie::lp::mps
