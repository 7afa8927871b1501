#pragma once

#include "lp/problem.hpp"

namespace sortie::lp {

// The power of two nearest to a positive number. Scaling by one adds no rounding error.
double nearest_power_of_two(double value);

// Row factors that bring the entries close to one, given that each column will then be divided by
// its largest entry. All are one for a matrix that is well scaled as it stands.
IndexedVector<RowIndex, double> choose_row_scales(const Problem& problem);

}  // namespace sortie::lp
