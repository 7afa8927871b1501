#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <vector>

namespace sortie::lp {

// Rows or columns grouped by their number of entries, with constant-time moves between groups.
template <typename I>
class CountBuckets {
 public:
  void reset(std::size_t members, std::size_t largest_count) {
    members_ = members;
    next_.resize(members + largest_count + 1);
    previous_.resize(next_.size());
    std::iota(next_.begin(), next_.end(), 0U);
    std::iota(previous_.begin(), previous_.end(), 0U);
  }

  // Files a member under `count`, wherever it was.
  void file(I member, std::size_t count) {
    remove(member);
    const auto node = static_cast<std::uint32_t>(member.value());
    const auto head = static_cast<std::uint32_t>(members_ + count);
    next_[node] = next_[head];
    previous_[node] = head;
    previous_[next_[head]] = node;
    next_[head] = node;
  }

  void remove(I member) {
    const auto node = static_cast<std::uint32_t>(member.value());
    next_[previous_[node]] = next_[node];
    previous_[next_[node]] = previous_[node];
    next_[node] = previous_[node] = node;
  }

  [[nodiscard]] std::optional<I> first(std::size_t count) const { return follow(members_ + count); }
  [[nodiscard]] std::optional<I> after(I member) const { return follow(member.value()); }

 private:
  [[nodiscard]] std::optional<I> follow(std::size_t node) const {
    if (next_[node] >= members_) return std::nullopt;
    return I(next_[node]);
  }

  // Circular lists. The nodes past the members are the heads, one for each count.
  std::vector<std::uint32_t> next_;
  std::vector<std::uint32_t> previous_;
  std::size_t members_ = 0;
};

}  // namespace sortie::lp
