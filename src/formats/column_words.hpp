#pragma once

#include <cstdint>

#include "text/column_name.hpp"

// What a column of a log or a list is about, going by its name in the commoner languages.
namespace sortie::formats {

enum class Axis : std::uint8_t { kNone, kLatitude, kLongitude, kY, kX };
Axis axis_named(const ColumnName& name);

bool is_named_for_base(const ColumnName& name);
bool is_named_for_hospital(const ColumnName& name);
bool is_named_for_unit(const ColumnName& name);
bool is_named_for_zone(const ColumnName& name);
bool is_named_for_number(const ColumnName& name);
bool is_named_for_kind(const ColumnName& name);
bool is_named_for_address(const ColumnName& name);
// A number that a program gave the rows, and that the agency does not use.
bool is_named_for_row(const ColumnName& name);

}  // namespace sortie::formats
