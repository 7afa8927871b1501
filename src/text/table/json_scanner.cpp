#include "text/table/json_scanner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sortie/error.hpp"

namespace sortie {
namespace {

// 0x1E starts each text of a JSON sequence (RFC 7464).
bool is_between_values(char c) {
  return c == ' ' || c == '\n' || c == '\t' || c == ',' || c == '\x1E';
}

}  // namespace

std::optional<char> JsonScanner::peek() {
  while (has_more()) {
    const char c = text_[at_];
    if (c != '/' && c != '`' && !is_between_values(c)) return c;
    ++at_;
    if (c == '/') pass_comment();
    if (c == '`') pass_line();
  }
  return std::nullopt;
}

bool JsonScanner::accept(char c) {
  if (peek() != c) return false;
  ++at_;
  return true;
}

std::optional<std::string> JsonScanner::take_key() {
  if (accept('}')) return std::nullopt;
  std::string key(take_value());
  if (!key.starts_with('"') || !accept(':')) {
    fail("not valid JSON. Each member needs a name in straight double quotes, and a colon");
  }
  return key.substr(1, key.size() - 2);
}

std::string_view JsonScanner::take_value() {
  peek();
  kept_from_ = at_;
  pass();
  const std::size_t from = kept_from_.value_or(0);
  kept_from_.reset();
  return std::string_view(text_).substr(from, at_ - from);
}

void JsonScanner::pass(std::size_t depth) {
  peek();
  do {
    const char c = take();
    if (c == '"') {
      for (char next = take(); next != '"'; next = take()) {
        if (next == '\\') take();
      }
    } else if (c == '{' || c == '[') {
      ++depth;
    } else if (c == '}' || c == ']') {
      if (depth-- == 0) fail("not valid JSON. Look for a missing or extra bracket");
    } else if (c == '/') {
      pass_comment();
    } else if (depth == 0) {
      while (has_more() && !is_between_values(text_[at_]) && text_[at_] != '}' && text_[at_] != ']')
        ++at_;
    }
  } while (depth > 0);
}

void JsonScanner::pass_comment() {
  const char kind = take();
  if (kind != '/' && kind != '*') fail("not valid JSON. Put text in straight double quotes");
  if (kind == '/') return pass_line();
  for (char last = 0, c = take(); last != '*' || c != '/'; c = take()) last = c;
}

void JsonScanner::pass_line() {
  while (has_more() && take() != '\n') {
  }
}

char JsonScanner::take() {
  if (!has_more()) fail("the JSON stops before its end. Check that it was written in full");
  return text_[at_++];
}

bool JsonScanner::read_more() {
  const std::size_t done = kept_from_.value_or(at_);
  if (at_ - done > kMostValueBytes) {
    fail(
        fmt::format("a record is larger than the limit of {} MB. Look for a missing bracket or "
                    "quote, or simplify its geometry",
                    kMostValueBytes >> 20U));
  }
  lines_dropped_ +=
      static_cast<std::size_t>(std::ranges::count(std::string_view(text_).substr(0, done), '\n'));
  text_.erase(0, done);
  dropped_ += done;
  at_ -= done;
  if (kept_from_) kept_from_ = 0;
  while (at_ == text_.size() && *input_) {
    const std::string piece = read_piece(*input_);
    decoder_.decode(piece, !*input_, text_);
  }
  return at_ < text_.size();
}

void JsonScanner::fail(std::string_view problem) const {
  const auto lines = std::ranges::count(std::string_view(text_).substr(0, at_), '\n');
  const std::string place =
      fmt::format("line {}", lines_dropped_ + static_cast<std::size_t>(lines) + 1);
  throw InputError(fmt::format("{}: {}: {}", source_name_, place, problem), place);
}

}  // namespace sortie
