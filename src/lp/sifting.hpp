#pragma once

#include <cstddef>

#include "base/deadline.hpp"
#include "lp/workspace.hpp"

// A pivot costs time in proportion to the columns in play. Where they far outnumber the rows, most
// are kept in reserve and priced only at each optimum of the rest: column generation from a list.
namespace sortie::lp {

// Whether so many columns far outnumber so many rows.
bool is_wide(std::size_t row_count, std::size_t column_count);

// Fills the reserve of a cold workspace, if its program is wide enough to gain by it.
void hold_back_columns(Workspace& work);

// Brings into play some of the reserve that the present duals favour. False if there are none.
bool call_up_attractive(Workspace& work, const Deadline& deadline);

void call_up_all(Workspace& work);

}  // namespace sortie::lp
