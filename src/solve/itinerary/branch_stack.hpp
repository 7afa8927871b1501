#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace sortie::itinerary {

// The bounds on the branches that are left at each level of a depth-first search. Few are ever
// followed, so picking the best each time beats sorting.
class BranchStack {
 public:
  static constexpr float kClosed = std::numeric_limits<float>::infinity();

  struct Branch {
    std::size_t number;
    float bound;
  };

  void clear() { tops_.assign(1, 0); }

  // A new level, whose bounds are to be filled in.
  std::span<float> push(std::size_t branches);
  void pop() { tops_.pop_back(); }

  // These are about the newest level. With no branch left, the bound is kClosed.
  [[nodiscard]] Branch best() const;
  void set_bound(std::size_t number, float bound) { bounds_[first() + number] = bound; }

 private:
  [[nodiscard]] std::size_t first() const { return tops_[tops_.size() - 2]; }

  std::vector<float> bounds_;
  std::vector<std::size_t> tops_;  // Where each level begins, and the last one ends.
};

}  // namespace sortie::itinerary
