#pragma once

#include <cstddef>
#include <functional>
#include <iterator>
#include <utility>
#include <vector>

namespace sortie {

// The numbers under `count`, in rising order by `is_before`. Equals keep their order.
std::vector<std::size_t> stable_order(
    std::size_t count, const std::function<bool(std::size_t, std::size_t)>& is_before);

// As std::ranges::stable_sort, which adds some 5 KB to the program wherever it is used. This takes
// a few times as long, so it is for lists that are short or seldom sorted.
template <typename Range, typename Less, typename Key = std::identity>
void stably_sort(Range& range, Less less, Key key = {}) {
  const auto first = std::begin(range);
  const auto item = [&](std::size_t i) -> auto& { return first[static_cast<std::ptrdiff_t>(i)]; };
  std::vector<std::size_t> order =
      stable_order(std::size(range), [&](std::size_t a, std::size_t b) {
        return less(std::invoke(key, item(a)), std::invoke(key, item(b)));
      });
  for (std::size_t start = 0; start < order.size(); ++start) {
    std::size_t place = start;
    while (order[place] != start && order[place] != place) {
      std::swap(item(place), item(order[place]));
      place = std::exchange(order[place], place);
    }
    order[place] = place;
  }
}

}  // namespace sortie
