#include "audit/comparison.hpp"

#include <algorithm>

#include "io/text.hpp"

namespace sortie::audit {
namespace {

bool is_compared(std::string_view key, bool with_wording) {
  if (key == "elapsed_ms" || key == "work") return false;
  return with_wording || (key != "reason" && key != "warnings" && key != "message");
}

bool agrees(const io::Json& recorded, const io::Json& replayed, bool with_wording) {
  if (recorded.kind() != replayed.kind()) return false;
  switch (recorded.kind()) {
    case io::Json::Kind::kObject:
      return differing_fields(recorded, replayed, with_wording).empty();
    case io::Json::Kind::kArray:
      return std::ranges::equal(
          recorded.items(), replayed.items(),
          [&](const io::Json& a, const io::Json& b) { return agrees(a, b, with_wording); });
    case io::Json::Kind::kNumber:
      return io::parse_number(recorded.text()) == io::parse_number(replayed.text());
    default:
      // As written, since bytes that are not UTF-8 were replaced on their way to the log.
      return recorded.text() == replayed.text() || recorded.one_line() == replayed.one_line();
  }
}

}  // namespace

std::vector<std::string> differing_fields(const io::Json& recorded, const io::Json& replayed,
                                          bool with_wording) {
  std::vector<std::string> fields;
  for (const io::Json& member : recorded.items()) {
    if (is_compared(member.key(), with_wording) &&
        !agrees(member, replayed.member(member.key()), with_wording)) {
      fields.push_back(member.key());
    }
  }
  return fields;
}

}  // namespace sortie::audit
