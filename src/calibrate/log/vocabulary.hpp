#pragma once

#include "text/column_name.hpp"

// What the names of a log's columns suggest.
namespace sortie::calibrate {

bool is_named_for_base(const ColumnName& name);
bool is_named_for_hospital(const ColumnName& name);
// Something about a place other than which it is, such as "Destination Type" or "Station Area".
bool is_named_for_detail(const ColumnName& name);

}  // namespace sortie::calibrate
