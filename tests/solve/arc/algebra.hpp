#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "lp/problem.hpp"

namespace sortie::test {

// A linear expression, so that constraints can be written as they are printed.
struct Sum {
  std::map<std::size_t, double> terms;
  double constant = 0;

  Sum& add(const Sum& other, double factor) {
    for (const auto& [variable, value] : other.terms) terms[variable] += factor * value;
    constant += factor * other.constant;
    return *this;
  }
  Sum& operator+=(const Sum& other) { return add(other, 1); }
  friend Sum operator+(Sum a, const Sum& b) { return a.add(b, 1); }
  friend Sum operator-(Sum a, const Sum& b) { return a.add(b, -1); }
};

inline Sum number(double value) { return {.constant = value}; }

// A linear program, built row by row.
class Algebra {
 public:
  Sum variable(double cost = 0, lp::Bounds bounds = {}) {
    columns_.push_back({cost, bounds, {}});
    return {.terms = {{columns_.size() - 1, 1.0}}};
  }

  void equal(const Sum& left, const Sum& right) { add_row(left - right, true); }
  void at_most(const Sum& left, const Sum& right) { add_row(left - right, false); }

  [[nodiscard]] lp::Problem problem() const {
    lp::Problem problem = rows_;
    for (const Column& column : columns_) {
      problem.add_column(column.cost, column.bounds, column.entries);
    }
    return problem;
  }

 private:
  struct Column {
    double cost;
    lp::Bounds bounds;
    std::vector<lp::Entry> entries;
  };

  void add_row(const Sum& sum, bool equality) {
    const lp::RowIndex row =
        rows_.add_row({equality ? -sum.constant : -lp::kInfinity, -sum.constant});
    for (const auto& [variable, value] : sum.terms) {
      if (value != 0) columns_[variable].entries.push_back({row, value});
    }
  }

  lp::Problem rows_;
  std::vector<Column> columns_;
};

}  // namespace sortie::test
