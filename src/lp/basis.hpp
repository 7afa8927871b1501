#pragma once

#include <cstdint>

#include "lp/problem.hpp"

namespace sortie::lp {

// Where a column's value, or a row's activity, stands. One that is put at an infinite bound goes to
// its other bound, or to zero if it has none.
enum class Standing : std::uint8_t { kBasic, kAtLower, kAtUpper };

// A vertex, to start a solve from. A proper one has as many basic members as the program has rows.
struct Basis {
  IndexedVector<RowIndex, Standing> rows;
  IndexedVector<ColumnIndex, Standing> columns;
};

}  // namespace sortie::lp
