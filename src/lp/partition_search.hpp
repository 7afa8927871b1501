#pragma once

#include <optional>
#include <span>

#include "base/deadline.hpp"
#include "lp/dense_columns.hpp"

namespace sortie::lp {

// The least cost of some columns that cover each row exactly once, if that is under the cutoff. No
// cost is negative. It is branch and bound on a dense inverse, unless the rows are many.
// Throws DeadlineExpired and NumericalError.
std::optional<double> cheapest_partition(const PaddedColumns& columns,
                                         std::span<const double> costs, double cutoff,
                                         const Deadline& deadline);

}  // namespace sortie::lp
