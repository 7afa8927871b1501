#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace sortie::lp {

// A set of indices, one bit each. A visitor may insert indices ahead of the one that it is at, and
// they are visited in turn. That is all that a sparse triangular solve needs: it skips 64 zeros at
// a time with no symbolic pass beforehand.
template <typename I>
class IndexSet {
 public:
  void reset(std::size_t size) { words_.assign((size + 63) / 64, 0); }
  void grow(std::size_t size) { words_.resize((size + 63) / 64); }

  void insert(I index) { words_[index.value() / 64] |= bit(index.value() % 64); }
  void erase(I index) { words_[index.value() / 64] &= ~bit(index.value() % 64); }
  void set(I index, bool member) {
    std::uint64_t& word = words_[index.value() / 64];
    const std::size_t place = index.value() % 64;
    word = (word & ~bit(place)) | (static_cast<std::uint64_t>(member) << place);
  }
  [[nodiscard]] bool empty() const {
    return std::ranges::all_of(words_, [](std::uint64_t word) { return word == 0; });
  }
  [[nodiscard]] bool contains(I index) const {
    return (words_[index.value() / 64] & bit(index.value() % 64)) != 0;
  }

  // Visits the members in ascending order, for a visitor that inserts nothing.
  template <typename Visitor>
  void for_each(Visitor visit) const {
    for (std::size_t word = 0; word < words_.size(); ++word) {
      for (std::uint64_t left = words_[word]; left != 0; left &= left - 1) {
        visit(I(word * 64 + lowest(left)));
      }
    }
  }

  // Visits, in ascending order, the members that are also in `filter`, which may be shorter.
  template <typename Visitor>
  void sweep_up(const IndexSet& filter, Visitor visit) {
    for (std::size_t word = 0; word < filter.words_.size(); ++word) {
      std::uint64_t ahead = filter.words_[word];
      while ((words_[word] & ahead) != 0) {
        const std::size_t place = lowest(words_[word] & ahead);
        ahead &= ~std::uint64_t{1} << place;
        visit(I(word * 64 + place));
      }
    }
  }

  // Visits the members in descending order, and leaves the set empty.
  template <typename Visitor>
  void drain_down(Visitor visit) {
    for (std::size_t word = words_.size(); word-- > 0;) {
      while (words_[word] != 0) {
        const auto place = static_cast<std::size_t>(63 - std::countl_zero(words_[word]));
        words_[word] ^= bit(place);
        visit(I(word * 64 + place));
      }
    }
  }

 private:
  static std::uint64_t bit(std::size_t place) { return std::uint64_t{1} << place; }
  static std::size_t lowest(std::uint64_t word) {
    return static_cast<std::size_t>(std::countr_zero(word));
  }

  std::vector<std::uint64_t> words_;
};

}  // namespace sortie::lp
