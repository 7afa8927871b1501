#pragma once

#include <cassert>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace sortie {

// A position in one kind of list. Positions in different kinds of list do not convert.
template <typename Tag>
class Index {
 public:
  constexpr Index() = default;
  constexpr explicit Index(std::size_t value) : value_(static_cast<std::uint32_t>(value)) {}

  [[nodiscard]] constexpr std::size_t value() const { return value_; }
  constexpr Index& operator++() {
    ++value_;
    return *this;
  }
  friend constexpr bool operator==(Index, Index) = default;
  friend constexpr auto operator<=>(Index, Index) = default;

 private:
  std::uint32_t value_ = 0;
};

// The indices 0 to count - 1, for a range-based loop.
template <typename I>
class IndexRange {
 public:
  struct Iterator {
    I index;
    I operator*() const { return index; }
    void operator++() { ++index; }
    friend bool operator==(Iterator, Iterator) = default;
  };

  explicit IndexRange(std::size_t count) : end_(count) {}
  [[nodiscard]] Iterator begin() const { return {I{}}; }
  [[nodiscard]] Iterator end() const { return {end_}; }

 private:
  I end_;
};

// The first index with the least score, which is a Quantity. None if no score is finite.
template <typename Indices, typename Score>
auto least_by(const Indices& indices, const Score& score) {
  std::optional<std::remove_cvref_t<decltype(*indices.begin())>> best;
  auto least = decltype(score(*indices.begin()))::infinite();
  for (const auto index : indices) {
    if (const auto value = score(index); value < least) {
      least = value;
      best = index;
    }
  }
  return best;
}

// A vector that accepts only its own kind of index.
template <typename I, typename T>
class IndexedVector : private std::vector<T> {
  using Base = std::vector<T>;

 public:
  using Base::assign;
  using Base::back;
  using Base::Base;
  using Base::begin;
  using Base::clear;
  using Base::empty;
  using Base::end;
  using Base::erase;
  using Base::front;
  using Base::pop_back;
  using Base::reserve;
  using Base::resize;
  using Base::size;
  using typename Base::const_iterator;
  using typename Base::value_type;

  typename Base::reference operator[](I index) {
    assert(index.value() < size());
    return Base::operator[](index.value());
  }
  typename Base::const_reference operator[](I index) const {
    assert(index.value() < size());
    return Base::operator[](index.value());
  }

  // Not by a using-declaration, since a vector of bool has no data().
  [[nodiscard]] T* data() { return Base::data(); }
  [[nodiscard]] const T* data() const { return Base::data(); }

  // Appends an item and returns its index.
  I add(T item) {
    Base::push_back(std::move(item));
    return I{size() - 1};
  }
  [[nodiscard]] IndexRange<I> indices() const { return IndexRange<I>(size()); }
};

}  // namespace sortie
