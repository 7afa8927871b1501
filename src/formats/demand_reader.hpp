#pragma once

#include <istream>
#include <string>

#include "model/demand.hpp"
#include "text/findings.hpp"
#include "text/id_table.hpp"

namespace sortie::formats {

// Reads the table zone,type,day,from,to,calls_per_hour. Bad rows go to `findings`, and a fault of
// the whole table is thrown as an InputError.
Demand read_demand(std::istream& input, const std::string& source_name, const IdTable& zones,
                   const IdTable& call_types, Findings& findings);

// The calls expected in the busiest clock hour of the week.
double busiest_hour_calls(const Demand& demand);

}  // namespace sortie::formats
