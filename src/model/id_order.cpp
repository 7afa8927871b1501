#include "model/id_order.hpp"

#include <algorithm>
#include <utility>

#include "base/stable_sort.hpp"

namespace sortie {
namespace {

// Removes a character, or a whole number, and returns what to compare it by. Numbers sort where
// the digits do, and among themselves by length first.
std::pair<std::size_t, std::string_view> take_token(std::string_view& id) {
  constexpr std::size_t kLongestNumber = 1U << 16U;
  const std::size_t digits = std::min(id.find_first_not_of("0123456789"), id.size());
  std::string_view token = id.substr(0, std::max<std::size_t>(digits, 1));
  id.remove_prefix(token.size());
  if (digits == 0) return {kLongestNumber * static_cast<unsigned char>(token.front()), {}};
  token.remove_prefix(std::min(token.find_first_not_of('0'), token.size()));
  return {kLongestNumber * std::size_t{'0'} + token.size(), token};
}

// Keeps `subject`, if there is one, pointing at the same item.
template <typename I, typename Item>
void sort_items(IndexedVector<I, Item>& items, I* subject) {
  const std::string id = subject != nullptr ? items[*subject].id : "";
  stably_sort(items, id_before, &Item::id);
  if (subject == nullptr) return;
  *subject = I(static_cast<std::size_t>(std::ranges::find(items, id, &Item::id) - items.begin()));
}

}  // namespace

bool id_before(std::string_view a, std::string_view b) {
  std::string_view rest_of_a = a;
  std::string_view rest_of_b = b;
  while (!rest_of_a.empty() && !rest_of_b.empty()) {
    const auto first = take_token(rest_of_a);
    const auto second = take_token(rest_of_b);
    if (first != second) return first < second;
  }
  // U01 and U1 are different ids, and must not tie.
  return rest_of_a.empty() && rest_of_b.empty() ? a < b : rest_of_a.empty();
}

void sort_by_id(State& state) {
  auto* release = std::get_if<UnitFreeEvent>(&state.event);
  auto* arrival = std::get_if<CallEvent>(&state.event);
  sort_items(state.units, release != nullptr ? &release->unit : nullptr);
  sort_items(state.calls, arrival != nullptr ? &arrival->call : nullptr);
}

}  // namespace sortie
