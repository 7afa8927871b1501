#pragma once

#include <algorithm>
#include <cmath>

#include "lp/problem.hpp"

// Arithmetic on bounds, any of which may be infinite.
namespace sortie::lp {

inline constexpr Bounds kAnyValue{-kInfinity, kInfinity};

// Presolve works in the user's units, and takes numbers this close, relatively, for equal.
inline constexpr double kPresolveTolerance = 1e-10;

inline Bounds operator+(Bounds a, Bounds b) { return {a.lower + b.lower, a.upper + b.upper}; }
inline Bounds operator+(Bounds a, double shift) { return {a.lower + shift, a.upper + shift}; }

// The factor is not zero.
inline Bounds operator*(Bounds a, double factor) {
  return factor > 0 ? Bounds{a.lower * factor, a.upper * factor}
                    : Bounds{a.upper * factor, a.lower * factor};
}
inline Bounds operator/(Bounds a, double divisor) {
  return divisor > 0 ? Bounds{a.lower / divisor, a.upper / divisor}
                     : Bounds{a.upper / divisor, a.lower / divisor};
}
inline Bounds operator-(Bounds a, Bounds b) { return {a.lower - b.upper, a.upper - b.lower}; }

inline Bounds intersection(Bounds a, Bounds b) {
  return {std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
}

inline Bounds exactly(double value) { return {value, value}; }
inline bool is_point(Bounds bounds) { return bounds.lower == bounds.upper; }

// Whether a <= b, give or take rounding.
inline bool is_at_most(double a, double b) {
  return a <= b || a - b < kPresolveTolerance * (1 + std::min(std::abs(a), std::abs(b)));
}

inline bool is_within(Bounds inner, Bounds outer) {
  return is_at_most(outer.lower, inner.lower) && is_at_most(inner.upper, outer.upper);
}

// A sum of intervals from which any one can be taken out again, even an infinite one.
class IntervalSum {
 public:
  void add(Bounds term) {
    lower_.add(term.lower);
    upper_.add(term.upper);
  }
  [[nodiscard]] Bounds total() const { return without({0, 0}); }
  [[nodiscard]] Bounds without(Bounds term) const {
    return {lower_.without(term.lower, -kInfinity), upper_.without(term.upper, kInfinity)};
  }

 private:
  struct End {
    // A larger term would leave its rounding error behind, so it counts as infinite.
    static bool is_huge(double term) { return std::abs(term) > 1e9; }
    void add(double term) {
      if (is_huge(term)) {
        ++huge_terms;
      } else {
        sum += term;
      }
    }
    [[nodiscard]] double without(double term, double infinity) const {
      if (is_huge(term)) return huge_terms == 1 ? sum : infinity;
      return huge_terms == 0 ? sum - term : infinity;
    }

    double sum = 0;
    int huge_terms = 0;
  };

  End lower_;
  End upper_;
};

}  // namespace sortie::lp
