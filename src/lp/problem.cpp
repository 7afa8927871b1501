#include "lp/problem.hpp"

namespace sortie::lp {

ColumnIndex Problem::add_column(double cost, Bounds bounds, std::span<const Entry> entries) {
  entries_.insert(entries_.end(), entries.begin(), entries.end());
  starts_.push_back(entries_.size());
  column_bounds_.add(bounds);
  integer_.add(false);
  return costs_.add(cost);
}

}  // namespace sortie::lp
