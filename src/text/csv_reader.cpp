#include "text/csv_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <utility>

#include "sortie/error.hpp"
#include "text/file.hpp"
#include "text/limits.hpp"
#include "text/text.hpp"

namespace sortie {
namespace {

constexpr std::size_t kMostTitleRows = 30;

// Such as "1,234", which is either a little over one or over a thousand.
bool may_group_thousands(std::string_view number, std::size_t comma) {
  return number.size() - comma == 4 && comma > 0 && comma <= 4 && !number.starts_with('0') &&
         !number.starts_with("-0");
}

// Such as "1,121.7" or "1.121,7", where `mark` groups the thousands and the other ends them.
std::optional<double> parse_grouped(std::string_view text, char mark) {
  std::string plain(text);
  const std::size_t end = plain.find(mark == ',' ? '.' : ',');
  for (std::size_t at = end; at > 4 && plain[at - 4] == mark; at -= 4) plain.erase(at - 4, 1);
  return parse_decimal(plain);
}

// Such as "1 121,7", with some kind of space after the thousands.
std::optional<double> parse_spaced(std::string_view text, std::string_view space) {
  const std::size_t at = text.find(space);
  if (at == 0 || at > 3 || !std::ranges::all_of(text.substr(0, at), is_digit)) return std::nullopt;
  const std::string_view rest = text.substr(at + space.size());
  if (std::min(rest.find_first_of(".,"), rest.size()) != 3) return std::nullopt;
  return parse_decimal(std::string(text.substr(0, at)).append(rest));
}

}  // namespace

CsvReader::CsvReader(std::istream& input, std::string source_name,
                     std::span<const std::string> expected, std::size_t max_bytes)
    : CsvReader(
          input, std::move(source_name),
          [&](std::span<const std::string_view> cells) {
            return static_cast<std::size_t>(std::ranges::count_if(expected, [&](const auto& name) {
              return std::ranges::any_of(cells,
                                         [&](auto cell) { return same_keyword(cell, name); });
            }));
          },
          max_bytes) {}

CsvReader::CsvReader(std::istream& input, std::string source_name, const HeaderScore& likeness,
                     std::size_t max_bytes)
    : input_(input), source_name_(std::move(source_name)), max_bytes_(max_bytes) {
  read_piece();
  if (text_.starts_with("PK\x03\x04") || text_.find('\0') < 16) {
    fail("this is not text. If it is a workbook, save the sheet as CSV");
  }
  // The header of a wide matrix may be longer than a piece.
  while (text_.find('\n') == std::string::npos && text_.size() <= limits::kCsvRowBytes)
    read_piece();
  find_header(likeness);
}

std::optional<std::size_t> CsvReader::find_column(std::string_view name) const {
  for (std::size_t column = 0; column < header_.size(); ++column) {
    if (same_keyword(header_[column], name)) return column;
  }
  return std::nullopt;
}

bool CsvReader::next_row() {
  while (read_row()) {
    const bool is_header = std::equal(cells_.begin(), cells_.end(), header_.begin(), header_.end());
    const bool is_fence = cells_.size() == 1 && cells_.front() == "```";
    if (!cells_.empty() && !is_header && !is_fence) return true;
  }
  return false;
}

std::optional<double> CsvReader::number(std::size_t column) const {
  const std::string_view text = cell(column);
  if (const std::optional<double> value = parse_number(text)) return value;
  for (const std::string_view space : {" ", "\u00A0", "\u202F"}) {
    if (const std::optional<double> value = parse_spaced(text, space)) return value;
  }
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return std::nullopt;
  if (const std::size_t point = text.find('.'); point != std::string_view::npos) {
    return parse_grouped(text, comma < point ? ',' : '.');
  }
  // Semicolons come from the places that write decimal commas.
  if (separator_ != ';' && may_group_thousands(text, comma)) return std::nullopt;
  return parse_decimal(text);
}

std::optional<std::string> CsvReader::encoding_doubt() const {
  if (!decoder_.has_guessed()) return std::nullopt;
  return fmt::format(
      "{} is not UTF-8, and is read as Windows-1252. If names look wrong, save it as UTF-8.",
      printable(source_name_));
}

void CsvReader::fail(std::string_view problem) const {
  throw InputError(fmt::format("{}: line {}: {}", source_name_, line_, problem),
                   fmt::format("line {}", line_));
}

void CsvReader::read_piece() {
  constexpr std::streamsize kPiece = 1 << 16;
  text_.erase(0, std::exchange(position_, 0));
  std::string bytes(kPiece, '\0');
  input_.read(bytes.data(), kPiece);
  if (input_.bad()) fail("reading failed part way");
  bytes.resize(static_cast<std::size_t>(input_.gcount()));
  bytes_read_ += bytes.size();
  check_size(bytes_read_, max_bytes_, source_name_);
  exhausted_ = !input_;
  decoder_.decode(bytes, exhausted_, text_);
  if (exhausted_ && !text_.ends_with('\n')) text_ += '\n';
}

// Tries each separator on the first rows. A "sep=" line needs no reading: it loses like any title.
void CsvReader::find_header(const HeaderScore& likeness) {
  const auto restart = [&](char separator) {
    separator_ = separator;
    position_ = 0;
    next_line_ = 1;
  };
  std::pair<std::size_t, std::size_t> best_score{0, 0};
  std::pair<char, std::size_t> best{',', 0};
  for (const char separator : {',', ';', '\t', '|', '^', '~'}) {
    restart(separator);
    for (std::size_t row = 0; row < kMostTitleRows && split_row(); ++row) {
      const std::pair score(likeness(cells_), cells_.size());
      if (score <= best_score) continue;
      best_score = score;
      best = {separator, row};
    }
  }
  restart(best.first);
  for (std::size_t row = 0; row <= best.second; ++row) read_row();
  header_.assign(cells_.begin(), cells_.end());
}

bool CsvReader::read_row() {
  while (!split_row()) {
    line_ = next_line_;
    if (exhausted_ && position_ == text_.size()) return false;
    if (exhausted_) fail("a quote is opened and never closed. Close it or remove it");
    if (text_.size() - position_ > limits::kCsvRowBytes) {
      fail("the row is longer than the limit of 1 MB. Look for a quote that is never closed");
    }
    read_piece();
  }
  return true;
}

// False, with the position unchanged, if the text so far holds no whole row.
namespace {

// The first separator or line feed from `at` on, or the end. It passes over eight bytes at a time.
inline std::size_t cell_end(std::string_view text, std::size_t at, char separator) {
  constexpr std::uint64_t kOnes = 0x0101010101010101;
  const auto zero_bytes = [](std::uint64_t word) { return (word - kOnes) & ~word & (kOnes << 7U); };
  for (std::uint64_t word = 0;
       std::endian::native == std::endian::little && at + sizeof word <= text.size();
       at += sizeof word) {
    std::memcpy(&word, &text[at], sizeof word);
    const std::uint64_t ends = zero_bytes(word ^ (kOnes * static_cast<unsigned char>(separator))) |
                               zero_bytes(word ^ (kOnes * '\n'));
    if (ends != 0) return at + static_cast<std::size_t>(std::countr_zero(ends)) / 8;
  }
  while (at < text.size() && text[at] != separator && text[at] != '\n') ++at;
  return at;
}

}  // namespace

bool CsvReader::split_row() {
  cells_.clear();
  unescaped_.clear();
  const std::string_view text = text_;
  const char separator = separator_;
  bool has_quotes = false;
  for (std::size_t at = position_; at < text.size(); ++at) {
    while (at < text.size() && text[at] == ' ') ++at;
    const std::size_t start = at;
    const bool is_quoted = at < text.size() && text[at] == '"';
    if (is_quoted) at = split_quoted(at);
    const std::size_t rest = at;
    at = cell_end(text, at, separator);
    if (at >= text.size()) break;
    if (is_quoted && !trim(text.substr(rest, at - rest)).empty()) {
      cells_.back() = trim(text.substr(start, at - start));
    }
    if (!is_quoted) cells_.push_back(trim(text.substr(start, at - start)));
    has_quotes = has_quotes || is_quoted;
    if (text[at] == separator) continue;

    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
    const std::string_view row = text.substr(position_, at + 1 - position_);
    line_ = next_line_;
    next_line_ +=
        has_quotes ? static_cast<std::size_t>(std::count(row.begin(), row.end(), '\n')) : 1;
    position_ = at + 1;
    return true;
  }
  cells_.clear();
  return false;
}

// Adds the cell that opens at `quote`, and returns the position after its closing quote.
std::size_t CsvReader::split_quoted(std::size_t quote) {
  const std::string_view text = text_;
  std::size_t close = text.find('"', quote + 1);
  bool has_doubles = false;
  for (; close < text.size() - 1 && text[close + 1] == '"'; has_doubles = true) {
    close = text.find('"', close + 2);
  }
  if (close == std::string_view::npos) return text.size();
  std::string_view content = text.substr(quote + 1, close - quote - 1);
  if (has_doubles) {
    // With room for the whole text, earlier cells of the row never move.
    if (unescaped_.capacity() < text.size()) unescaped_.reserve(text.size());
    const std::size_t start = unescaped_.size();
    for (std::size_t i = 0; i < content.size(); i += content[i] == '"' ? 2U : 1U) {
      unescaped_ += content[i];
    }
    content = std::string_view(unescaped_).substr(start);
  }
  cells_.push_back(trim(content));
  return close + 1;
}

}  // namespace sortie
