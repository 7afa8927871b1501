#include "audit/comparison.hpp"

#include <algorithm>
#include <array>

#include "text/text.hpp"

namespace sortie::audit {
namespace {

bool is_compared(std::string_view key, bool with_wording) {
  if (key == "elapsed_ms" || key == "work") return false;
  // The account of the waiting calls explains the orders, and is none itself.
  constexpr std::array<std::string_view, 5> kWording{"reason", "reasons", "waiting", "warnings",
                                                     "message"};
  return with_wording || std::ranges::count(kWording, key) == 0;
}

bool agrees(const Json& recorded, const Json& replayed, bool with_wording) {
  if (recorded.kind() != replayed.kind()) return false;
  switch (recorded.kind()) {
    case Json::Kind::kObject:
      return differing_fields(recorded, replayed, with_wording).empty();
    case Json::Kind::kArray:
      return std::ranges::equal(
          recorded.items(), replayed.items(),
          [&](const Json& a, const Json& b) { return agrees(a, b, with_wording); });
    case Json::Kind::kNumber:
      return parse_number(recorded.text()) == parse_number(replayed.text());
    default:
      // As written, since bytes that are not UTF-8 were replaced on their way to the log.
      return recorded.text() == replayed.text() || recorded.one_line() == replayed.one_line();
  }
}

}  // namespace

std::vector<std::string> differing_fields(const Json& recorded, const Json& replayed,
                                          bool with_wording) {
  std::vector<std::string> fields;
  for (const Json& member : recorded.items()) {
    if (is_compared(member.key(), with_wording) &&
        !agrees(member, replayed.member(member.key()), with_wording)) {
      fields.push_back(member.key());
    }
  }
  // Other new fields only say more, but with one of these an order is another order.
  for (const char* key : {"need", "from_call", "replaces"}) {
    if (recorded.member(key).kind() == Json::Kind::kNull &&
        replayed.member(key).kind() != Json::Kind::kNull)
      fields.emplace_back(key);
  }
  return fields;
}

}  // namespace sortie::audit
