#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/index.hpp"

namespace sortie::lp {

// Lists stored end to end, of which only the last can grow.
template <typename I, typename T>
class PackedLists {
 public:
  void clear() {
    starts_.resize(1);
    items_.clear();
  }
  void reserve(std::size_t lists, std::size_t items) {
    starts_.reserve(lists + 1);
    items_.reserve(items);
  }

  // Adds to the list that the next close() ends.
  void push(T item) { items_.push_back(item); }
  void close() { starts_.push_back(static_cast<std::uint32_t>(items_.size())); }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t item_count() const { return items_.size(); }
  [[nodiscard]] IndexRange<I> indices() const { return IndexRange<I>(size()); }
  [[nodiscard]] std::span<const T> operator[](I list) const {
    assert(list.value() < size());
    return {items_.data() + starts_[list.value()], items_.data() + starts_[list.value() + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_{0};
  std::vector<T> items_;
};

// Unordered lists in one array. A list that outgrows its room moves to the end, so a push may
// invalidate every span.
template <typename I, typename T>
class ListPool {
 public:
  // Starts again with empty lists. To lay them out without moves, call expect() for the items to
  // come and then allocate().
  void reset(std::size_t lists) {
    extents_.assign(lists, Extent{});
    used_ = 0;
  }
  void expect(I list, std::size_t items = 1) {
    extents_[list].room += static_cast<std::uint32_t>(items);
  }
  void allocate(std::uint32_t spare) {
    std::uint32_t next = 0;
    for (Extent& extent : extents_) {
      extent.start = next;
      extent.room += spare;
      next += extent.room;
    }
    used_ = next;
    if (used_ > items_.size()) {
      // A pool that has been outgrown once tends to be again.
      const std::size_t headroom = items_.empty() ? 0 : used_ / 4;
      items_.clear();  // Nothing in it needs copying.
      items_.resize(used_ + headroom);
    }
  }

  I add_list(std::size_t room = 0) {
    const auto items = static_cast<std::uint32_t>(room);
    return extents_.add({claim(items), 0, items});
  }

  [[nodiscard]] std::size_t size() const { return extents_.size(); }
  [[nodiscard]] std::span<const T> operator[](I list) const {
    return {items_.data() + extents_[list].start, extents_[list].size};
  }
  [[nodiscard]] std::span<T> operator[](I list) {
    return {items_.data() + extents_[list].start, extents_[list].size};
  }

  void push(I list, T item) {
    Extent& extent = extents_[list];
    if (extent.size == extent.room) relocate(extent);
    items_[extent.start + extent.size++] = item;
  }

  // Removes and returns the first item that matches. There must be one.
  template <typename Predicate>
  T extract(I list, Predicate matches) {
    const std::span<T> items = (*this)[list];
    const auto found = std::find_if(items.begin(), items.end(), matches);
    assert(found != items.end());
    const T item = *found;
    *found = items.back();
    --extents_[list].size;
    return item;
  }

  // Removes the items that match, and keeps the order of the rest.
  template <typename Predicate>
  void erase_if(I list, Predicate matches) {
    const std::span<T> items = (*this)[list];
    const auto end = std::remove_if(items.begin(), items.end(), matches);
    extents_[list].size = static_cast<std::uint32_t>(end - items.begin());
  }

  void clear(I list) { extents_[list].size = 0; }

 private:
  struct Extent {
    std::uint32_t start = 0;
    std::uint32_t size = 0;
    std::uint32_t room = 0;
  };

  std::uint32_t claim(std::uint32_t items) {
    const std::uint32_t start = used_;
    used_ += items;
    if (used_ > items_.size()) items_.resize(std::size_t{used_} + used_ / 2);
    return start;
  }

  void relocate(Extent& extent) {
    extent.room = 2 * extent.room + 4;
    const std::uint32_t start = claim(extent.room);
    std::copy_n(items_.data() + extent.start, extent.size, items_.data() + start);
    extent.start = start;
  }

  IndexedVector<I, Extent> extents_;
  std::vector<T> items_;
  std::uint32_t used_ = 0;
};

}  // namespace sortie::lp
